#include "model/errors.h"

setpart_code setpart_relax(const setpart_problem *problem, const setpart_options *options,
                           setpart_relaxation *relaxation, setpart_error *error) {
    (void)problem, (void)options, (void)relaxation;
    return sp_fail(error, SETPART_ERROR_INTERNAL, NO_CULPRIT, "relax is not built yet");
}
