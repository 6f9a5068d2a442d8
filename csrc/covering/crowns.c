/* A crown is an independent set of vertices that are in pairs only, and that can pay for all their
 * neighbours, each out of its own weight. A solution that leaves some of the neighbours out has all
 * who pay for them, so it does as well to take every neighbour instead. The payments are a flow in
 * integers, and a largest one shows all that the LP would fix (Nemhauser and Trotter).
 *
 * Each crown is checked by itself, so a flow that was cut short only finds fewer. */
#include "covering/rules.h"

/* Payers with nothing to spare may yet be in a crown, as in a bipartite graph. Failing to find one
 * from them may cost this much for each arc. */
#define TRYING_WORK_PER_ARC 3
#define NO_ARC (-1)

/* An arc leads from a vertex that is in pairs only to one of its neighbours. */
typedef struct payments {
    hypergraph *graph;
    lists arcs_from, arcs_to; /* the first has the payees as its entries, and the second the arcs */
    int32_t *payer_of;        /* by arc */
    int64_t *paid;            /* by arc */
    int64_t *spare, *owed;    /* by vertex, as a payer and as a payee */
    /* The search: by vertex, the arc by which it was reached as a payer and as a payee. */
    int32_t *payer_arc, *payee_arc;
    int64_t *payer_turn, *payee_turn, turn;
    int32_t *payers, num_payers, *payees, num_payees;
} payments;

static bool is_in_pairs_only(const hypergraph *graph, int32_t vertex) {
    members edges = graph->edges_of[vertex];
    int32_t place = 0;
    while (place < edges.count && graph->vertices_of[edges.entries[place]].count == 2)
        place++;
    sp_spend(graph->owner, 4 + 3 * (int64_t)place);
    return place == edges.count;
}

static int32_t list_arcs(payments *self, arena *memory) {
    const hypergraph *graph = self->graph;
    int32_t *starts = NEW_ZEROS(memory, int32_t, (int64_t)graph->num_vertices + 1);
    for (int32_t vertex = 0; vertex < graph->num_vertices; vertex++)
        starts[vertex + 1] =
            starts[vertex] + is_in_pairs_only(graph, vertex) * graph->edges_of[vertex].count;
    int32_t count = starts[graph->num_vertices], *payees = NEW(memory, int32_t, count);
    int32_t *each = NEW_ZEROS(memory, int32_t, (int64_t)count + 1);
    self->payer_of = NEW(memory, int32_t, count);
    for (int32_t vertex = 0; vertex < graph->num_vertices; vertex++) {
        for (int32_t arc = starts[vertex]; arc < starts[vertex + 1]; arc++) {
            int32_t edge = graph->edges_of[vertex].entries[arc - starts[vertex]];
            payees[arc] = sp_partner(graph, edge, vertex);
            self->payer_of[arc] = vertex;
            each[arc + 1] = arc + 1;
        }
    }
    self->arcs_from = (lists){starts, payees};
    self->arcs_to =
        sp_transpose(graph->owner, memory, (lists){each, payees}, count, graph->num_vertices);
    return count;
}

static void begin_search(payments *self) {
    self->turn++;
    self->num_payers = self->num_payees = 0;
}

static void reach_payer(payments *self, int32_t payer, int32_t arc) {
    if (self->payer_turn[payer] == self->turn)
        return;
    self->payer_turn[payer] = self->turn;
    self->payer_arc[payer] = arc;
    self->payers[self->num_payers++] = payer;
}

/* Those who pay it now could spend that elsewhere. */
static void reach_payee(payments *self, int32_t payee, int32_t arc) {
    self->payee_turn[payee] = self->turn;
    self->payee_arc[payee] = arc;
    self->payees[self->num_payees++] = payee;
    FOR_EACH (other, self->arcs_to, payee)
        if (self->paid[other] > 0)
            reach_payer(self, self->payer_of[other], other);
    self->graph->owner->work += 8 + 2 * sp_length(self->arcs_to, payee);
}

static int32_t arc_before(const payments *self, int32_t given_up) {
    return self->payee_arc[self->arcs_from.entries[given_up]];
}

/* Pays what it can by this arc, along the way that the search reached its payer. */
static bool pay(payments *self, int32_t last) {
    int32_t payee = self->arcs_from.entries[last], payer = self->payer_of[last];
    int64_t amount = self->owed[payee];
    for (int32_t arc; amount > 0 && (arc = self->payer_arc[payer]) != NO_ARC;) {
        amount = MIN(amount, self->paid[arc]);
        payer = self->payer_of[arc_before(self, arc)];
        self->graph->owner->work += 10;
    }
    if ((amount = MIN(amount, self->spare[payer])) == 0)
        return false;
    self->owed[payee] -= amount;
    self->spare[payer] -= amount;
    self->paid[last] += amount;
    for (int32_t arc; (arc = self->payer_arc[self->payer_of[last]]) != NO_ARC;) {
        self->paid[arc] -= amount;
        self->paid[last = arc_before(self, arc)] += amount;
    }
    return true;
}

/* One search by breadth from all who have something to spare. Returns whether anything was paid. */
static bool pay_more(payments *self) {
    bool has_paid = false;
    begin_search(self);
    for (int32_t vertex = 0; vertex < self->graph->num_vertices; vertex++)
        if (self->spare[vertex] > 0 && sp_length(self->arcs_from, vertex) > 0)
            reach_payer(self, vertex, NO_ARC);
    sp_spend(self->graph->owner, self->graph->num_vertices);
    for (int32_t next = 0; next < self->num_payers; next++) {
        int32_t payer = self->payers[next], arc = self->arcs_from.starts[payer];
        for (; arc < self->arcs_from.starts[payer + 1]; arc++) {
            int32_t payee = self->arcs_from.entries[arc];
            if (self->owed[payee] > 0)
                has_paid |= pay(self, arc);
            else if (self->payee_turn[payee] != self->turn)
                reach_payee(self, payee, arc);
        }
        sp_spend(self->graph->owner, 8 + 3 * (int64_t)sp_length(self->arcs_from, payer));
    }
    return has_paid;
}

static bool is_gone(const payments *self, int32_t vertex) {
    return self->graph->edges_of[vertex].count == 0;
}

/* Gathers the vertex's neighbours, all who pay them, their neighbours, and so on. Returns whether
 * the payers are a crown. */
static bool gather_crown(payments *self, int32_t vertex) {
    begin_search(self);
    reach_payer(self, vertex, NO_ARC);
    for (int32_t next = 0; next < self->num_payers; next++) {
        int32_t payer = self->payers[next];
        sp_spend(self->graph->owner, 8 + 3 * (int64_t)sp_length(self->arcs_from, payer));
        if (is_gone(self, payer))
            return false;
        FOR_EACH (payee, self->arcs_from, payer) {
            if (is_gone(self, payee))
                continue;
            if (self->owed[payee] > 0 || self->payer_turn[payee] == self->turn)
                return false;
            if (self->payee_turn[payee] != self->turn)
                reach_payee(self, payee, NO_ARC);
        }
    }
    return true;
}

static void take_crowns(payments *self, bool has_spare, int64_t most_wasted) {
    hypergraph *graph = self->graph;
    for (int32_t vertex = 0; vertex < graph->num_vertices && most_wasted >= 0; vertex++) {
        int64_t started = graph->owner->work;
        if (sp_length(self->arcs_from, vertex) == 0 || is_gone(self, vertex) ||
            (self->spare[vertex] > 0) != has_spare)
            continue;
        if (gather_crown(self, vertex))
            for (int32_t place = 0; place < self->num_payees; place++)
                sp_take_vertex(graph, self->payees[place]);
        else
            most_wasted -= graph->owner->work - started;
    }
}

void sp_take_crowns(hypergraph *graph, int64_t deadline) {
    arena *memory = sp_arena_open(graph->owner);
    int32_t size = graph->num_vertices;
    payments self = {.graph = graph,
                     .spare = NEW_COPY(memory, int64_t, graph->weights, size),
                     .owed = NEW_COPY(memory, int64_t, graph->weights, size),
                     .payer_arc = NEW(memory, int32_t, size),
                     .payee_arc = NEW(memory, int32_t, size),
                     .payer_turn = NEW_ZEROS(memory, int64_t, size),
                     .payee_turn = NEW_ZEROS(memory, int64_t, size),
                     .payers = NEW(memory, int32_t, size),
                     .payees = NEW(memory, int32_t, size)};
    int32_t num_arcs = list_arcs(&self, memory);
    self.paid = NEW_ZEROS(memory, int64_t, num_arcs);
    while (graph->owner->work < deadline && pay_more(&self))
        continue;
    take_crowns(&self, true, TRYING_WORK_PER_ARC * (int64_t)num_arcs);
    take_crowns(&self, false, TRYING_WORK_PER_ARC * (int64_t)num_arcs);
    sp_arena_close(memory);
}
