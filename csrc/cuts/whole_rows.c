/* Turning the columns into rows. */
#include "cuts/whole_rows.h"

whole_rows sp_whole_rows(run *owner, arena *memory, const model *of, const int32_t *sets,
                         int32_t count) {
    int32_t num_rows = sp_num_rows(of), *starts = NEW_ZEROS(memory, int32_t, (int64_t)num_rows + 2);
    for (int32_t place = 0; place < count; place++) {
        FOR_EACH (item, of->items_of, sets[place])
            starts[item + 2]++;
        FOR_EACH_WEIGHT (row, weight, of, sets[place])
            starts[of->num_items + row + 2] += weight * of->limits.list[row].grain != 0;
    }
    for (int32_t row = 0; row < num_rows; row++)
        starts[row + 2] += starts[row + 1];
    row_term *terms = NEW(memory, row_term, starts[num_rows + 1]);
    for (int32_t place = 0; place < count; place++) {
        int32_t set = sets[place];
        FOR_EACH (item, of->items_of, set)
            terms[starts[item + 1]++] = (row_term){set, 1};
        FOR_EACH_WEIGHT (row, weight, of, set)
            if (weight * of->limits.list[row].grain != 0)
                terms[starts[of->num_items + row + 1]++] =
                    (row_term){set, weight / of->limits.list[row].grain};
        sp_spend(owner, 8 + 4 * (int64_t)sp_length(of->items_of, set) +
                            8 * (int64_t)sp_weights_in(of, set));
    }
    return (whole_rows){starts, terms};
}
