# The table that setpart_import() hands to other extensions.

cdef extern from *:
    """
    static const setpart_api FUNCTION_TABLE = {
        .size = sizeof(setpart_api),
        .abi_version = SETPART_ABI_VERSION,
        .version = SETPART_VERSION,
        .problem_create = setpart_problem_create,
        .problem_free = setpart_problem_free,
        .problem_view = setpart_problem_view,
        .problem_check = setpart_problem_check,
        .flow_network = setpart_flow_network,
        .network_bound = setpart_network_bound,
        .solve = setpart_solve,
        .result_free = setpart_result_free,
        .result_summary = setpart_result_summary,
        .result_solution = setpart_result_solution,
        .relax = setpart_relax,
        .explain = setpart_explain,
        .problem_replace = setpart_problem_replace,
        .problem_check_uses = setpart_problem_check_uses,
        .result_uses = setpart_result_uses,
        .all_solutions = setpart_all_solutions,
        .count_solutions = setpart_count_solutions,
    };
    """
    const setpart_api FUNCTION_TABLE

_C_API = PyCapsule_New(<void *>&FUNCTION_TABLE, SETPART_CAPSULE_NAME, NULL)
