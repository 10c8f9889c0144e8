#include "bounds/network.h"

#include <stdlib.h>

#include "base/arena.h"

/* Both orders are total, since each C library's qsort leaves ties in its own way. */
static int by_group_then_length(const void *left, const void *right) {
    const member *a = left, *b = right;
    if (a->group != b->group) return a->group - b->group;
    return a->length != b->length ? a->length - b->length : a->job - b->job;
}

static int by_shortest(const void *left, const void *right) {
    const group_entry *a = left, *b = right;
    return a->shortest != b->shortest ? a->shortest - b->shortest : a->index - b->index;
}

static void list_members(path_tables *tables, int32_t n) {
    const dl_network *network = tables->network;
    int32_t count = 0;
    for (int32_t job = 0; job < n; job++)
        if (network->length[job] > 0)
            tables->members[count++] =
                (member){network->cost + (int64_t)job * network->steps, job, network->group[job],
                         network->length[job], tables->prices[job]};
    qsort(tables->members, (size_t)count, sizeof(member), by_group_then_length);
    for (int32_t group = 0, k = 0; group < network->groups; group++) {
        bool empty = k == count || tables->members[k].group != group;
        tables->groups[group] = (group_entry){group, empty ? INT32_MAX : tables->members[k].length};
        while (k < count && tables->members[k].group == group) k++;
        tables->first_member[group + 1] = k;
    }
    qsort(tables->groups, (size_t)network->groups, sizeof(group_entry), by_shortest);
}

/* Past the last step, a path runs each job whose refund is more than its cost. */
static void fill_beyond(const path_tables *tables, int32_t n) {
    const dl_network *network = tables->network;
    int32_t gain = 0;
    for (int32_t job = 0; job < n; job++)
        gain += (int32_t)min64(network->beyond[job] - tables->prices[job], 0);
    for (int32_t group = 0; group < network->groups; group++) {
        int32_t *ready = table_row(tables, tables->ready, group),
                *rest = table_row(tables, tables->rest, group);
        for (int32_t step = network->steps; step < network->stride; step++) ready[step] = rest[step] = gain;
    }
}

/* The first job of a group that a cheapest path can start in this step; or NO_JOB, to wait. */
static int32_t next_job(const path_tables *tables, int32_t group, int32_t step) {
    const int32_t *rest = table_row(tables, tables->rest, group) + step;
    int32_t cheapest = table_row(tables, tables->ready, group)[step], first = NO_JOB;
    for (int32_t k = tables->first_member[group]; k < tables->first_member[group + 1]; k++) {
        member each = tables->members[k];
        if (each.cost[step] - each.price + rest[each.length] == cheapest &&
            (first == NO_JOB || each.job < first))
            first = each.job;
    }
    return first;
}

static void count_visits(const path_tables *tables, int32_t n, choice at, int32_t *visits) {
    const dl_network *network = tables->network;
    while (at.step < network->steps) {
        if (at.group == NO_GROUP) return;
        int32_t job = next_job(tables, at.group, at.step);
        if (job == NO_JOB) {
            at.step++;
            continue;
        }
        visits[job]++;
        at.step += network->length[job];
        if (at.step < network->steps) at = next_setup(tables, at.group, at.step);
    }
    for (int32_t job = 0; job < n; job++) visits[job] += network->beyond[job] < tables->prices[job];
}

int dl_cheapest_path(dl_call *call, const dl_jobs *jobs, const dl_network *network, const int32_t *prices,
                     int32_t *ready, int32_t *rest, int32_t *visits, dl_path *path) {
    arena memory = {0};
    path_tables tables = {
        .network = network,
        .prices = prices,
        .first_member = ALLOCATE(&memory, int32_t, network->groups + 1),
        .members = ALLOCATE(&memory, member, jobs->n),
        .groups = ALLOCATE(&memory, group_entry, network->groups),
        .ready = ready,
        .rest = rest,
    };
    if (memory.failed) return arena_release(&memory);
    list_members(&tables, jobs->n);
    fill_beyond(&tables, jobs->n);
    CHOOSE_BUILD(call, sweep_tables_32)(&tables);
    choice first = next_setup(&tables, network->groups, 0);
    count_visits(&tables, jobs->n, first, visits);
    path->value = first.cost;
    for (int32_t job = 0; job < jobs->n; job++) path->value += prices[job];
    path->bound = unscaled(network, path->value);
    return arena_release(&memory);
}
