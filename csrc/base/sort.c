/* Quicksort and quickselect for ranked entries; Shell's sort for plain indices. */
#include "base/sort.h"

#include "base/numbers.h"

/* Insertion sort is the faster below this length. */
#define SHORT_RANGE 16

static inline bool comes_before(ranked first, ranked second) {
    return (first.key < second.key) | ((first.key == second.key) & (first.index < second.index));
}

static void insertion_sort(ranked *entries, int32_t count) {
    for (int32_t next = 1; next < count; next++) {
        ranked moving = entries[next];
        int32_t place = next;
        for (; place > 0 && comes_before(moving, entries[place - 1]); place--)
            entries[place] = entries[place - 1];
        entries[place] = moving;
    }
}

/* Splits [begin, end) around a pseudo-random pivot, and returns where the pivot ends up. The loop
 * swaps on every step, as a branch here would be mispredicted half the time. */
static int32_t partition(run *owner, ranked *entries, int32_t begin, int32_t end) {
    uint64_t seed = (uint64_t)begin << 32 | (uint64_t)end;
    int32_t chosen = begin + sp_random_below(&seed, end - begin);
    ranked pivot = entries[chosen];
    entries[chosen] = entries[end - 1];
    int32_t split = begin;
    for (int32_t next = begin; next < end - 1; next++) {
        ranked moving = entries[next];
        entries[next] = entries[split];
        entries[split] = moving;
        split += comes_before(moving, pivot);
    }
    entries[end - 1] = entries[split];
    entries[split] = pivot;
    sp_spend(owner, 3 * (int64_t)(end - begin));
    return split;
}

void sp_sort(run *owner, ranked *entries, int32_t count) {
    /* The longer part waits and the shorter goes first, so at most 31 ranges ever wait. */
    struct range {
        int32_t begin, end;
    } waiting[32] = {{0, count}};
    for (int32_t num_waiting = 1; num_waiting > 0;) {
        struct range part = waiting[--num_waiting];
        while (part.end - part.begin > SHORT_RANGE) {
            int32_t split = partition(owner, entries, part.begin, part.end);
            struct range left = {part.begin, split}, right = {split + 1, part.end};
            bool left_is_shorter = split - part.begin < part.end - split;
            waiting[num_waiting++] = left_is_shorter ? right : left;
            part = left_is_shorter ? left : right;
        }
        insertion_sort(entries + part.begin, part.end - part.begin);
    }
}

int32_t sp_keep_smallest(run *owner, ranked *entries, int32_t count, int32_t wanted) {
    int32_t begin = 0, end = count;
    while (begin < wanted && wanted < end) {
        int32_t split = partition(owner, entries, begin, end);
        if (split < wanted)
            begin = split + 1;
        else
            end = split;
    }
    return MIN(count, wanted);
}

void sp_sort_indices(int32_t *indices, int32_t count) {
    int32_t gap = 1;
    while (gap < count / 6)
        gap = 3 * gap + 1;
    for (; gap > 0; gap /= 3) {
        for (int32_t next = gap; next < count; next++) {
            int32_t moving = indices[next], place = next;
            for (; place >= gap && moving < indices[place - gap]; place -= gap)
                indices[place] = indices[place - gap];
            indices[place] = moving;
        }
    }
}

int32_t sp_find_index(const int32_t *indices, int32_t count, int32_t wanted) {
    int32_t low = 0;
    for (int32_t high = count; low < high;) {
        int32_t middle = low + (high - low) / 2;
        if (indices[middle] < wanted)
            low = middle + 1;
        else
            high = middle;
    }
    return low < count && indices[low] == wanted ? low : -1;
}

void sp_sift_down(ranked *heap, int32_t count, int32_t place) {
    ranked moving = heap[place];
    for (int32_t child; place < count / 2; place = child) {
        child = 2 * place + 1;
        child += child + 1 < count && comes_before(heap[child + 1], heap[child]);
        if (!comes_before(heap[child], moving))
            break;
        heap[place] = heap[child];
    }
    heap[place] = moving;
}

void sp_make_heap(ranked *entries, int32_t count) {
    for (int32_t place = count / 2 - 1; place >= 0; place--)
        sp_sift_down(entries, count, place);
}
