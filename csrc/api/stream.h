/* A listing that its caller draws from, for Python's iterators. It is not part of the API, where
 * setpart_all_solutions does the same by callback. */
#ifndef SETPART_API_STREAM_H
#define SETPART_API_STREAM_H

#include "base/switches.h"
#include "setpart.h"

typedef struct sp_stream sp_stream;

/* Solution k is at starts[k] to starts[k + 1] - 1. The arrays last until the next call. */
typedef struct sp_batch {
    int64_t count;
    int64_t *starts, *selected;
    double *uses, *objectives;
    int32_t is_last;
    setpart_status status; /* of the whole listing, if this is its last batch */
} sp_batch;

/* `problem` must outlast the stream. The caller owns *stream, which is NULL on failure. `switches`
 * may be NULL, here and below. */
setpart_code sp_stream_open(const setpart_problem *problem, const setpart_options *options,
                            const setpart_listing *listing, const sp_switches *switches,
                            sp_stream **stream, setpart_error *error);

/* Returns soon after the first solution, with a bounded number of them. Of `options`, only `cancel`
 * and `user` are read. No call may follow the last batch, or an error. */
setpart_code sp_stream_next(sp_stream *stream, const setpart_options *options, sp_batch *batch,
                            setpart_error *error);

/* Accepts NULL. */
void sp_stream_close(sp_stream *stream);

setpart_code sp_list_with_switches(const setpart_problem *problem, const setpart_options *options,
                                   const sp_switches *switches, setpart_listing *listing,
                                   setpart_error *error);
setpart_code sp_count_with_switches(const setpart_problem *problem, const setpart_options *options,
                                    const sp_switches *switches, setpart_listing *listing,
                                    setpart_error *error);

#endif
