/* The way in for tests. It is not part of the API, and may change in any release. */
#ifndef SETPART_TESTING_H
#define SETPART_TESTING_H

#include "base/switches.h"
#include "setpart.h"

/* The name of each technique, by its bit in sp_switches; NULL ends the list. */
extern const char *const sp_technique_names[NUM_TECHNIQUES + 1];

/* setpart_solve, under the control of `switches`. */
setpart_code sp_solve_with_switches(const setpart_problem *problem, const setpart_options *options,
                                    const sp_switches *switches, setpart_result **result,
                                    setpart_error *error);

#endif
