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


cdef bytes copy_members(const setpart_problem_data *view, const int64_t *selected, int64_t count):
    """The size of each chosen set and then the items of each, as 32-bit integers."""
    cdef const int32_t *starts = <const int32_t *>view.starts
    cdef int64_t place, length = count
    for place in range(count):
        length += starts[selected[place] + 1] - starts[selected[place]]
    cdef bytes members = copy_bytes(NULL, length * sizeof(int32_t))
    cdef int32_t *sizes = <int32_t *>PyBytes_AsString(members)
    cdef int32_t *end = sizes + count
    for place in range(count):
        sizes[place] = starts[selected[place] + 1] - starts[selected[place]]
        if sizes[place]:
            memcpy(
                end, <const int32_t *>view.items + starts[selected[place]],
                sizes[place] * sizeof(int32_t),
            )
        end += sizes[place]
    return members


cdef list copy_totals(_Model model, const int64_t *selected, const double *uses, int64_t count):
    cdef setpart_error error = SETPART_ERROR_INIT
    cdef double objective = 0
    room = numpy.zeros(model.view.num_limits)
    cdef double[::1] totals = room
    cdef setpart_code code = setpart_problem_check_uses(
        model.problem, selected, uses, count, &objective, &totals[0], &error
    )
    check(code, &error)
    return room.tolist()


cdef tuple copy_outcome(_Model model, const setpart_result *result):
    """The result as plain values, laid out as setpart._results.result.Outcome describes."""
    cdef setpart_error error = SETPART_ERROR_INIT
    cdef setpart_summary summary
    cdef const int64_t *selected = NULL
    cdef const double *uses = NULL
    cdef int64_t rank, count = 0
    cdef double objective = 0
    summary.size = sizeof(summary)
    check(setpart_result_summary(result, &summary, &error), &error)
    solutions, members, totals = [], None, ()
    for rank in range(summary.num_solutions):
        check(setpart_result_solution(result, rank, &selected, &count, &objective, &error), &error)
        check(setpart_result_uses(result, rank, &uses, &error), &error)
        positions = copy_bytes(selected, count * sizeof(int64_t))
        solutions.append((positions, objective, copy_bytes(uses, count * sizeof(double))))
        if rank == 0:
            members = copy_members(&model.view, selected, count)
            if model.view.num_limits:
                totals = copy_totals(model, selected, uses, count)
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
        totals,
        members,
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
    cdef Selection held_start
    options.node_limit = to_limit(node_limit, "node_limit")
    options.memory_limit = to_limit(memory_limit, "memory_limit")
    options.gap = to_amount(gap, "gap")
    options.num_solutions = to_count(num_solutions, "num_solutions", 1)
    options.threads = to_threads(threads)
    options.method = to_method(method)
    if start is not None and not (isinstance(start, Result) and start.selected is None):
        held_start = to_selection(start, None, "start")
        options.start, options.num_start = held_start.positions, held_start.length
        options.start_uses = held_start.uses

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
        return copy_outcome(model, result), interrupt
    finally:
        setpart_result_free(result)


def _relax(_Model model not None, tuple start, time_limit, cancel=None):
    """Returns status, objective, x, reduced costs, duals, ray and basis.

    The duals and the ray are those of the items, then the count, then the limits. `start` is None,
    or an earlier basis with its x, which may be None.
    """
    cdef setpart_options options = timed_options(time_limit)
    cdef setpart_relaxation relaxation = SETPART_RELAXATION_INIT
    cdef setpart_error error = SETPART_ERROR_INIT
    cdef setpart_code code
    cdef int64_t num_sets = model.view.num_sets, first_limit = model.view.num_items + 1
    cdef int64_t num_rows = first_limit + model.view.num_limits
    outputs = [numpy.zeros(length) for length in (num_sets, num_sets, num_rows, num_rows)]
    outputs.append(numpy.zeros(num_rows, INT64))
    cdef double[::1] x = outputs[0], reduced_costs = outputs[1]
    cdef double[::1] duals = outputs[2], ray = outputs[3]
    cdef int64_t[::1] basis = outputs[4]
    relaxation.x, relaxation.reduced_costs = &x[0], &reduced_costs[0]
    relaxation.duals, relaxation.ray, relaxation.basis = &duals[0], &ray[0], &basis[0]
    relaxation.limit_duals, relaxation.limit_ray = &duals[0] + first_limit, &ray[0] + first_limit
    cdef list held = []
    if start is not None:
        if len(start[0]) != num_rows:
            raise InputError("start is the relaxation of a problem with other items or limits")
        relaxation.start = <const int64_t *>address_of(start[0], INT64, num_rows, held)
        relaxation.start_x = <const double *>address_of(start[1], FLOAT64, num_sets, held)

    cdef Watcher watcher = watch(&options, None, cancel)
    with nogil:
        code = setpart_relax(model.problem, &options, &relaxation, &error)
    watcher.raise_pending()
    check(code, &error)
    return (relaxation.status, known(relaxation.objective), *outputs)


def _explain(_Model model not None, time_limit):
    """Returns status, the positions of items and of limits, `uses_count` and `minimal`."""
    cdef setpart_options options = timed_options(time_limit)
    cdef setpart_explanation explanation = SETPART_EXPLANATION_INIT
    cdef setpart_error error = SETPART_ERROR_INIT
    cdef setpart_code code
    item_room = numpy.empty(model.view.num_items, INT64)
    limit_room = numpy.empty(model.view.num_limits, INT64)
    cdef int64_t[::1] items = item_room, limits = limit_room
    explanation.items, explanation.limits = &items[0], &limits[0]

    cdef Watcher watcher = watch(&options, None, None)
    with nogil:
        code = setpart_explain(model.problem, &options, &explanation, &error)
    watcher.raise_pending()
    check(code, &error)
    return (
        explanation.status,
        item_room[: explanation.num_items].tolist(),
        limit_room[: explanation.num_limits].tolist(),
        explanation.uses_count != 0,
        explanation.minimal != 0,
    )
