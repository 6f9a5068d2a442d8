# The calls that can run for long: solve, relax and explain. Each releases the GIL under a Watcher.

cdef setpart_options timed_options(object time_limit) except *:
    cdef setpart_options options = SETPART_OPTIONS_INIT
    if time_limit is not None:
        options.time_limit = to_amount(time_limit, "time_limit")
    return options


cdef int32_t to_method(object method) except -1:
    if isinstance(method, str):
        if method == "auto":
            return SETPART_METHOD_AUTO
        if method == "network":
            return SETPART_METHOD_NETWORK
    raise InputError(f"method must be 'auto' or 'network', not {method!r}")


cdef int32_t to_threads(object threads) except -1:
    cdef int64_t count = to_count(threads, "threads", 1)
    if count > SETPART_MAX_THREADS:
        raise InputError(f"threads must be at most {SETPART_MAX_THREADS}, not {threads!r}")
    return <int32_t>count


cdef tuple copy_outcome(const setpart_result *result):
    """The result as plain values, laid out as setpart._results.result.Outcome describes."""
    cdef setpart_error error = SETPART_ERROR_INIT
    cdef setpart_summary summary
    cdef const int64_t *selected = NULL
    cdef int64_t rank, num_selected = 0
    cdef double objective = 0
    summary.size = sizeof(summary)
    check(setpart_result_summary(result, &summary, &error), &error)
    solutions = []
    for rank in range(summary.num_solutions):
        check(
            setpart_result_solution(result, rank, &selected, &num_selected, &objective, &error),
            &error,
        )
        solutions.append((copy_bytes(selected, num_selected * sizeof(int64_t)), objective))
    return (
        summary.status,
        known(summary.objective),
        known(summary.bound),
        known(summary.gap),
        solutions,
        summary.short_item,
        summary.seconds,
        summary.nodes,
        summary.kernels.decode("ascii"),
        copy_bytes(summary.history, summary.num_history * 3 * sizeof(double)),
    )


def _solve(
    _Model model not None, time_limit, node_limit, memory_limit, gap, start, num_solutions,
    threads, method, progress, cancel, _Switches switches=None,
):
    """Returns the outcome, and the KeyboardInterrupt that cut it short or None."""
    cdef setpart_options options = timed_options(time_limit)
    cdef setpart_error error = SETPART_ERROR_INIT
    cdef setpart_result *result = NULL
    cdef setpart_code code
    cdef Integers held_start
    options.node_limit = to_limit(node_limit, "node_limit")
    options.memory_limit = to_limit(memory_limit, "memory_limit")
    options.gap = to_amount(gap, "gap")
    options.num_solutions = to_count(num_solutions, "num_solutions", 1)
    options.threads = to_threads(threads)
    options.method = to_method(method)
    if start is not None:
        held_start = to_wide_integers(arrays.positions(start, "start"))
        options.start, options.num_start = <const int64_t *>held_start.data, held_start.length

    cdef Watcher watcher = watch(&options, progress, cancel)
    with nogil:
        if switches is None:
            code = setpart_solve(model.problem, &options, &result, &error)
        else:
            code = sp_solve_with_switches(
                model.problem, &options, &switches.values, &result, &error
            )
    try:
        # Ctrl-C since the last poll would otherwise lose a finished result.
        watcher.check_signals()
        if code != SETPART_OK or not isinstance(watcher.raised, KeyboardInterrupt):
            watcher.raise_pending()
        check(code, &error)
        interrupt, watcher.raised = watcher.raised, None
        return copy_outcome(result), interrupt
    finally:
        setpart_result_free(result)


def _relax(_Model model not None, const int64_t[::1] start, time_limit):
    """Returns status, objective, x, reduced costs, duals, ray and basis."""
    cdef setpart_options options = timed_options(time_limit)
    cdef setpart_relaxation relaxation = SETPART_RELAXATION_INIT
    cdef setpart_error error = SETPART_ERROR_INIT
    cdef setpart_code code
    cdef int64_t num_sets = model.view.num_sets, num_rows = model.view.num_items + 1
    outputs = [numpy.zeros(length) for length in (num_sets, num_sets, num_rows, num_rows)]
    outputs.append(numpy.zeros(num_rows, INT64))
    cdef double[::1] x = outputs[0], reduced_costs = outputs[1]
    cdef double[::1] duals = outputs[2], ray = outputs[3]
    cdef int64_t[::1] basis = outputs[4]
    relaxation.x, relaxation.reduced_costs = &x[0], &reduced_costs[0]
    relaxation.duals, relaxation.ray, relaxation.basis = &duals[0], &ray[0], &basis[0]
    if start is not None:
        if start.shape[0] != num_rows:
            raise InputError("start is the relaxation of a problem with other items")
        relaxation.start = &start[0]

    cdef Watcher watcher = watch(&options, None, None)
    with nogil:
        code = setpart_relax(model.problem, &options, &relaxation, &error)
    watcher.raise_pending()
    check(code, &error)
    return (relaxation.status, known(relaxation.objective), *outputs)


def _explain(_Model model not None, time_limit):
    """Returns status, the items' positions, whether the count is involved, and minimality."""
    cdef setpart_options options = timed_options(time_limit)
    cdef setpart_explanation explanation = SETPART_EXPLANATION_INIT
    cdef setpart_error error = SETPART_ERROR_INIT
    cdef setpart_code code
    room = numpy.empty(model.view.num_items, INT64)
    cdef int64_t[::1] items = room
    explanation.items = &items[0]

    cdef Watcher watcher = watch(&options, None, None)
    with nogil:
        code = setpart_explain(model.problem, &options, &explanation, &error)
    watcher.raise_pending()
    check(code, &error)
    positions = room[: explanation.num_items].tolist()
    return explanation.status, positions, explanation.uses_count != 0, explanation.minimal != 0
