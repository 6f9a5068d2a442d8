#include "model/errors.h"

setpart_code setpart_explain(const setpart_problem *problem, const setpart_options *options,
                             setpart_explanation *explanation, setpart_error *error) {
    (void)problem, (void)options, (void)explanation;
    return sp_fail(error, SETPART_ERROR_INTERNAL, NO_CULPRIT, "explain is not built yet");
}
