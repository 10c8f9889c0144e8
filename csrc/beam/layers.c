#include "beam/layers.h"

#include "base/invariant.h"

enum { NONE = -1 };

static int32_t left_before(const uint64_t *left, int32_t job) {
    int32_t word = job >> 6;
    uint64_t bits = left[word] & ~(UINT64_MAX << (job & 63));
    while (!bits && word) bits = left[--word];
    return bits ? 64 * word + 63 - __builtin_clzll(bits) : NONE;
}

/* `job` may be -1. A row of bits has room for one job more than there are. */
static int32_t left_after(const uint64_t *left, int32_t words, int32_t job) {
    int32_t word = (job + 1) >> 6;
    uint64_t bits = left[word] & UINT64_MAX << ((job + 1) & 63);
    while (!bits && ++word < words) bits = left[word];
    return bits ? 64 * word + __builtin_ctzll(bits) : NONE;
}

static float loyal_link(const beam *self, int32_t from, int32_t to) {
    return from == NONE || to == NONE ? 0 : self->outlook->loyalty[to] * self->setups[from][to];
}

static float bias_between(const beam *self, int32_t before, int32_t job, int32_t after) {
    return loyal_link(self, before, after) - loyal_link(self, before, job) - loyal_link(self, job, after);
}

static bool must_wait(const beam *self, const uint64_t *left, int32_t job) {
    const dl_jobs *jobs = self->jobs;
    if (job >= self->stretch->movable) return self->depth < self->stretch->movable;
    if (!self->place) return false;
    int32_t own = self->stretch->members[job];
    for (int32_t arc = jobs->first_predecessor[own]; arc < jobs->first_predecessor[own + 1]; arc++) {
        int32_t before = self->place[jobs->predecessors[arc]];
        if (before != NONE && is_left(left, before)) return true;
    }
    return false;
}

static void free_if_ready(const beam *self, const uint64_t *left, float *biases, int32_t job) {
    if (!must_wait(self, left, job))
        biases[job] = bias_between(self, left_before(left, job), job, left_after(left, self->words, job));
}

static void mark_as_run(const beam *self, uint64_t *left, float *biases, int32_t job) {
    const dl_jobs *jobs = self->jobs;
    const dl_stretch *stretch = self->stretch;
    int32_t before = left_before(left, job), after = left_after(left, self->words, job);
    left[job >> 6] ^= (uint64_t)1 << (job & 63);
    biases[job] = HAS_RUN;
    if (before != NONE && biases[before] != MUST_WAIT)
        biases[before] = bias_between(self, left_before(left, before), before, after);
    if (after != NONE && biases[after] != MUST_WAIT)
        biases[after] = bias_between(self, before, after, left_after(left, self->words, after));
    if (self->depth == stretch->movable && self->depth < stretch->count)
        free_if_ready(self, left, biases, stretch->movable);
    if (!self->place) return;
    int32_t own = stretch->members[job];
    for (int32_t arc = jobs->first_successor[own]; arc < jobs->first_successor[own + 1]; arc++)
        if (self->place[jobs->successors[arc]] != NONE)
            free_if_ready(self, left, biases, self->place[jobs->successors[arc]]);
}

/* Says whether a plan ends sooner, by the margin, than all the better ones with its key. */
static bool is_new(beam *self, uint64_t key, float time) {
    sighting *found = &self->seen[key >> 32 & self->seen_mask];
    while (found->depth == self->depth && found->key != key)
        found = &self->seen[(uint64_t)(found - self->seen + 1) & self->seen_mask];
    float soonest = found->depth == self->depth ? found->time : __builtin_inff();
    *found = (sighting){key, time < soonest ? time : soonest, self->depth};
    return time + self->how->margin < soonest;
}

static void take_offer(beam *self, uint32_t code) {
    const dl_stretch *stretch = self->stretch;
    int64_t rank = code >> self->job_bits, row = self->next.count, stride = stretch->stride;
    int32_t job = (int32_t)(code & ((1u << self->job_bits) - 1)), first = self->now.first;
    partial plan = self->now.plans[rank];
    float setup = self->setups[plan.last][job], start = plan.time + setup;
    start = start > stretch->release[job] ? start : stretch->release[job];
    plan.time = start + stretch->processing[job];
    plan.mark += self->how->marks[job];
    if (!is_new(self, plan.mark + self->how->last_marks[job], plan.time)) return;

    float *biases = self->next.biases + row * stride;
    uint64_t *left = self->next.left + row * self->words;
    memcpy(biases + first, self->now.biases + rank * stride + first,
           (size_t)(stride - first) * sizeof *biases);
    for (int32_t word = 0; word < self->words; word++) left[word] = self->now.left[rank * self->words + word];
    INVARIANT(is_left(left, job) && biases[job] < MUST_WAIT);
    float lateness = start - stretch->due[job];
    float late = lateness * stretch->weight[job], early = -lateness * stretch->earliness_weight[job];
    plan.paid = plan.paid - self->now.plans[0].paid + (late > early ? late : early) +
                stretch->setup_weight * setup + biases[job] + fine_for(self, start - stretch->deadline[job]);
    plan.last = job;
    mark_as_run(self, left, biases, job);
    const int32_t *by_deadline = self->how->by_deadline;
    while (by_deadline[plan.most_urgent] != NONE && !is_left(left, by_deadline[plan.most_urgent]))
        plan.most_urgent++;
    int32_t first_left = left_after(left, self->words, first - 1);
    if (first_left != NONE && first_left < self->next.first) self->next.first = first_left & -16;
    self->codes[(int64_t)(self->depth - 1) * self->most_plans + row] = code;
    self->next.plans[self->next.count++] = plan;
}

void take_offers(beam *self) {
    self->depth++;
    self->next.count = 0;
    self->next.first = self->stretch->stride;
    for (int32_t k = 0; k < self->offers.count && self->next.count < self->most_plans; k++)
        take_offer(self, (uint32_t)self->offers.offers[k]);
    layer made = self->next;
    self->next = self->now, self->now = made;
}

void trace_back(const beam *self, int32_t *order) {
    const partial *plans = self->now.plans;
    float rate = self->stretch->tail_weight;
    uint32_t rank = 0;
    for (int32_t k = 1; k < self->now.count; k++)
        if (plans[k].paid + rate * plans[k].time < plans[rank].paid + rate * plans[rank].time)
            rank = (uint32_t)k;
    for (int64_t depth = self->depth - 1; depth >= 0; depth--) {
        uint32_t code = self->codes[depth * self->most_plans + rank];
        order[depth] = (int32_t)(code & ((1u << self->job_bits) - 1));
        rank = code >> self->job_bits;
    }
}

/* The jobs of one family share a row. */
static float **new_setups(const dl_jobs *jobs, const dl_stretch *stretch, arena *memory) {
    float **setups = ALLOCATE(memory, float *, stretch->count + 1);
    float **by_family = ALLOCATE(memory, float *, jobs->families);
    float *room = ALLOCATE(memory, float, (min64(jobs->families, stretch->count) + 1) * stretch->stride);
    if (memory->failed) return NULL;
    *setups++ = memcpy(room, stretch->first_setup, (size_t)stretch->stride * sizeof *room);
    for (int32_t from = 0; from < stretch->count; from++) {
        int64_t family = jobs->family[stretch->members[from]];
        if (!by_family[family]) {
            const int64_t *row = jobs->setup + family * jobs->families;
            by_family[family] = room += stretch->stride;
            for (int32_t to = 0; to < stretch->count; to++)
                room[to] = (float)row[jobs->family[stretch->members[to]]] * stretch->per_unit;
        }
        setups[from] = by_family[family];
    }
    return setups;
}

static layer new_layer(const beam *self, arena *memory) {
    return (layer){
        .plans = ALLOCATE(memory, partial, self->most_plans),
        .biases = ALLOCATE(memory, float, (int64_t)self->most_plans * self->stretch->stride),
        .left = ALLOCATE(memory, uint64_t, (int64_t)self->most_plans * self->words),
    };
}

static void start_empty(beam *self) {
    int32_t count = self->stretch->count;
    if (self->place) memset(self->place, NONE, (size_t)self->jobs->n * sizeof *self->place);
    for (int32_t job = 0; job < count && self->place; job++) self->place[self->stretch->members[job]] = job;
    for (int32_t job = 0; job < count; job++) self->now.left[job >> 6] |= (uint64_t)1 << (job & 63);
    for (int32_t job = 0; job < self->stretch->stride; job++)
        self->now.biases[job] = job < count ? MUST_WAIT : HAS_RUN;
    for (int32_t job = 0; job < count; job++) free_if_ready(self, self->now.left, self->now.biases, job);
    self->now.plans[self->now.count++] = (partial){.last = NONE};
    for (int32_t job = 0; job < count; job++)
        if (self->stretch->shortest[job] > self->longest) self->longest = self->stretch->shortest[job];
}

beam new_beam(const dl_jobs *jobs, const dl_stretch *stretch, const dl_outlook *outlook, const dl_beam *how,
              arena *memory) {
    beam self = {
        .jobs = jobs,
        .stretch = stretch,
        .outlook = outlook,
        .how = how,
        .words = stretch->count / 64 + 1,
        .most_plans = how->width,
        .job_bits = 32 - __builtin_clz((uint32_t)stretch->count),
        .place = jobs->has_precedence ? ALLOCATE(memory, int32_t, jobs->n) : NULL,
        .setups = new_setups(jobs, stretch, memory),
        .offers = new_ranking(2 * how->width, memory),
        .seen_mask = UINT32_MAX >> __builtin_clz(4 * (uint32_t)how->width),
        .codes = ALLOCATE(memory, uint32_t, (int64_t)stretch->count * how->width),
    };
    self.seen = ALLOCATE(memory, sighting, self.seen_mask + 1);
    self.now = new_layer(&self, memory), self.next = new_layer(&self, memory);
    if (!memory->failed) start_empty(&self);
    return self;
}
