# The functions of setpart.h, which only setpart.core links with. Others call through the capsule.

from libc.stdint cimport int64_t

from setpart cimport *


cdef extern from "setpart.h" nogil:
    setpart_code setpart_problem_create(
        const setpart_problem_data *, setpart_problem **, setpart_error *)
    void setpart_problem_free(setpart_problem *)
    setpart_code setpart_problem_view(
        const setpart_problem *, setpart_problem_data *, setpart_error *)
    setpart_code setpart_problem_check(
        const setpart_problem *, const int64_t *, int64_t, double *, setpart_error *)
    setpart_code setpart_flow_network(
        const setpart_problem *, int64_t *, int64_t *, int64_t *, double *, setpart_error *)
    setpart_code setpart_network_bound(
        const setpart_problem *, const double *, double *, int64_t *, setpart_error *)
    setpart_code setpart_solve(
        const setpart_problem *, const setpart_options *, setpart_result **, setpart_error *)
    void setpart_result_free(setpart_result *)
    setpart_code setpart_result_summary(const setpart_result *, setpart_summary *, setpart_error *)
    setpart_code setpart_result_solution(
        const setpart_result *, int64_t, const int64_t **, int64_t *, double *, setpart_error *)
    setpart_code setpart_relax(
        const setpart_problem *, const setpart_options *, setpart_relaxation *, setpart_error *)
    setpart_code setpart_explain(
        const setpart_problem *, const setpart_options *, setpart_explanation *, setpart_error *)
    setpart_code setpart_problem_replace(
        const setpart_problem *, const setpart_problem_data *, setpart_problem **, setpart_error *)
    setpart_code setpart_problem_check_uses(
        const setpart_problem *, const int64_t *, const double *, int64_t, double *, double *,
        setpart_error *)
    setpart_code setpart_result_uses(
        const setpart_result *, int64_t, const double **, setpart_error *)
