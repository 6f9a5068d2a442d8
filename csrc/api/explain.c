/* setpart_explain. */
#include "api/call.h"
#include "diagnosis.h"
#include "model/prepare.h"

typedef struct explain_call {
    call call;
    const setpart_problem *problem;
    int32_t short_item;
    model model;
    diagnosis found;
} explain_call;

static void search(void *argument) {
    explain_call *self = argument;
    run *owner = &self->call.run;
    self->short_item = sp_find_short_item(self->problem, owner);
    if (self->short_item >= 0)
        return;
    arena *memory = sp_arena_open(owner);
    self->model = sp_model_of_problem(owner, memory, self->problem, true);
    sp_diagnose(owner, memory, &self->model, &self->found);
}

static void write_answer(const explain_call *self, stop_reason reason,
                         setpart_explanation *answer) {
    int32_t num_items = self->problem->num_items;
    bool is_short = self->short_item >= 0;
    answer->num_items = 0;
    answer->minimal = is_short || self->found.is_minimal;
    answer->uses_count =
        self->found.is_known && self->model.num_items > num_items && self->found.marks[num_items];
    answer->status = reason == STOP_NONE ? SETPART_OPTIMAL : sp_stop_status(reason);
    if (is_short || self->found.is_known)
        answer->status = SETPART_INFEASIBLE;
    if (is_short)
        answer->items[answer->num_items++] = self->short_item;
    for (int32_t item = 0; self->found.is_known && item < num_items; item++)
        if (self->found.marks[item])
            answer->items[answer->num_items++] = item;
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
