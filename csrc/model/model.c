/* Lists of indices. */
#include "model/model.h"

lists sp_transpose(run *owner, arena *memory, lists source, int32_t num_lists,
                   int32_t num_targets) {
    int32_t num_entries = source.starts[num_lists];
    /* Counted two places up, so that filling leaves each start where it belongs. */
    int32_t *starts = NEW_ZEROS(memory, int32_t, (int64_t)num_targets + 2);
    int32_t *entries = NEW(memory, int32_t, num_entries);
    for (int32_t entry = 0; entry < num_entries; entry++)
        starts[source.entries[entry] + 2]++;
    for (int32_t target = 0; target < num_targets; target++)
        starts[target + 2] += starts[target + 1];
    for (int32_t list = 0; list < num_lists; list++) {
        FOR_EACH (target, source, list)
            entries[starts[target + 1]++] = list;
        sp_spend(owner, 4 + 3 * (int64_t)sp_length(source, list));
    }
    return (lists){starts, entries};
}
