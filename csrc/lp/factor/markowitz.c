/* Elimination in two phases. Most of a basis is triangular, and peels off as singletons with no
 * arithmetic. What is left, the nucleus, goes by Markowitz's rule with threshold pivoting. */
#include "lp/factor/markowitz.h"

#include "lp/factor/factor.h"

/* A pivot must be this part of the largest entry in its column, which limits growth. */
#define PIVOT_THRESHOLD 0.1
/* Looking at more columns and rows than this rarely finds a better pivot (Suhl and Suhl). */
#define LINES_SEARCHED 4

/* The rows or the columns of the nucleus, each with room to grow, in buckets by length. */
typedef struct lines {
    int32_t *start, *length, *room;
    int32_t *indices;
    double *values; /* columns only */
    int32_t used;
    int32_t *first_of_length, *next, *previous;
} lines;

typedef struct eliminator {
    run *owner;
    arena *scratch, *memory;
    int32_t size, num_pivots;
    decomposition *result;
    int32_t *pivot_of_column; /* -1 until it has one; result->position_of is the same for rows */
    lines rows, columns;
    double *multipliers;   /* by row: the pivot column over the pivot */
    int32_t *last_seen_in; /* by row: stamps, to find where a column fills in */
    int32_t stamp;
} eliminator;

static void record(eliminator *self, eliminations *list, elimination step) {
    if (list->count % 1024 == 0)
        RESERVE(self->memory, list->steps, (int64_t)list->count + 1024);
    if (list->count == INT32_MAX - 1024)
        sp_stop(self->owner, STOP_OUT_OF_MEMORY);
    list->steps[list->count++] = step;
}

static int32_t note_pivot(eliminator *self, int32_t row, int32_t column, double value) {
    int32_t pivot = self->num_pivots++;
    self->result->item_at[pivot] = row;
    self->result->position_of[row] = self->pivot_of_column[column] = pivot;
    self->result->scales[pivot] = 1 / value;
    return pivot;
}

/* ---- Singletons ---- */

/* One direction of the matrix, as it was given. */
typedef struct side {
    lists crossing;
    const double *values; /* beside those; NULL if all are 1 */
    int32_t *pivot_of, *length;
} side;

static double value_at(side of, int32_t at) {
    return of.values ? of.values[at] : 1;
}

/* Pivots on each line of `own` that has one entry left, and on those that this leaves with one. */
static void peel_singletons(eliminator *self, side own, side other, bool own_is_columns) {
    int32_t *queue = NEW(self->scratch, int32_t, self->size), count = 0;
    for (int32_t line = 0; line < self->size; line++)
        if (own.pivot_of[line] < 0 && own.length[line] == 1)
            queue[count++] = line;
    for (int32_t next = 0; next < count; next++) {
        int32_t line = queue[next], found = -1;
        for (int32_t at = own.crossing.starts[line]; at < own.crossing.starts[line + 1]; at++)
            found = other.pivot_of[own.crossing.entries[at]] < 0 ? at : found;
        if (found < 0 || fabs(value_at(own, found)) < SINGULAR_PIVOT)
            continue;
        int32_t across = own.crossing.entries[found];
        double value = value_at(own, found);
        int32_t pivot = own_is_columns ? note_pivot(self, across, line, value)
                                       : note_pivot(self, line, across, value);
        for (int32_t at = other.crossing.starts[across]; at < other.crossing.starts[across + 1];
             at++) {
            int32_t neighbour = other.crossing.entries[at];
            if (own.pivot_of[neighbour] >= 0)
                continue;
            if (own_is_columns)
                record(self, &self->result->upper,
                       (elimination){neighbour, pivot, value_at(other, at)});
            else
                record(self, &self->result->lower,
                       (elimination){pivot, neighbour,
                                     value_at(other, at) * self->result->scales[pivot]});
            if (--own.length[neighbour] == 1)
                queue[count++] = neighbour;
        }
        sp_spend(self->owner, 20 + 4 * sp_length(other.crossing, across));
    }
}

/* ---- The lines of the nucleus ---- */

static void link_line(lines *self, int32_t line) {
    int32_t *first = &self->first_of_length[self->length[line]];
    self->next[line] = *first;
    self->previous[line] = -1;
    if (*first >= 0)
        self->previous[*first] = line;
    *first = line;
}

static void unlink_line(lines *self, int32_t line) {
    int32_t next = self->next[line], previous = self->previous[line];
    *(previous >= 0 ? &self->next[previous] : &self->first_of_length[self->length[line]]) = next;
    if (next >= 0)
        self->previous[next] = previous;
}

/* Moves the line to the end of the storage, if it has no room for `extra` more entries. */
static void make_room(eliminator *self, lines *all, int32_t line, int32_t extra) {
    int32_t length = all->length[line], room = 2 * length + extra + 4;
    if (length + extra <= all->room[line])
        return;
    if (all->used > INT32_MAX - room)
        sp_stop(self->owner, STOP_OUT_OF_MEMORY);
    RESERVE(self->scratch, all->indices, all->used + room);
    COPY(all->indices + all->used, all->indices + all->start[line], length);
    if (all->values) {
        RESERVE(self->scratch, all->values, all->used + room);
        COPY(all->values + all->used, all->values + all->start[line], length);
    }
    all->start[line] = all->used;
    all->room[line] = room;
    all->used += room;
}

static void load_lines(eliminator *self, lines *all, side own, side other, bool has_values) {
    int32_t size = self->size, **arrays[] = {&all->start, &all->room, &all->next, &all->previous};
    int64_t expected = 0;
    for (int32_t array = 0; array < 4; array++)
        *arrays[array] = NEW_ZEROS(self->scratch, int32_t, size);
    for (int32_t line = 0; line < size; line++)
        expected += own.pivot_of[line] < 0 ? 6 * (int64_t)own.length[line] + 8 : 0;
    all->length = own.length;
    all->first_of_length = NEW(self->scratch, int32_t, size + 1);
    memset(all->first_of_length, -1, ((size_t)size + 1) * sizeof(int32_t));
    all->indices = NEW(self->scratch, int32_t, expected);
    all->values = has_values ? NEW(self->scratch, double, expected) : NULL;
    for (int32_t line = 0; line < size; line++) {
        if (own.pivot_of[line] >= 0)
            continue;
        int32_t wanted = 2 * all->length[line];
        all->length[line] = 0;
        make_room(self, all, line, wanted);
        for (int32_t at = own.crossing.starts[line]; at < own.crossing.starts[line + 1]; at++) {
            int32_t across = own.crossing.entries[at];
            if (other.pivot_of[across] >= 0)
                continue;
            if (has_values)
                all->values[all->start[line] + all->length[line]] = value_at(own, at);
            all->indices[all->start[line] + all->length[line]++] = across;
        }
        link_line(all, line);
    }
}

static int32_t find_entry(const lines *all, int32_t line, int32_t index) {
    int32_t at = all->start[line];
    while (all->indices[at] != index)
        at++;
    return at;
}

static void remove_entry(lines *all, int32_t line, int32_t at) {
    int32_t last = all->start[line] + --all->length[line];
    all->indices[at] = all->indices[last];
    if (all->values)
        all->values[at] = all->values[last];
}

/* ---- Markowitz's rule ---- */

typedef struct pivot_choice {
    int32_t row, column;
    int64_t fill; /* the most entries that it can create */
} pivot_choice;

static double least_acceptable(const lines *columns, int32_t column) {
    double largest = 0;
    const double *values = columns->values + columns->start[column];
    for (int32_t place = 0; place < columns->length[column]; place++)
        largest = MAX(largest, fabs(values[place]));
    return MAX(PIVOT_THRESHOLD * largest, SINGULAR_PIVOT);
}

static void search_column(const eliminator *self, int32_t column, pivot_choice *best) {
    const lines *columns = &self->columns;
    double least = least_acceptable(columns, column);
    int32_t length = columns->length[column];
    for (int32_t at = columns->start[column]; at < columns->start[column] + length; at++) {
        int32_t row = columns->indices[at];
        int64_t fill = (int64_t)(length - 1) * (self->rows.length[row] - 1);
        if (fill < best->fill && fabs(columns->values[at]) >= least)
            *best = (pivot_choice){row, column, fill};
    }
}

static void search_row(const eliminator *self, int32_t row, pivot_choice *best) {
    const lines *rows = &self->rows, *columns = &self->columns;
    for (int32_t at = rows->start[row]; at < rows->start[row] + rows->length[row]; at++) {
        int32_t column = rows->indices[at];
        int64_t fill = (int64_t)(rows->length[row] - 1) * (columns->length[column] - 1);
        if (fill < best->fill && fabs(columns->values[find_entry(columns, column, row)]) >=
                                     least_acceptable(columns, column))
            *best = (pivot_choice){row, column, fill};
    }
}

static pivot_choice choose_pivot(const eliminator *self) {
    pivot_choice best = {-1, -1, INT64_MAX};
    int32_t searched = 0;
    for (int32_t length = 1; length <= self->size - self->num_pivots; length++) {
        int64_t unbeatable = (int64_t)(length - 1) * (length - 1);
        for (int32_t column = self->columns.first_of_length[length]; column >= 0;
             column = self->columns.next[column]) {
            search_column(self, column, &best);
            if (best.row >= 0 && (++searched >= LINES_SEARCHED || best.fill <= unbeatable))
                return best;
        }
        for (int32_t row = self->rows.first_of_length[length]; row >= 0;
             row = self->rows.next[row]) {
            search_row(self, row, &best);
            if (best.row >= 0 && (++searched >= LINES_SEARCHED || best.fill <= unbeatable))
                return best;
        }
    }
    return best;
}

/* Subtracts `factor` times the multipliers, which are the lower steps from `first_step` on. */
static void update_column(eliminator *self, int32_t column, double factor, int32_t first_step) {
    lines *columns = &self->columns, *rows = &self->rows;
    const eliminations *lower = &self->result->lower;
    make_room(self, columns, column, lower->count - first_step);
    int32_t *indices = columns->indices + columns->start[column], length = columns->length[column];
    double *values = columns->values + columns->start[column];
    int32_t stamp = ++self->stamp;
    for (int32_t place = 0; place < length; place++) {
        values[place] -= factor * self->multipliers[indices[place]];
        self->last_seen_in[indices[place]] = stamp;
    }
    for (int32_t step = first_step; step < lower->count; step++) {
        int32_t row = lower->steps[step].target;
        if (self->last_seen_in[row] == stamp)
            continue;
        indices[length] = row;
        values[length++] = -factor * self->multipliers[row];
        make_room(self, rows, row, 1);
        rows->indices[rows->start[row] + rows->length[row]++] = column;
    }
    columns->length[column] = length;
    sp_spend(self->owner, 30 + 2 * (length + lower->count - first_step));
}

static void eliminate(eliminator *self, int32_t row, int32_t column) {
    lines *columns = &self->columns, *rows = &self->rows;
    eliminations *lower = &self->result->lower;
    int32_t first_step = lower->count, pivot_at = find_entry(columns, column, row);
    double value = columns->values[pivot_at];
    int32_t pivot = note_pivot(self, row, column, value);
    unlink_line(columns, column);
    for (int32_t place = 0; place < columns->length[column]; place++) {
        int32_t at = columns->start[column] + place, other = columns->indices[at];
        unlink_line(rows, other);
        remove_entry(rows, other, find_entry(rows, other, column));
        if (other != row && fabs(columns->values[at]) > NEGLIGIBLE) {
            self->multipliers[other] = columns->values[at] / value;
            record(self, lower, (elimination){pivot, other, self->multipliers[other]});
        }
    }
    for (int32_t place = 0; place < rows->length[row]; place++) {
        int32_t other = rows->indices[rows->start[row] + place];
        int32_t at = find_entry(columns, other, row);
        double entry = columns->values[at];
        unlink_line(columns, other);
        remove_entry(columns, other, at);
        if (fabs(entry) > NEGLIGIBLE) {
            record(self, &self->result->upper, (elimination){other, pivot, entry});
            update_column(self, other, entry, first_step);
        }
        link_line(columns, other);
    }
    for (int32_t place = 0; place < columns->length[column]; place++) {
        int32_t other = columns->indices[columns->start[column] + place];
        self->multipliers[other] = 0;
        if (other != row)
            link_line(rows, other);
    }
    sp_spend(self->owner, 200);
}

/* ---- Start and finish ---- */

static lists columns_of(eliminator *self, const model *of, const int32_t *members) {
    int32_t *starts = NEW(self->scratch, int32_t, self->size + 1);
    starts[0] = 0;
    for (int32_t column = 0; column < self->size; column++) {
        int32_t set = members[column];
        starts[column + 1] =
            starts[column] + (set < 0 ? 1 : sp_length(of->items_of, set) + sp_weights_in(of, set));
    }
    int32_t *rows = NEW(self->scratch, int32_t, starts[self->size]), filled = 0;
    for (int32_t column = 0; column < self->size; column++) {
        if (members[column] < 0) {
            rows[filled++] = ~members[column];
            continue;
        }
        FOR_EACH (item, of->items_of, members[column])
            rows[filled++] = item;
        if (of->limits.count > 0)
            FOR_EACH (limit, of->limits.of_set, members[column])
                rows[filled++] = of->num_items + limit;
    }
    return (lists){starts, rows};
}

static double *values_of(eliminator *self, const model *of, const int32_t *members, lists columns) {
    double *values = NEW(self->scratch, double, columns.starts[self->size]);
    for (int32_t at = 0; at < columns.starts[self->size]; at++)
        values[at] = 1;
    for (int32_t column = 0; column < self->size; column++) {
        int32_t set = members[column], count = set < 0 ? 0 : sp_weights_in(of, set);
        if (count > 0)
            COPY(values + columns.starts[column + 1] - count,
                 of->limits.weights + of->limits.of_set.starts[set], count);
    }
    return values;
}

static side side_of(eliminator *self, lists crossing, int32_t *pivot_of) {
    side made = {crossing, NULL, pivot_of, NEW(self->scratch, int32_t, self->size)};
    for (int32_t line = 0; line < self->size; line++) {
        made.pivot_of[line] = -1;
        made.length[line] = sp_length(crossing, line);
    }
    return made;
}

/* Gives each row without a pivot its own slack, and numbers everything by pivot. */
static void finish(eliminator *self, int32_t *members) {
    decomposition *result = self->result;
    int32_t *given = NEW_COPY(self->scratch, int32_t, members, self->size), kept = 0;
    for (int32_t line = 0; line < self->size; line++) {
        if (self->pivot_of_column[line] >= 0)
            members[self->pivot_of_column[line]] = given[line];
        if (result->position_of[line] >= 0)
            continue;
        int32_t pivot = result->position_of[line] = self->num_pivots++;
        result->item_at[pivot] = line;
        result->scales[pivot] = 1;
        members[pivot] = ~line;
    }
    for (int32_t step = 0; step < result->lower.count; step++)
        result->lower.steps[step].target = result->position_of[result->lower.steps[step].target];
    for (int32_t step = 0; step < result->upper.count; step++) {
        elimination old = result->upper.steps[step];
        int32_t source = self->pivot_of_column[old.source];
        if (source >= 0)
            result->upper.steps[kept++] =
                (elimination){source, old.target, old.factor * result->scales[source]};
    }
    result->upper.count = kept;
}

void sp_decompose(run *owner, arena *memory, const model *of, int32_t *members,
                  decomposition *result) {
    int32_t size = sp_num_rows(of);
    arena *scratch = sp_arena_open(owner);
    eliminator self = {.owner = owner,
                       .scratch = scratch,
                       .memory = memory,
                       .size = size,
                       .result = result,
                       .pivot_of_column = NEW(scratch, int32_t, size)};
    RESERVE(memory, result->item_at, size);
    RESERVE(memory, result->position_of, size);
    RESERVE(memory, result->scales, size);
    result->lower.count = result->upper.count = 0;
    side columns = side_of(&self, columns_of(&self, of, members), self.pivot_of_column);
    side rows = side_of(&self, sp_transpose(owner, scratch, columns.crossing, size, size),
                        result->position_of);
    if (of->limits.count > 0) {
        columns.values = values_of(&self, of, members, columns.crossing);
        rows.values = sp_transpose_weights(scratch, columns.crossing, columns.values, size,
                                           rows.crossing, size);
    }
    peel_singletons(&self, columns, rows, true);
    peel_singletons(&self, rows, columns, false);
    if (self.num_pivots < size) {
        self.multipliers = NEW_ZEROS(scratch, double, size);
        self.last_seen_in = NEW_ZEROS(scratch, int32_t, size);
        load_lines(&self, &self.columns, columns, rows, true);
        load_lines(&self, &self.rows, rows, columns, false);
        for (pivot_choice next; (next = choose_pivot(&self)).row >= 0;)
            eliminate(&self, next.row, next.column);
    }
    finish(&self, members);
    sp_spend(owner, 20 * (int64_t)size);
    sp_arena_close(scratch);
}
