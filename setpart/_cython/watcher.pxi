# Runs Python's side of a search that has released the GIL: progress, cancel and Ctrl-C.
#
# The callbacks take the GIL back with the thread state that gave it up. `with gil` would look the
# state up instead, which crashes in a daemon thread once the interpreter has been torn down.

cdef extern from "Python.h" nogil:
    ctypedef struct PyThreadState:
        pass
    PyThreadState *PyThreadState_Get()
    PyThreadState *PyEval_SaveThread()
    void PyEval_RestoreThread(PyThreadState *)


ctypedef struct Link:
    PyThreadState *thread
    void *watcher
    bint polling  # false once it is known that a poll has nothing to look at


@cython.final
@cython.internal
cdef class Watcher:
    cdef Link link
    cdef object progress
    cdef object is_cancelled
    cdef object raised  # the first exception of a callback or a signal handler

    cdef void check_signals(self) noexcept:
        try:
            PyErr_CheckSignals()
        except BaseException as raised:
            if self.raised is None:
                self.raised = raised

    cdef int raise_pending(self) except -1:
        raised, self.raised = self.raised, None
        if raised is not None:
            raise raised
        return 0


cdef Watcher watch(setpart_options *options, object progress, object cancel):
    cdef Watcher watcher = Watcher.__new__(Watcher)
    watcher.link.thread = PyThreadState_Get()
    watcher.link.watcher = <void *>watcher
    watcher.link.polling = True
    options.user = &watcher.link
    options.cancel = on_poll
    if progress is not None:
        watcher.progress = progress
        options.progress = on_progress
    if cancel is not None:
        watcher.is_cancelled = getattr(cancel, "is_set", None)
        if not callable(watcher.is_cancelled):
            raise InputError(f"cancel must be like a threading.Event, with is_set(), not {cancel!r}")
    return watcher


cdef int32_t run_poll(void *address) noexcept:
    cdef Watcher watcher = <Watcher>address
    if watcher.raised is not None:
        return 1
    try:
        PyErr_CheckSignals()
        if watcher.is_cancelled is not None:
            return 1 if watcher.is_cancelled() else 0
        # Only the main thread gets signals, so any other can leave the GIL alone from now on.
        threading = _modules.get("threading")  # not imported here, as that takes a millisecond
        if hasattr(threading, "main_thread"):
            watcher.link.polling = threading.get_ident() == threading.main_thread().ident
        return 0
    except BaseException as raised:
        watcher.raised = raised
        return 1


cdef int32_t run_progress(void *address, const setpart_progress *now) noexcept:
    cdef Watcher watcher = <Watcher>address
    if watcher.raised is not None:
        return 1
    try:
        selected = uses = None
        if not isnan(now.objective):
            selected = copy_bytes(now.selected, now.num_selected * sizeof(int64_t))
            uses = copy_bytes(now.uses, now.num_selected * sizeof(double))
        objective, bound = known(now.objective), known(now.bound)
        watcher.progress(now.seconds, now.nodes, objective, bound, selected, uses)
        # A callback that sets `cancel` stops the search here, so that such a run repeats exactly.
        return 1 if watcher.is_cancelled is not None and watcher.is_cancelled() else 0
    except BaseException as raised:
        watcher.raised = raised
        return 1


cdef extern from *:
    """
    #define WITH_GIL_HELD(function) (function)
    """
    # Casts that let the callbacks call the two functions above, once they have taken the GIL.
    setpart_cancel_callback as_poll "WITH_GIL_HELD"(int32_t (*)(void *) noexcept) noexcept nogil
    setpart_progress_callback as_report "WITH_GIL_HELD"(
        int32_t (*)(void *, const setpart_progress *) noexcept) noexcept nogil


cdef int32_t on_poll(void *user) noexcept nogil:
    cdef Link *link = <Link *>user
    cdef int32_t stop = 0
    if link.polling:
        PyEval_RestoreThread(link.thread)
        stop = as_poll(run_poll)(link.watcher)
        PyEval_SaveThread()
    return stop


cdef int32_t on_progress(void *user, const setpart_progress *now) noexcept nogil:
    cdef Link *link = <Link *>user
    PyEval_RestoreThread(link.thread)
    cdef int32_t stop = as_report(run_progress)(link.watcher, now)
    PyEval_SaveThread()
    return stop
