/* A C extension that calls setpart through its capsule: queens.count(n) is the number of ways to
 * place n queens on an n by n board so that none attacks another.
 *
 * A set is a square. Its items are its rank and its file, which need exactly one queen each, and
 * its two diagonals, which take at most one. */
#include <setpart_capsule.h>

enum { LARGEST_BOARD = 12, LINES_PER_SQUARE = 4 };

static const setpart_api *api;

static setpart_code create_board(int n, setpart_problem **problem, setpart_error *error) {
    int32_t starts[LARGEST_BOARD * LARGEST_BOARD + 1] = {0};
    int32_t lines[LARGEST_BOARD * LARGEST_BOARD][LINES_PER_SQUARE];
    int64_t lower[6 * LARGEST_BOARD] = {0};
    for (int square = 0; square < n * n; square++) {
        int rank = square / n, file = square % n;
        lines[square][0] = rank;
        lines[square][1] = n + file;
        lines[square][2] = 2 * n + rank + file;
        lines[square][3] = 5 * n + rank - file;
        lower[rank] = lower[n + file] = 1;
        starts[square + 1] = starts[square] + LINES_PER_SQUARE;
    }
    setpart_problem_data data = SETPART_PROBLEM_DATA_INIT;
    data.num_items = 6 * n;
    data.num_sets = n * n;
    data.num_entries = starts[n * n];
    data.starts = starts;
    data.items = lines;
    data.lower = lower;
    return api->problem_create(&data, problem, error);
}

static setpart_code count_placements(int n, int64_t *count, setpart_error *error) {
    setpart_options options = SETPART_OPTIONS_INIT;
    options.num_solutions = SETPART_UNLIMITED;
    setpart_summary summary = {.size = sizeof summary};
    setpart_problem *problem = NULL;
    setpart_result *result = NULL;
    setpart_code code = create_board(n, &problem, error);
    if (!code)
        code = api->solve(problem, &options, &result, error);
    if (!code)
        code = api->result_summary(result, &summary, error);
    *count = summary.num_solutions;
    api->result_free(result);
    api->problem_free(problem);
    return code;
}

static PyObject *count(PyObject *Py_UNUSED(module), PyObject *arguments) {
    int n;
    if (!PyArg_ParseTuple(arguments, "i", &n))
        return NULL;
    if (n < 1 || n > LARGEST_BOARD)
        return PyErr_Format(PyExc_ValueError, "n must lie between 1 and %d", LARGEST_BOARD);
    int64_t placements;
    setpart_error error = SETPART_ERROR_INIT;
    PyThreadState *thread = PyEval_SaveThread(); /* The solver needs no GIL. */
    setpart_code code = count_placements(n, &placements, &error);
    PyEval_RestoreThread(thread);
    if (code)
        return PyErr_Format(PyExc_RuntimeError, "%s", error.message);
    return PyLong_FromLongLong(placements);
}

static PyMethodDef methods[] = {
    {"count", count, METH_VARARGS, "The number of ways to place n queens."},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef_Slot slots[] = {
#ifdef Py_GIL_DISABLED
    {Py_mod_gil, Py_MOD_GIL_NOT_USED},
#endif
    {0, NULL},
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "queens", .m_methods = methods,
                                 .m_slots = slots};

PyMODINIT_FUNC PyInit_queens(void) {
    api = setpart_import();
    return api ? PyModuleDef_Init(&definition) : NULL;
}
