# The two ends of a cluster, for setpart.distributed. The hooks take the GIL as a Watcher does.

cdef extern from "base/cluster.h" nogil:
    ctypedef bint c_bool "bool"

    ctypedef struct sp_bytes:
        const unsigned char *start
        int64_t size

    ctypedef struct sp_cluster:
        int32_t num_workers
        void *user
        c_bool (*submit)(void *, sp_bytes) noexcept nogil
        c_bool (*receive)(void *, double, sp_bytes *) noexcept nogil
        void (*abandon)(void *, const char *) noexcept nogil

    setpart_code sp_run_task(sp_bytes, unsigned char **, int64_t *, setpart_error *)


cdef extern from "<stdlib.h>" nogil:
    void free(void *)


def _run_task(bytes task not None):
    """The reply to a task."""
    cdef setpart_error error = SETPART_ERROR_INIT
    cdef sp_bytes given = sp_bytes(<const unsigned char *>task, len(task))
    cdef unsigned char *reply = NULL
    cdef int64_t size = 0
    cdef setpart_code code
    with nogil:
        code = sp_run_task(given, &reply, &size, &error)
    try:
        check(code, &error)
        return copy_bytes(reply, size)
    finally:
        free(reply)


cdef enum:
    MOST_WORKERS = 100000


cdef enum Action:
    SUBMIT
    RECEIVE
    ABANDON


ctypedef struct Request:
    Action action
    sp_bytes message
    double seconds
    const char *complaint


@cython.final
cdef class _Cluster:
    """Hands the core's requests to a setpart._solving.dispatch.Dispatcher, for a solve on this thread."""

    cdef sp_cluster hooks
    cdef Link link
    cdef object dispatcher
    cdef bytes reply
    cdef readonly object raised  # the dispatcher's first exception, which cancelled the solve

    def __cinit__(self, dispatcher, workers):
        cdef int64_t count = to_count(workers, "workers", 1)
        if count > MOST_WORKERS:
            raise InputError(f"workers must be at most {MOST_WORKERS}, not {workers!r}")
        self.dispatcher = dispatcher
        self.link.thread = PyThreadState_Get()
        self.link.watcher = <void *>self
        self.hooks = sp_cluster(<int32_t>count, &self.link, on_submit, on_receive, on_abandon)


cdef c_bool serve(void *address, Request *request) noexcept:
    cdef _Cluster cluster = <_Cluster>address
    try:
        if request.action == SUBMIT:
            cluster.dispatcher.submit(copy_bytes(request.message.start, request.message.size))
        elif request.action == RECEIVE:
            cluster.reply = cluster.dispatcher.receive(request.seconds)
            if cluster.reply is not None:
                request.message = sp_bytes(<const unsigned char *>cluster.reply, len(cluster.reply))
        else:
            cluster.dispatcher.abandon()
            if request.complaint != NULL:
                raise RuntimeError(request.complaint.decode("ascii"))
        return True
    except BaseException as raised:
        if cluster.raised is None:
            cluster.raised = raised
        return False


ctypedef c_bool (*Server)(void *, Request *) noexcept nogil

cdef extern from *:
    Server as_server "WITH_GIL_HELD"(c_bool (*)(void *, Request *) noexcept) noexcept nogil


cdef c_bool ask(void *user, Request *request) noexcept nogil:
    cdef Link *link = <Link *>user
    PyEval_RestoreThread(link.thread)
    cdef c_bool succeeded = as_server(serve)(link.watcher, request)
    PyEval_SaveThread()
    return succeeded


cdef c_bool on_submit(void *user, sp_bytes task) noexcept nogil:
    cdef Request request = Request(SUBMIT, task, 0, NULL)
    return ask(user, &request)


cdef c_bool on_receive(void *user, double seconds, sp_bytes *reply) noexcept nogil:
    cdef Request request = Request(RECEIVE, reply[0], seconds, NULL)
    cdef c_bool succeeded = ask(user, &request)
    reply[0] = request.message
    return succeeded


cdef void on_abandon(void *user, const char *complaint) noexcept nogil:
    cdef Request request = Request(ABANDON, sp_bytes(NULL, 0), 0, complaint)
    ask(user, &request)
