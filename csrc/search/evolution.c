/* The kernels that found a population and evolve it. */
#include "base/invariant.h"
#include "model/cost.h"
#include "search/breeding.h"

/* A child in the making. Child k uses nest k % lag. */
typedef struct {
    _Alignas(64) int32_t *parents, *child;
    int64_t cost, visits;
    int32_t born; /* k + 1, once child k is made */
} nest;

typedef struct {
    const dl_jobs *jobs;
    const dl_breeding *how;
    population all;
    int64_t *visits;
    const uint32_t *draws;
    int32_t *stalled;
    int32_t first, end; /* the positions that are awake in a founder */
    nest *nests;
    int32_t count;                 /* of children, over all generations */
    _Alignas(64) int32_t admitted; /* children; or OVER */
    bool admitting;
    int64_t least; /* cost, when the last generation ended */
} evolution;

enum { OVER = INT32_MAX };

static descent new_walk(worker *self, const evolution *task, arena *memory) {
    descent walk = new_descent(self, task->jobs, &task->how->moves, memory);
    walk.wake = (enum dl_wake)task->how->wake;
    return walk;
}

static int found_rows(worker *self, void *shared) {
    const evolution *task = shared;
    arena memory = {0};
    descent walk = new_walk(self, task, &memory);
    size_t bytes = (size_t)walk.n * sizeof *walk.order;
    for (int64_t row; !memory.failed && next_row(self, &row);) {
        memcpy(walk.order, task->all.members + row * walk.n, bytes);
        start_descent(&walk);
        descend_within(&walk, task->first, task->end);
        memcpy(task->all.members + row * walk.n, walk.order, bytes);
        task->all.costs[row] = walk.cost;
    }
    __atomic_fetch_add(task->visits, walk.visits, __ATOMIC_RELAXED);
    return arena_release(&memory);
}

int dl_found(dl_call *call, const dl_jobs *jobs, const dl_breeding *how, int32_t first, int32_t end,
             int32_t size, int32_t *members, int64_t *costs, int64_t *visits) {
    evolution task = {
        jobs, how, .all = {.members = members, .costs = costs}, .visits = visits, .first = first, .end = end};
    return run_batch(call, size, 1000 * (int64_t)jobs->n, found_rows, &task);
}

static int64_t least_cost(const population *all) {
    int64_t least = INT64_MAX;
    for (int32_t k = 0; k < all->size; k++) least = min64(least, all->costs[k]);
    return least;
}

static const uint32_t *draws_of(const evolution *task, int64_t child) {
    return task->draws + child * draws_per_child(task->how);
}

static void prepare(evolution *task, int32_t child) {
    if (child < task->count)
        copy_parents(&task->all, draws_of(task, child), task->nests[child % task->how->lag].parents);
}

/* Admits child k, and chooses the parents of the next in its nest. Returns the new value of `admitted`. */
static int32_t admit_child(evolution *task, int32_t k) {
    const dl_breeding *how = task->how;
    const nest *home = &task->nests[k % how->lag];
    INVARIANT(home->born == k + 1);
    admit(&task->all, home->child, home->cost, how->apart);
    *task->visits += home->visits;
    prepare(task, k + how->lag);
    if ((k + 1) % how->children) return k + 1;
    int64_t before = task->least;
    task->least = least_cost(&task->all);
    INVARIANT(task->least <= before); /* the best member is never lost */
    *task->stalled = task->least < before ? 0 : *task->stalled + 1;
    return *task->stalled < how->patience ? k + 1 : OVER;
}

static bool next_is_born(const evolution *task) {
    int32_t k = __atomic_load_n(&task->admitted, __ATOMIC_SEQ_CST);
    return k != OVER && __atomic_load_n(&task->nests[k % task->how->lag].born, __ATOMIC_SEQ_CST) == k + 1;
}

/* One thread admits at a time. Another need not wait for it, because it looks again when it is done. */
static void admit_in_order(evolution *task) {
    while (next_is_born(task) && !__atomic_test_and_set(&task->admitting, __ATOMIC_SEQ_CST)) {
        while (next_is_born(task))
            __atomic_store_n(&task->admitted, admit_child(task, task->admitted), __ATOMIC_SEQ_CST);
        __atomic_clear(&task->admitting, __ATOMIC_SEQ_CST);
    }
}

/* A row is a child. It needs only the one `lag` before it to be admitted, so threads seldom wait. */
static int evolve_rows(worker *self, void *shared) {
    evolution *task = shared;
    const dl_breeding *how = task->how;
    arena memory = {0};
    descent walk = new_walk(self, task, &memory);
    for (int64_t row; !memory.failed && !walk.stopped && next_row(self, &row);) {
        await_count(self, &task->admitted, (int32_t)row + 1 - how->lag);
        if (__atomic_load_n(&task->admitted, __ATOMIC_ACQUIRE) == OVER) break;
        nest *home = &task->nests[row % how->lag];
        int64_t visits = walk.visits;
        breed(&walk, home->parents, how, draws_of(task, row), home->child);
        home->cost = walk.cost;
        INVARIANT(home->cost == order_cost(&walk.times, home->child));
        home->visits = walk.visits - visits;
        __atomic_store_n(&home->born, (int32_t)row + 1, __ATOMIC_SEQ_CST);
        admit_in_order(task);
    }
    return arena_release(&memory);
}

int dl_evolve(dl_call *call, const dl_jobs *jobs, const dl_breeding *how, int32_t size, int32_t *members,
              int64_t *costs, int64_t *visits, int32_t *stalled, int32_t generations, const uint32_t *draws) {
    if (*stalled >= how->patience) return DL_OK;
    arena memory = {0};
    evolution task = {
        .jobs = jobs,
        .how = how,
        .all = new_population(jobs->n, size, members, costs, &memory),
        .visits = visits,
        .draws = draws,
        .stalled = stalled,
        .nests = ALLOCATE(&memory, nest, how->lag),
        .count = generations * how->children,
    };
    int64_t stride = (3 * (int64_t)jobs->n / 16 + 1) * 16; /* no two nests share a cache line */
    int32_t *room = ALLOCATE(&memory, int32_t, stride * how->lag);
    if (memory.failed) return arena_release(&memory);
    task.least = least_cost(&task.all);
    for (int32_t k = 0; k < how->lag; k++) {
        task.nests[k] = (nest){.child = room + k * stride, .parents = room + k * stride + jobs->n};
        prepare(&task, k);
    }
    call->threads = (int32_t)min64(call->threads, how->lag);
    int status = run_batch(call, task.count, 200 * (int64_t)jobs->n * (how->kicks + 1), evolve_rows, &task);
    arena_release(&memory);
    return status;
}
