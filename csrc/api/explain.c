/* setpart_explain. */
#include "api/call.h"
#include "diagnosis.h"
#include "model/prepare.h"

typedef struct explain_call {
    call call;
    const setpart_problem *problem;
    int32_t short_item;
    preparation prepared;
    diagnosis found;
} explain_call;

static void search(void *argument) {
    explain_call *self = argument;
    run *owner = &self->call.run;
    self->short_item = sp_find_short_item(self->problem, owner);
    if (self->short_item >= 0)
        return;
    arena *memory = sp_arena_open(owner);
    self->prepared = sp_prepare(owner, memory, self->problem, FOR_NAMING);
    if (!self->prepared.is_hopeless)
        sp_diagnose(owner, memory, &self->prepared.model, &self->found);
}

/* For one of the caller's items, the count, or a limit, in that order. */
static bool is_marked(const explain_call *self, int32_t row) {
    row = self->found.is_known ? sp_prepared_row(&self->prepared, row) : -1;
    return row >= 0 && self->found.marks[row];
}

static void write_answer(const explain_call *self, stop_reason reason,
                         setpart_explanation *answer) {
    int32_t num_items = self->problem->num_items;
    bool is_plain_to_see = self->short_item >= 0 || self->prepared.is_hopeless;
    answer->num_items = answer->num_limits = 0;
    answer->minimal = is_plain_to_see || self->found.is_minimal;
    answer->uses_count = is_marked(self, num_items);
    answer->status = reason != STOP_NONE       ? sp_stop_status(reason)
                     : self->found.is_doubtful ? SETPART_UNKNOWN
                                               : SETPART_OPTIMAL;
    if (is_plain_to_see || self->found.is_known)
        answer->status = SETPART_INFEASIBLE;
    if (self->short_item >= 0)
        answer->items[answer->num_items++] = self->short_item;
    for (int32_t item = 0; self->found.is_known && item < num_items; item++)
        if (is_marked(self, item))
            answer->items[answer->num_items++] = item;
    for (int32_t row = 0; row < self->problem->rules.num_limits; row++)
        if (is_marked(self, num_items + 1 + row))
            answer->limits[answer->num_limits++] = row;
}

setpart_code setpart_explain(const setpart_problem *problem, const setpart_options *options,
                             setpart_explanation *explanation, setpart_error *error) {
    size_t least = SIZE_THROUGH(setpart_explanation, status);
    setpart_explanation answer = SETPART_EXPLANATION_INIT;
    setpart_code code = sp_read_struct(&answer, explanation, least, error);
    if (code)
        return code;
    if (problem && problem->num_items > 0 && !answer.items)
        return sp_bad_argument(error, "`items` is NULL");
    if (problem && problem->rules.num_limits > 0 && !answer.limits)
        return sp_bad_argument(error, "`limits` is NULL");
    explain_call self = {.problem = problem, .short_item = -1};
    if ((code = sp_call_begin(&self.call, problem, options, error)))
        return code;
    stop_reason reason = sp_protect(&self.call.run, search, &self);
    if (!(code = sp_stop_error(&self.call.run, error))) {
        write_answer(&self, reason, &answer);
        code = sp_write_struct(explanation, &answer, least, error);
    }
    sp_run_end(&self.call.run);
    return code;
}
