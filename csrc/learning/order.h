/* Which variable to decide next: the one that took part in the most conflicts, lately. */
#ifndef SETPART_LEARNING_ORDER_H
#define SETPART_LEARNING_ORDER_H

#include "base/arena.h"

typedef struct variable_order {
    double *activities, increment;
    int32_t *heap, count; /* the most active first; it holds at least every open variable */
    int32_t *place_of;    /* -1 if it is not in the heap */
    int32_t num_variables;
} variable_order;

void sp_order_reserve(variable_order *self, arena *memory, int32_t room);

/* Variables are added in rising order. */
void sp_order_add(variable_order *self, int32_t variable);

void sp_order_insert(variable_order *self, int32_t variable);

static inline void sp_order_restore(variable_order *self, int32_t variable) {
    if (self->place_of[variable] < 0)
        sp_order_insert(self, variable);
}

/* The heap must not be empty. */
int32_t sp_order_pop(variable_order *self);

/* Counts for this many of the latest conflicts. */
void sp_order_bump(variable_order *self, int32_t variable, double conflicts);

/* All earlier conflicts keep this part of their worth. */
void sp_order_decay(variable_order *self, double kept);

#endif
