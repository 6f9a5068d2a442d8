/* A binary heap of activities. Decay raises the worth of later conflicts instead. */
#include "learning/order.h"

/* Far enough below overflow for any number of bumps. */
#define LARGEST_INCREMENT 1e100

void sp_order_reserve(variable_order *self, arena *memory, int32_t room) {
    RESERVE(memory, self->activities, room);
    RESERVE(memory, self->heap, room);
    RESERVE(memory, self->place_of, room);
}

static void sift_up(variable_order *self, int32_t variable, int32_t place) {
    double activity = self->activities[variable];
    for (; place > 0 && self->activities[self->heap[(place - 1) / 2]] < activity;
         place = (place - 1) / 2)
        self->place_of[self->heap[place] = self->heap[(place - 1) / 2]] = place;
    self->place_of[self->heap[place] = variable] = place;
}

void sp_order_insert(variable_order *self, int32_t variable) {
    sift_up(self, variable, self->count++);
}

void sp_order_add(variable_order *self, int32_t variable) {
    self->activities[variable] = 0;
    self->num_variables++;
    sp_order_insert(self, variable);
}

int32_t sp_order_pop(variable_order *self) {
    const double *activities = self->activities;
    int32_t *heap = self->heap, top = heap[0], moved = heap[--self->count], place = 0;
    for (int32_t child = 1; child < self->count; place = child, child = 2 * child + 1) {
        child += child + 1 < self->count && activities[heap[child + 1]] > activities[heap[child]];
        if (activities[heap[child]] <= activities[moved])
            break;
        self->place_of[heap[place] = heap[child]] = place;
    }
    self->place_of[heap[place] = moved] = place;
    self->place_of[top] = -1;
    return top;
}

void sp_order_bump(variable_order *self, int32_t variable, double conflicts) {
    self->activities[variable] += conflicts * self->increment;
    if (self->place_of[variable] >= 0)
        sift_up(self, variable, self->place_of[variable]);
}

void sp_order_decay(variable_order *self, double kept) {
    self->increment /= kept;
    if (self->increment < LARGEST_INCREMENT)
        return;
    /* What has faded is made zero, as subnormal numbers are slow. */
    for (int32_t variable = 0; variable < self->num_variables; variable++) {
        double *activity = &self->activities[variable];
        *activity = *activity < 1 / LARGEST_INCREMENT ? 0 : *activity / LARGEST_INCREMENT;
    }
    self->increment /= LARGEST_INCREMENT;
}
