/* Numbers as bytes, the same on every machine. A message opens with the version of setpart that
 * wrote it, and ends with a checksum. */
#ifndef SETPART_PARALLEL_WIRE_H
#define SETPART_PARALLEL_WIRE_H

#include "base/arena.h"
#include "base/cluster.h"

typedef enum message_kind { MESSAGE_TASK = 'T', MESSAGE_REPLY = 'R' } message_kind;

typedef struct writer {
    arena *memory;
    uint8_t *bytes;
    int64_t size, capacity;
} writer;

/* Drops what the writer holds, but keeps its memory. */
void sp_begin_message(writer *self, message_kind kind);

/* Returns the checksum. */
uint64_t sp_end_message(writer *self);

/* Small numbers take few bytes. */
void sp_write_count(writer *self, int64_t count);
void sp_write_word(writer *self, uint64_t word, int32_t num_bytes);
void sp_write_real(writer *self, double value);
void sp_write_rising(writer *self, const int32_t *indices, int32_t count);

/* No read goes past the end or gives a value out of its range. Instead it sets `complaint`, and
 * stops the run as cancelled. */
typedef struct reader {
    run *owner;
    const uint8_t *next, *end;
    const char *complaint;
} reader;

/* Returns the checksum. */
uint64_t sp_open_message(reader *self, sp_bytes message, message_kind kind);

/* Calls the message damaged unless `holds`. */
void sp_expect(reader *self, bool holds);

int64_t sp_read_count(reader *self, int64_t most);
uint64_t sp_read_word(reader *self, int32_t num_bytes);

/* Never NaN. */
double sp_read_real(reader *self);

/* No sum of a problem's costs comes near this. */
#define MOST_AMOUNT 1e150

/* A real of smaller magnitude than that. */
double sp_read_amount(reader *self);

/* Reads up to `room` indices below `limit`, and says how many. */
int32_t sp_read_rising(reader *self, int32_t *indices, int32_t room, int32_t limit);

/* A count of things that take a byte or more each, so that it is safe to allocate for. */
int32_t sp_read_length(reader *self);

#endif
