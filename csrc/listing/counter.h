/* Counting without visiting each solution: the count of a state is remembered, and the counts of
 * its components are multiplied. The search can be left and taken up again. */
#ifndef SETPART_LISTING_COUNTER_H
#define SETPART_LISTING_COUNTER_H

#include "listing/input.h"
#include "listing/naturals.h"

typedef struct counter counter;

/* `input` must outlast it, and must not be empty. */
counter *sp_counter_new(run *owner, arena *memory, const listing_input *input);

/* Returns false if the run's work passes `deadline` first. The count belongs to the counter. */
bool sp_counter_advance(counter *self, int64_t deadline, natural *count);

/* Roughly how many solutions it has accounted for. */
double sp_counter_progress(const counter *self);

#endif
