/* Little-endian words, and counts in groups of seven bits. */
#include "parallel/wire.h"

#include "base/numbers.h"

/* Switches are sent by their bits, so their number is part of the format. */
#define FORMAT (100 * NUM_TECHNIQUES + 2)
#define SIGNATURE "setpart " SETPART_VERSION
#define LONGEST_NUMBER 10
#define CHECKSUM_BYTES 8

static uint64_t word_at(const uint8_t *bytes, int64_t num_bytes) {
    uint64_t word = 0;
    for (int64_t byte = 0; byte < num_bytes; byte++)
        word |= (uint64_t)bytes[byte] << 8 * byte;
    return word;
}

static uint64_t checksum_of(const uint8_t *bytes, int64_t size) {
    uint64_t sum = (uint64_t)size;
    for (int64_t at = 0; at < size; at += 8)
        sum = sp_hash(sum ^ word_at(bytes + at, MIN(8, size - at)));
    return sum;
}

static void make_room(writer *self, int64_t num_numbers) {
    int64_t needed = self->size + LONGEST_NUMBER * num_numbers;
    if (needed <= self->capacity)
        return;
    RESERVE(self->memory, self->bytes, 2 * needed);
    self->capacity = 2 * needed;
}

static uint8_t *put_count(uint8_t *next, uint64_t count) {
    for (; count >= 128; count >>= 7)
        *next++ = (uint8_t)(count | 128);
    *next++ = (uint8_t)count;
    return next;
}

void sp_write_count(writer *self, int64_t count) {
    make_room(self, 1);
    self->size = put_count(self->bytes + self->size, (uint64_t)count) - self->bytes;
}

void sp_write_word(writer *self, uint64_t word, int32_t num_bytes) {
    make_room(self, 1);
    uint8_t *next = self->bytes + self->size;
    for (int32_t byte = 0; byte < num_bytes; byte++)
        next[byte] = (uint8_t)(word >> 8 * byte);
    self->size += num_bytes;
}

/* Most costs are small integers. They are written as counts above 0, and 0 announces any other. */
void sp_write_real(writer *self, double value) {
    bool is_small = value >= 0 && value < INT32_MAX && sp_is_integer(value);
    sp_write_count(self, is_small ? (int64_t)value + 1 : 0);
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    if (!is_small)
        sp_write_word(self, bits, sizeof bits);
}

void sp_write_rising(writer *self, const int32_t *indices, int32_t count) {
    make_room(self, (int64_t)count + 1);
    uint8_t *next = put_count(self->bytes + self->size, (uint64_t)count);
    for (int32_t place = 0, least = 0; place < count; least = indices[place++] + 1)
        next = put_count(next, (uint64_t)(indices[place] - least));
    self->size = next - self->bytes;
}

void sp_begin_message(writer *self, message_kind kind) {
    self->size = 0;
    for (size_t letter = 0; letter < sizeof SIGNATURE; letter++)
        sp_write_word(self, (uint8_t)SIGNATURE[letter], 1);
    sp_write_word(self, FORMAT, 2);
    sp_write_word(self, kind, 1);
}

uint64_t sp_end_message(writer *self) {
    uint64_t checksum = checksum_of(self->bytes, self->size);
    sp_write_word(self, checksum, CHECKSUM_BYTES);
    return checksum;
}

static void require(reader *self, bool holds, const char *complaint) {
    if (holds)
        return;
    self->complaint = complaint;
    sp_stop(self->owner, STOP_CANCELLED);
}

void sp_expect(reader *self, bool holds) {
    require(self, holds, "a message between the caller and a worker is damaged");
}

uint64_t sp_open_message(reader *self, sp_bytes message, message_kind kind) {
    const char *mismatch = "the caller and a worker have different versions of setpart, "
                           "one of them " SETPART_VERSION;
    sp_expect(self, message.size >= CHECKSUM_BYTES);
    self->next = message.start;
    self->end = message.start + message.size - CHECKSUM_BYTES;
    for (size_t letter = 0; letter < sizeof SIGNATURE; letter++) {
        bool matches = sp_read_word(self, 1) == (uint8_t)SIGNATURE[letter];
        sp_expect(self, matches || letter >= sizeof SIGNATURE - sizeof SETPART_VERSION);
        require(self, matches, mismatch);
    }
    require(self, sp_read_word(self, 2) == FORMAT, mismatch);
    uint64_t checksum = checksum_of(message.start, self->end - message.start);
    sp_expect(self, checksum == word_at(self->end, CHECKSUM_BYTES));
    sp_expect(self, sp_read_word(self, 1) == (uint64_t)kind);
    return checksum;
}

int64_t sp_read_count(reader *self, int64_t most) {
    int64_t count = 0;
    for (int32_t shift = 0, byte = 128; byte >= 128; shift += 7) {
        sp_expect(self, self->next < self->end && shift < 63);
        byte = *self->next++;
        count |= (int64_t)(byte & 127) << shift;
    }
    sp_expect(self, count <= most);
    return count;
}

uint64_t sp_read_word(reader *self, int32_t num_bytes) {
    sp_expect(self, self->end - self->next >= num_bytes);
    self->next += num_bytes;
    return word_at(self->next - num_bytes, num_bytes);
}

double sp_read_real(reader *self) {
    int64_t small = sp_read_count(self, INT32_MAX);
    if (small > 0)
        return (double)(small - 1);
    double value;
    uint64_t bits = sp_read_word(self, sizeof bits);
    memcpy(&value, &bits, sizeof bits);
    sp_expect(self, !isnan(value));
    return value;
}

double sp_read_amount(reader *self) {
    double value = sp_read_real(self);
    sp_expect(self, fabs(value) < MOST_AMOUNT);
    return value;
}

int32_t sp_read_rising(reader *self, int32_t *indices, int32_t room, int32_t limit) {
    int32_t count = (int32_t)sp_read_count(self, room);
    for (int32_t place = 0, least = 0; place < count; least = indices[place++] + 1)
        indices[place] = least + (int32_t)sp_read_count(self, limit - least - 1);
    return count;
}

int32_t sp_read_length(reader *self) {
    return (int32_t)sp_read_count(self, MIN(self->end - self->next, INT32_MAX - 64));
}
