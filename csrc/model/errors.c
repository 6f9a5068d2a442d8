/* Error messages, and structs that start with their size. */
#include "model/errors.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/numbers.h"

/* A larger `size` is a field that was never set, not a struct of some later release. */
#define LARGEST_STRUCT 4096

setpart_code sp_fail(setpart_error *error, setpart_code code, culprit where, const char *format,
                     ...) {
    setpart_error own = {sizeof own, where.set, where.item, where.count,
                         code,       {0},       -1,         (double)where.count};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(own.message, sizeof own.message, format, arguments);
    va_end(arguments);
    if (error)
        sp_write_struct(error, &own, SIZE_THROUGH(setpart_error, message), NULL);
    return code;
}

setpart_code sp_blame(setpart_error *error, setpart_code code, int64_t limit, double amount) {
    if (error && error->size >= SIZE_THROUGH(setpart_error, amount) &&
        error->size <= LARGEST_STRUCT) {
        error->limit = limit;
        error->amount = amount;
    }
    return code;
}

setpart_code sp_bad_argument(setpart_error *error, const char *message) {
    return sp_fail(error, SETPART_ERROR_ARGUMENT, NO_CULPRIT, "%s", message);
}

setpart_code sp_stop_error(const run *stopped, setpart_error *error) {
    if (stopped->stop == STOP_OUT_OF_MEMORY)
        return sp_fail(error, SETPART_ERROR_MEMORY, NO_CULPRIT, "out of memory");
    if (stopped->stop == STOP_FAULT)
        return sp_fail(error, SETPART_ERROR_INTERNAL, NO_CULPRIT,
                       "a fault in setpart, please report it: %s", stopped->fault);
    return SETPART_OK;
}

setpart_status sp_stop_status(stop_reason reason) {
    switch (reason) {
    case STOP_GAP:
        return SETPART_GAP_LIMIT;
    case STOP_TIME:
        return SETPART_TIME_LIMIT;
    case STOP_NODES:
        return SETPART_NODE_LIMIT;
    case STOP_MEMORY_LIMIT:
        return SETPART_MEMORY_LIMIT;
    default:
        return SETPART_CANCELLED;
    }
}

static size_t size_of(const void *any_struct) {
    uint64_t size;
    memcpy(&size, any_struct, sizeof size);
    return (size_t)MIN(size, LARGEST_STRUCT + 1);
}

static setpart_code check_size(const void *callers, size_t least, setpart_error *error) {
    if (!callers)
        return sp_bad_argument(error, "a struct argument is NULL");
    if (size_of(callers) < least || size_of(callers) > LARGEST_STRUCT)
        return sp_bad_argument(error, "a struct's `size` is not set to its sizeof");
    return SETPART_OK;
}

static void copy_common_fields(void *target, const void *source) {
    size_t common = MIN(size_of(target), size_of(source)), skipped = sizeof(uint64_t);
    memcpy((char *)target + skipped, (const char *)source + skipped, common - skipped);
}

setpart_code sp_read_struct(void *own, const void *callers, size_t least, setpart_error *error) {
    setpart_code code = check_size(callers, least, error);
    if (code)
        return code;
    for (size_t byte = size_of(own); byte < size_of(callers); byte++)
        if (((const char *)callers)[byte])
            return sp_bad_argument(error, "a struct sets a field that needs a newer setpart");
    copy_common_fields(own, callers);
    return SETPART_OK;
}

setpart_code sp_write_struct(void *callers, const void *own, size_t least, setpart_error *error) {
    setpart_code code = check_size(callers, least, error);
    if (!code)
        copy_common_fields(callers, own);
    return code;
}
