# The core's private switches, for setpart._testing and setpart.distributed.

cdef extern from "testing.h" nogil:
    ctypedef struct sp_switches:
        uint64_t off
        uint64_t forced
        int64_t stop_at_point
        int64_t fail_allocation
        const int64_t *witness
        const double *witness_uses
        int64_t num_witness
        const sp_cluster *cluster

    const char **sp_technique_names
    setpart_code sp_solve_with_switches(
        const setpart_problem *, const setpart_options *, const sp_switches *, setpart_result **,
        setpart_error *)


def _techniques():
    """The name of each technique, in the order of its bit."""
    cdef int bit = 0
    names = []
    while sp_technique_names[bit] != NULL:
        names.append(sp_technique_names[bit].decode("ascii"))
        bit += 1
    return tuple(names)


@cython.final
cdef class _Switches:
    cdef sp_switches values
    cdef Selection witness
    cdef _Cluster cluster

    def __cinit__(self, off, forced, stop_at_point, fail_allocation, witness):
        self.values.off = off
        self.values.forced = forced
        self.values.stop_at_point = stop_at_point
        self.values.fail_allocation = fail_allocation
        if witness is not None:
            self.witness = to_selection(witness, None, "witness")
            self.values.witness = self.witness.positions
            self.values.witness_uses = self.witness.uses
            self.values.num_witness = self.witness.length

    def use(self, _Cluster cluster not None):
        self.cluster = cluster
        self.values.cluster = &cluster.hooks
