/* The totalizer of Bailleux and Boufkhad, built by steps as by Martins, Joshi, Manquinho and Lynce.
 * Each half of a tree is a tree, so the depth of recursion is logarithmic. */
#include "learning/counters.h"

typedef struct stock {
    counter *nodes;
    literal *outputs;
} stock;

static counter *build(stock *from, const literal *literals, int32_t count) {
    counter *self = from->nodes++;
    *self = (counter){.size = count, .num_outputs = count == 1, .outputs = from->outputs};
    from->outputs += count;
    if (count == 1) {
        self->outputs[0] = literals[0];
    } else {
        self->left = build(from, literals, count / 2);
        self->right = build(from, literals + count / 2, count - count / 2);
    }
    return self;
}

counter *sp_counter_of(formula *within, const literal *literals, int32_t count) {
    int64_t height = sp_highest_bit((uint32_t)count) + 2;
    stock from = {NEW(within->memory, counter, 2 * (int64_t)count),
                  NEW(within->memory, literal, height * count)};
    sp_spend(within->owner, 200 + 20 * (int64_t)count);
    return build(&from, literals, count);
}

static void add_output(formula *within, counter *self) {
    int32_t total = self->num_outputs + 1;
    sp_at_least(within, self->left, MIN(total, self->left->size));
    sp_at_least(within, self->right, MIN(total, self->right->size));
    literal output = self->outputs[self->num_outputs++] = sp_new_variable(within);
    for (int32_t left = MAX(0, total - self->right->size); left <= MIN(total, self->left->size);
         left++) {
        literal literals[3] = {output};
        int32_t count = 1;
        if (left > 0)
            literals[count++] = sp_not(self->left->outputs[left - 1]);
        if (left < total)
            literals[count++] = sp_not(self->right->outputs[total - left - 1]);
        sp_add_clause(within, literals, count);
    }
}

literal sp_at_least(formula *within, counter *self, int32_t wanted) {
    while (self->num_outputs < wanted)
        add_output(within, self);
    return self->outputs[wanted - 1];
}
