/* setpart for Python extensions: the functions of setpart.h, with nothing to link.
 *
 *     const setpart_api *api = setpart_import();      once, when the module is loaded
 *     api->solve(problem, NULL, &result, &error);     in place of setpart_solve
 *
 * This header includes Python.h, so include it before any standard header. It needs only the
 * limited API. */
#ifndef SETPART_CAPSULE_H
#define SETPART_CAPSULE_H

#include <Python.h>

#include "setpart.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Changes only if extensions that are already built would break. A longer table or struct does
 * not change it. */
#define SETPART_ABI_VERSION 1

#define SETPART_CAPSULE_NAME "setpart.core._C_API"

/* Each function is the one in setpart.h, less its prefix, and none needs the GIL. Later releases
 * only add at the end. */
typedef struct setpart_api {
    uint64_t size;
    int64_t abi_version;
    const char *version; /* SETPART_VERSION of the installed package */
    setpart_code (*problem_create)(const setpart_problem_data *data, setpart_problem **problem,
                                   setpart_error *error);
    void (*problem_free)(setpart_problem *problem);
    setpart_code (*problem_view)(const setpart_problem *problem, setpart_problem_data *data,
                                 setpart_error *error);
    setpart_code (*problem_check)(const setpart_problem *problem, const int64_t *selected,
                                  int64_t num_selected, double *objective, setpart_error *error);
    setpart_code (*flow_network)(const setpart_problem *problem, int64_t *tails, int64_t *heads,
                                 int64_t *capacities, double *costs, setpart_error *error);
    setpart_code (*network_bound)(const setpart_problem *problem, const double *multipliers,
                                  double *value, int64_t *flow, setpart_error *error);
    setpart_code (*solve)(const setpart_problem *problem, const setpart_options *options,
                          setpart_result **result, setpart_error *error);
    void (*result_free)(setpart_result *result);
    setpart_code (*result_summary)(const setpart_result *result, setpart_summary *summary,
                                   setpart_error *error);
    setpart_code (*result_solution)(const setpart_result *result, int64_t rank,
                                    const int64_t **selected, int64_t *num_selected,
                                    double *objective, setpart_error *error);
    setpart_code (*relax)(const setpart_problem *problem, const setpart_options *options,
                          setpart_relaxation *relaxation, setpart_error *error);
    setpart_code (*explain)(const setpart_problem *problem, const setpart_options *options,
                            setpart_explanation *explanation, setpart_error *error);
    setpart_code (*problem_replace)(const setpart_problem *base, const setpart_problem_data *data,
                                    setpart_problem **problem, setpart_error *error);
    setpart_code (*problem_check_uses)(const setpart_problem *problem, const int64_t *selected,
                                       const double *uses, int64_t num_selected, double *objective,
                                       double *totals, setpart_error *error);
    setpart_code (*result_uses)(const setpart_result *result, int64_t rank, const double **uses,
                                setpart_error *error);
    setpart_code (*all_solutions)(const setpart_problem *problem, const setpart_options *options,
                                  setpart_listing *listing, setpart_error *error);
    setpart_code (*count_solutions)(const setpart_problem *problem, const setpart_options *options,
                                    setpart_listing *listing, setpart_error *error);
} setpart_api;

/* Imports setpart and gives its table, which lasts until the process ends and may be shared by any
 * number of files and threads. Gives NULL with an exception set, which is an ImportError if
 * setpart is missing or does not fit this header. The caller must hold the GIL. */
static inline const setpart_api *setpart_import(void) {
    const setpart_api *api;
    /* PyCapsule_Import alone would hide why the import failed. */
    PyObject *core = PyImport_ImportModule("setpart.core");
    if (!core)
        return NULL;
    Py_DECREF(core);
    api = (const setpart_api *)PyCapsule_Import(SETPART_CAPSULE_NAME, 0);
    if (!api) {
        PyErr_Clear();
        PyErr_SetString(PyExc_ImportError, "the installed setpart has no C API; reinstall it");
        return NULL;
    }
    if (api->abi_version != SETPART_ABI_VERSION) {
        PyErr_Format(PyExc_ImportError,
                     "this extension was built for setpart %s (ABI %d), but setpart %s (ABI %d) is "
                     "installed; rebuild the extension",
                     SETPART_VERSION, SETPART_ABI_VERSION, api->version, (int)api->abi_version);
        return NULL;
    }
    if (api->size < sizeof(setpart_api)) {
        PyErr_Format(PyExc_ImportError,
                     "this extension was built for setpart %s, which has functions that the "
                     "installed setpart %s lacks; upgrade setpart",
                     SETPART_VERSION, api->version);
        return NULL;
    }
    return api;
}

#ifdef __cplusplus
}
#endif

#endif
