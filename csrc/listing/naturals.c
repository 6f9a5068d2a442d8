/* School arithmetic, which costs little beside the search that makes the numbers. */
#include "listing/naturals.h"

#include "base/numbers.h"

static void trim(natural *self, int32_t length) {
    while (length > 0 && self->digits[length - 1] == 0)
        length--;
    self->length = length;
}

void sp_natural_set(arena *memory, natural *target, uint64_t value) {
    RESERVE(memory, target->digits, 2);
    target->digits[0] = (uint32_t)value;
    target->digits[1] = (uint32_t)(value >> 32);
    trim(target, 2);
}

void sp_natural_add(arena *memory, natural *target, natural term) {
    int32_t length = MAX(target->length, term.length) + 1;
    RESERVE(memory, target->digits, length);
    uint64_t carry = 0;
    for (int32_t place = 0; place < length; place++, carry >>= 32) {
        carry += place < target->length ? target->digits[place] : 0;
        carry += place < term.length ? term.digits[place] : 0;
        target->digits[place] = (uint32_t)carry;
    }
    trim(target, length);
}

void sp_natural_multiply(run *owner, arena *memory, natural *target, natural factor,
                         natural *spare) {
    int32_t length = target->length + factor.length;
    uint32_t *product = RESERVE(memory, spare->digits, length);
    CLEAR(product, length);
    for (int32_t shift = 0; shift < factor.length; shift++) {
        uint64_t carry = 0;
        for (int32_t place = 0; place < target->length; place++, carry >>= 32) {
            carry +=
                (uint64_t)target->digits[place] * factor.digits[shift] + product[shift + place];
            product[shift + place] = (uint32_t)carry;
        }
        product[shift + target->length] = (uint32_t)carry;
        sp_spend(owner, 4 + (int64_t)target->length);
    }
    spare->digits = target->digits;
    target->digits = product;
    trim(target, length);
}

double sp_natural_size(natural value) {
    double size = 0;
    for (int32_t place = value.length - 1; place >= 0 && size < DBL_MAX; place--)
        size = MIN(size * 4294967296.0 + value.digits[place], DBL_MAX);
    return size;
}
