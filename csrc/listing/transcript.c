/* Sets are sorted by marking them in a bitset, unless they are few beside its length. */
#include "listing/transcript.h"

#include "base/sort.h"

#define MOST_WORDS_PER_SET 8

transcript sp_transcript_new(arena *memory, const ledger *of) {
    int32_t room = of->num_chosen + of->num_free;
    return (transcript){of, NEW(memory, int32_t, room),
                        of->model->ranges.count > 0 ? NEW(memory, double, room) : NULL,
                        NEW_ZEROS(memory, uint64_t, of->model->num_sets / 64 + 1)};
}

static void sort_by_marks(int32_t *sets, int32_t count, uint64_t *marks) {
    for (int32_t place = 0; place < count; place++)
        marks[sets[place] >> 6] |= (uint64_t)1 << (sets[place] & 63);
    for (int32_t word = 0, filled = 0; filled < count; marks[word++] = 0)
        for (uint64_t rest = marks[word]; rest; rest &= rest - 1)
            sets[filled++] = 64 * word + sp_lowest_bit_of_64(rest);
}

selection sp_transcribe(transcript *self, int32_t count) {
    const ledger *of = self->ledger;
    COPY(self->sets + count, of->chosen, of->num_chosen);
    count += of->num_chosen;
    if (of->model->num_sets / 64 / MOST_WORDS_PER_SET <= count)
        sort_by_marks(self->sets, count, self->marks);
    else
        sp_sort_indices(self->sets, count);
    bool has_uses = false;
    for (int32_t place = 0; self->uses && place < count; place++) {
        self->uses[place] = (double)of->uses[self->sets[place]].most;
        has_uses |= self->uses[place] != 1;
    }
    sp_spend(of->owner, 20 + 5 * (int64_t)count);
    return (selection){self->sets, has_uses ? self->uses : NULL, count};
}
