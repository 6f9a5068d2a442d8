/* Half a sum of rows, rounded down (Caprara and Fischetti). With each set measured from its nearer
 * end, the sum's end must be odd. The cut is then broken if the rows' slacks, and the distances of
 * the sets with odd weights, come to less than 1. Elimination modulo 2 looks for such sums (Koster,
 * Zymolka and Kutschka). On a graph they are odd cycles, of clashes or of covering rows alike. */
#include "cuts/separators.h"

/* A sum that costs more gives too shallow a cut. Each of its rows and sets adds a little, so that
 * short ones come first. */
#define DEAREST_SUM 0.9
#define PRICE_OF_TERM 2e-3
/* The elimination is dense, which limits its size. */
#define MOST_ROWS 2000
#define MOST_SETS 2000

typedef struct halver {
    rounder *with;
    run *owner;
    arena *memory;
    int32_t *column_of; /* by set: its column plus 1, or 0 if it is at an end */
    int32_t num_sets, num_rows;
    multiple *rows;
    /* Each sum has a bit for each set, furthest from its end first, and then for each row. */
    double *prices; /* by bit */
    uint32_t *sums;
    bool *is_odd;
    int32_t width;
} halver;

static void number_sets(halver *self) {
    const domain *within = self->with->found->within;
    const double *levels = self->with->found->levels;
    ranked *by_distance = NEW(self->memory, ranked, within->num_live);
    for (int32_t place = 0; place < within->num_live; place++) {
        int32_t set = within->live[place];
        double distance = fabs(levels[set] - sp_nearer_end(sp_span(within, set), levels[set]).end);
        by_distance[self->num_sets] = (ranked){-MIN(distance, 1), set};
        self->num_sets += distance > WHOLE_TOLERANCE;
    }
    sp_spend(self->owner, 4 * (int64_t)within->num_live);
    sp_sort(self->owner, by_distance, self->num_sets);
    self->prices = NEW(self->memory, double, self->num_sets + MOST_ROWS);
    for (int32_t column = 0; column < self->num_sets; column++) {
        self->column_of[by_distance[column].index] = column + 1;
        self->prices[column] = -by_distance[column].key;
    }
}

static bool is_odd(double whole) {
    return 2 * floor(whole / 2) != whole;
}

/* A hash of the sets with odd weights, or 0 if there is none. */
static uint64_t odd_part(const halver *self, int32_t row) {
    uint64_t hash = 0;
    FOR_EACH_TERM (part, self->with->used, row)
        if (self->column_of[part->set] && is_odd(part->weight))
            hash += sp_hash((uint64_t)part->set + 1);
    return hash;
}

/* Least slack first. Of rows that agree in their odd sets and their slack, one stands for all. */
static int32_t choose_rows(halver *self, ranked *by_slack) {
    const model *of = self->with->model;
    int32_t count = 0, kept = 0;
    for (int32_t row = 0; row < sp_num_rows(of); row++) {
        if (self->with->used.starts[row] == self->with->used.starts[row + 1] ||
            (row >= of->num_items && !of->limits.list[row - of->num_items].is_whole))
            continue;
        double slack = fabs(self->with->totals[row] - sp_anchor_of_row(self->with, row).end);
        uint64_t hash = slack < DEAREST_SUM ? odd_part(self, row) : 0;
        by_slack[count] = (ranked){round(1e3 * slack) + sp_hash_fraction(hash), row};
        count += hash != 0;
    }
    sp_spend(self->owner,
             8 * ((int64_t)sp_num_rows(of) + self->with->used.starts[sp_num_rows(of)]));
    sp_sort(self->owner, by_slack, count);
    for (int32_t place = 0; place < count && kept < MOST_ROWS; place++)
        if (kept == 0 || by_slack[place].key != by_slack[kept - 1].key)
            by_slack[kept++] = by_slack[place];
    return kept;
}

static void load_row(halver *self, int32_t number, int32_t row) {
    const cut_list *found = self->with->found;
    uint32_t *sum = self->sums + (int64_t)number * self->width;
    anchor from = sp_anchor_of_row(self->with, row);
    self->rows[number] = (multiple){row, -from.direction};
    self->prices[self->num_sets + number] = fabs(self->with->totals[row] - from.end);
    sp_set_bit(sum, self->num_sets + number);
    self->is_odd[number] = is_odd(from.end);
    FOR_EACH_TERM (part, self->with->used, row) {
        if (!is_odd(part->weight))
            continue;
        span uses = sp_span(found->within, part->set);
        self->is_odd[number] ^= is_odd(sp_nearer_end(uses, found->levels[part->set]).end);
        if (self->column_of[part->set])
            sp_set_bit(sum, self->column_of[part->set] - 1);
    }
}

/* Stops counting once it is too dear. */
static double price_of(const halver *self, const uint32_t *sum) {
    double price = 0;
    for (int32_t word = 0; word < self->width && price < DEAREST_SUM; word++)
        for (uint32_t rest = sum[word]; rest; rest &= rest - 1)
            price += self->prices[32 * word + sp_lowest_bit(rest)] + PRICE_OF_TERM;
    return price;
}

/* The cheapest form that each sum has taken. A cut often lies within a later one that is worse. */
typedef struct records {
    ranked *by_price;
    uint32_t *sums;
} records;

static void note_sum(const halver *self, records best, int32_t number) {
    const uint32_t *sum = self->sums + (int64_t)number * self->width;
    double price = self->is_odd[number] ? price_of(self, sum) : 1;
    if (price >= best.by_price[number].key)
        return;
    best.by_price[number].key = price;
    COPY(best.sums + (int64_t)number * self->width, sum, self->width);
}

static void eliminate(halver *self, records best, int32_t column, bool *is_pivot) {
    int32_t pivot = 0, width = self->width;
    int64_t work = 2 * (int64_t)self->num_rows;
    while (pivot < self->num_rows &&
           (is_pivot[pivot] || !sp_has_bit(self->sums + (int64_t)pivot * width, column)))
        pivot++;
    for (int32_t number = pivot + 1; number < self->num_rows; number++) {
        uint32_t *sum = self->sums + (int64_t)number * width;
        if (is_pivot[number] || !sp_has_bit(sum, column))
            continue;
        for (int32_t word = 0; word < width; word++)
            sum[word] ^= self->sums[(int64_t)pivot * width + word];
        self->is_odd[number] ^= self->is_odd[pivot];
        note_sum(self, best, number);
        work += 20 + width;
    }
    is_pivot[pivot] = true;
    sp_spend(self->owner, work);
}

static void propose(halver *self, const uint32_t *sum, multiple *taken) {
    int32_t count = 0;
    for (int32_t number = 0; number < self->num_rows; number++)
        if (sp_has_bit(sum, self->num_sets + number))
            taken[count++] = self->rows[number];
    sp_spend(self->owner, self->num_rows);
    sp_propose_rounding(self->with, taken, count, 2);
}

void sp_find_half_cuts(rounder *with, int32_t most) {
    arena *memory = sp_arena_open(with->found->owner);
    halver self = {.with = with,
                   .owner = with->found->owner,
                   .memory = memory,
                   .column_of = NEW_ZEROS(memory, int32_t, with->model->num_sets)};
    number_sets(&self);
    ranked *order = NEW(memory, ranked, sp_num_rows(with->model));
    int32_t count = self.num_rows = self.num_sets <= MOST_SETS ? choose_rows(&self, order) : 0;
    self.width = sp_words_for(self.num_sets + count);
    self.rows = NEW(memory, multiple, count);
    self.sums = NEW_ZEROS(memory, uint32_t, (int64_t)count *self.width);
    self.is_odd = NEW(memory, bool, count);
    records best = {order, NEW(memory, uint32_t, (int64_t)count *self.width)};
    for (int32_t number = 0; number < count; number++) {
        load_row(&self, number, order[number].index);
        order[number] = (ranked){DEAREST_SUM, number};
        note_sum(&self, best, number);
    }
    bool *is_pivot = NEW_ZEROS(memory, bool, count + 1);
    for (int32_t column = 0; column < self.num_sets && count > 0; column++)
        eliminate(&self, best, column, is_pivot);
    sp_sort(self.owner, order, count);
    multiple *taken = NEW(memory, multiple, count);
    for (int32_t place = 0; place < MIN(count, most) && order[place].key < DEAREST_SUM; place++)
        propose(&self, best.sums + (int64_t)order[place].index * self.width, taken);
    sp_arena_close(memory);
}
