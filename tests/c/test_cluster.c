/* The tree on a cluster whose workers are calls on this thread, and reply in any order. */
#include "base/cluster.h"
#include "base/numbers.h"
#include "support.h"

enum { MOST_WORKERS = 4, MOST_TASKS = 2 * MOST_WORKERS };

static sample drawn;

typedef struct message {
    uint8_t *bytes;
    int64_t size;
} message;

typedef struct test_bed {
    sp_cluster cluster;
    message replies[MOST_TASKS], given;
    int32_t num_replies;
    int32_t calls_to_failure, replies_to_damage; /* each counts down, and acts at 0 */
    bool damages_tasks, has_complaint;
} test_bed;

/* Changes a few bytes, and then makes the checksum fit, so that the checks behind it are tried. */
static void damage(message *target) {
    int32_t size = draw(0, 5) ? (int32_t)target->size - 8 : draw(1, (int32_t)target->size - 8);
    for (int32_t left = draw(1, 3); left > 0; left--)
        target->bytes[draw(0, draw(0, 3) ? size - 1 : MIN(size - 1, 99))] = (uint8_t)draw(0, 255);
    uint64_t sum = (uint64_t)size;
    for (int32_t at = 0; at < size; at += 8) {
        uint64_t word = 0;
        for (int32_t byte = 0; byte < MIN(8, size - at); byte++)
            word |= (uint64_t)target->bytes[at + byte] << 8 * byte;
        sum = sp_hash(sum ^ word);
    }
    for (int32_t byte = 0; byte < 8; byte++)
        target->bytes[size + byte] = (uint8_t)(sum >> 8 * byte);
    target->size = size + 8;
}

static void run_damaged(sp_bytes task) {
    message copy = {memcpy(malloc((size_t)task.size), task.start, (size_t)task.size), task.size};
    message reply;
    damage(&copy);
    setpart_code code =
        sp_run_task((sp_bytes){copy.bytes, copy.size}, &reply.bytes, &reply.size, NULL);
    CHECK(reply.bytes ? code == SETPART_OK : code == SETPART_ERROR_ARGUMENT);
    free(copy.bytes);
    free(reply.bytes);
}

static bool submit(void *user, sp_bytes task) {
    test_bed *self = user;
    if (--self->calls_to_failure == 0)
        return false;
    CHECK(self->num_replies < 2 * self->cluster.num_workers);
    message *reply = &self->replies[self->num_replies++], again;
    CHECK(sp_run_task(task, &reply->bytes, &reply->size, NULL) == SETPART_OK);
    if (draw(0, 9) == 0) {
        CHECK(sp_run_task(task, &again.bytes, &again.size, NULL) == SETPART_OK);
        CHECK(again.size == reply->size && !memcmp(again.bytes, reply->bytes, (size_t)again.size));
        free(again.bytes);
    }
    for (int32_t left = self->damages_tasks ? 10 : 0; left > 0; left--)
        run_damaged(task);
    if (--self->replies_to_damage == 0)
        damage(reply);
    return true;
}

static bool receive(void *user, double seconds, sp_bytes *reply) {
    test_bed *self = user;
    CHECK(self->num_replies > 0 && seconds >= 0);
    if (--self->calls_to_failure == 0)
        return false;
    if (draw(0, 2) == 0)
        return true;
    message *chosen = &self->replies[draw(0, self->num_replies - 1)];
    free(self->given.bytes);
    self->given = *chosen;
    *chosen = self->replies[--self->num_replies];
    *reply = (sp_bytes){self->given.bytes, self->given.size};
    return true;
}

static void abandon(void *user, const char *complaint) {
    test_bed *self = user;
    while (self->num_replies > 0)
        free(self->replies[--self->num_replies].bytes);
    free(self->given.bytes);
    self->given.bytes = NULL;
    self->has_complaint |= complaint != NULL;
}

static sp_switches open_bed(test_bed *bed, setpart_options *options) {
    *bed = (test_bed){.cluster = {draw(1, MOST_WORKERS), bed, submit, receive, abandon}};
    sp_switches switches = draw_sharing_switches();
    switches.cluster = &bed->cluster;
    options->threads = 2;
    return switches;
}

static double worst_objective(const setpart_result *result, const setpart_summary *summary) {
    const int64_t *selected;
    int64_t size;
    double objective;
    CHECK(setpart_result_solution(result, summary->num_solutions - 1, &selected, &size, &objective,
                                  NULL) == SETPART_OK);
    return objective;
}

void test_cluster(void) {
    draw_hard_sample(&drawn, draw(12, 20), draw(50, 100));
    if (draw(0, 1))
        add_rules(&drawn, 3);
    setpart_options alone = SETPART_OPTIONS_INIT;
    alone.num_solutions = draw(0, 3) ? 1 : 3;
    setpart_summary whole, part;
    setpart_result *reference = solve_sample(&drawn, &alone, NULL, &whole);
    CHECK(whole.status == SETPART_OPTIMAL ||
          (drawn.data.max_uses && whole.status == SETPART_INFEASIBLE));
    for (int32_t ending = 0; ending < 7; ending++) {
        test_bed bed;
        double objective;
        setpart_options options = alone;
        sp_switches switches = open_bed(&bed, &options);
        setpart_result_solution(reference, 0, &switches.witness, &switches.num_witness, &objective,
                                NULL);
        setpart_result_uses(reference, 0, &switches.witness_uses, NULL);
        options.node_limit = ending == 2 ? draw(1, 40) : options.node_limit;
        options.memory_limit = ending == 3 ? draw(100000, 300000) : options.memory_limit;
        options.gap = ending == 4 ? 0.02 : 0;
        switches.stop_at_point = ending == 5 ? draw(1, 20000) : 0;
        bed.calls_to_failure = ending == 6 ? draw(1, 20) : 0;
        setpart_result *result = solve_sample(&drawn, &options, &switches, &part);
        CHECK(bed.num_replies == 0 && !bed.has_complaint && part.nodes <= options.node_limit);
        CHECK(ending > 1 || part.status == whole.status);
        CHECK(ending > 1 || whole.status == SETPART_INFEASIBLE ||
              is_close(&drawn, worst_objective(result, &part), worst_objective(reference, &whole)));
        check_partial(&drawn, &part, &whole);
        setpart_result_free(result);
    }
    setpart_result_free(reference);
    setpart_problem_free(drawn.problem);
}

/* Damage that keeps the checksum may change the answer, but no memory may be misused. */
void test_damaged_messages(void) {
    draw_hard_sample(&drawn, draw(12, 20), draw(50, 80));
    if (draw(0, 1))
        add_rules(&drawn, 3);
    for (int32_t round = 0; round < 6; round++) {
        test_bed bed;
        setpart_options options = SETPART_OPTIONS_INIT;
        sp_switches switches = open_bed(&bed, &options);
        options.node_limit = 100;
        bed.damages_tasks = round == 0;
        bed.replies_to_damage = draw(1, 3);
        setpart_result *result;
        setpart_summary summary = {.size = sizeof summary};
        setpart_code code =
            sp_solve_with_switches(drawn.problem, &options, &switches, &result, NULL);
        CHECK(result ? code == SETPART_OK : code == SETPART_ERROR_INTERNAL);
        if (result && bed.has_complaint) {
            setpart_result_summary(result, &summary, NULL);
            CHECK(summary.status == SETPART_CANCELLED || summary.status == SETPART_OPTIMAL);
        }
        setpart_result_free(result);
    }
    setpart_problem_free(drawn.problem);
}
