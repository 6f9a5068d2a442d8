/* What each side of a branch decides. */
#include "tree/branch.h"

#include "base/numbers.h"

int32_t sp_list_decided(const domain *within, lists sets_of, const branch *split, int side,
                        int32_t *sets) {
    if (split->second < 0) {
        sets[0] = split->first;
        return 1;
    }
    const int32_t *first = sp_list(sets_of, split->first),
                  *second = sp_list(sets_of, split->second);
    const int32_t *first_end = first + sp_length(sets_of, split->first);
    const int32_t *second_end = second + sp_length(sets_of, split->second);
    int32_t count = 0;
    while (first < first_end || second < second_end) {
        int32_t next_first = first < first_end ? *first : INT32_MAX;
        int32_t next_second = second < second_end ? *second : INT32_MAX;
        int32_t set = MIN(next_first, next_second);
        bool has_first = next_first == set, has_second = next_second == set;
        bool goes = side == SIDE_DOWN
                        ? has_first & has_second
                        : (has_first != has_second) & (has_first | split->is_second_single);
        sets[count] = set;
        count += goes & (within->state[set] == SET_FREE);
        first += has_first;
        second += has_second;
    }
    return count;
}
