/* Score every way to extend each partial plan, a register of jobs at a time. ref/beam/search.py defines it.
 */
#include "beam/search.h"

#include "beam/layers.h"
#include "beam/prices.h"

enum { URGENT = 8, FIRST_HEAT = 8, LATER_HEAT = 2 };

/* A plan's prospects: those of the jobs left, and the price of the time gone, at `step` and at the next. */
typedef struct {
    int32_t step;
    const int32_t *by_job;
    uint32_t now, then;
} prospect;

INLINE prospect prospect_of(const beam *self, const prices *table, int64_t rank) {
    int32_t stride = self->stretch->stride, last_step = table->market->steps - 2;
    float soon = self->now.plans[rank].time + self->how->lead;
    int32_t step = soon < (float)last_step ? (int32_t)soon : last_step;
    const int32_t *by_job = table->prospects + (int64_t)step * stride;
    const uint32_t *elapsed = table->elapsed + step;
    const float *biases = self->now.biases + rank * stride;
    wrapping now = {0}, then = {0};
    for (int32_t k = self->now.first; k < stride; k += WIDTH) {
        vector left = floats_at(biases + k) < HAS_RUN;
        now += (wrapping)(left & read_at(by_job + k));
        then += (wrapping)(left & read_at(by_job + stride + k));
    }
    return (prospect){step, by_job, wrapped_total(now) + elapsed[0], wrapped_total(then) + elapsed[1]};
}

/* The few jobs left whose deadlines come first, and when the line must be free for those before each. */
typedef struct {
    int32_t job[URGENT];
    float limit[URGENT + 1];
    bool known;
} urgency;

static void find_urgency(const beam *self, int64_t rank, urgency *found) {
    const dl_stretch *stretch = self->stretch;
    const uint64_t *left = self->now.left + rank * self->words;
    const int32_t *next = self->how->by_deadline + self->now.plans[rank].most_urgent;
    int32_t count = 0;
    found->known = true;
    for (; count < URGENT && *next >= 0; next++) {
        found->job[count] = *next;
        count += is_left(left, *next);
    }
    float limit = found->limit[0] = __builtin_inff(), work = 0;
    for (int32_t k = 0; k < URGENT; k++) {
        if (k < count) {
            int32_t job = found->job[k];
            work += stretch->shortest[job];
            float latest = stretch->deadline[job] + stretch->processing[job] - work;
            limit = latest < limit ? latest : limit;
        } else found->job[k] = -1;
        found->limit[k + 1] = limit;
    }
}

INLINE float fines(const beam *self, const urgency *urgent, int32_t job, float start) {
    const dl_stretch *stretch = self->stretch;
    int32_t ahead = URGENT;
    for (int32_t k = 0; k < URGENT; k++) ahead = urgent->job[k] == job ? k : ahead;
    return fine_for(self, start - stretch->deadline[job]) +
           fine_for(self, start + stretch->processing[job] - urgent->limit[ahead]);
}

/* Offers the jobs from `first` that `bits` picks. A job that starts by `calm` cannot be fined. */
INLINE void offer_picked(beam *self, int64_t rank, int32_t first, uint64_t bits, const float *scores,
                         const float *starts, float calm, urgency *urgent) {
    for (; bits; bits &= bits - 1) {
        int32_t at = __builtin_ctzll(bits), job = first + at;
        float score = scores[at];
        if (starts[at] > calm) {
            if (!urgent->known) find_urgency(self, rank, urgent);
            score += fines(self, urgent, job, starts[at]);
        }
        offer(&self->offers, score, (uint32_t)rank << self->job_bits | (uint32_t)job);
    }
    if (self->offers.count >= self->offers.room) settle_ranking(&self->offers);
}

/* Scores count from those of the best plan, whose prospects are `origin`, so that floats keep their digits.
 */
static void offer_jobs(beam *self, const prices *table, int64_t rank, uint32_t origin) {
    const dl_stretch stretch = *self->stretch;
    const partial *plan = &self->now.plans[rank];
    const float *biases = self->now.biases + rank * stretch.stride, *setups = self->setups[plan->last];
    const float *exits = self->outlook->exit;
    prospect ahead = prospect_of(self, table, rank);
    floats paid = each(plan->paid - self->now.plans[0].paid), time = each(plan->time);
    wrapping all_now = (wrapping){0} + (ahead.now - origin),
             all_rise = (wrapping){0} + (ahead.then - ahead.now);
    int32_t most_urgent = self->how->by_deadline[plan->most_urgent];
    float calm =
        most_urgent < 0 ? __builtin_inff() : stretch.deadline[most_urgent] - (URGENT + 3) * self->longest - 1;
    urgency urgent;
    urgent.known = false;
    for (int32_t first = self->now.first; first < stretch.stride; first += MOST_OFFERS_AT_ONCE) {
        float scores[MOST_OFFERS_AT_ONCE], starts[MOST_OFFERS_AT_ONCE];
        floats threshold = each(self->offers.threshold);
        uint64_t bits = 0;
        for (int32_t k = first, end = (int32_t)min64(k + MOST_OFFERS_AT_ONCE, stretch.stride); k < end;
             k += WIDTH) {
            if (self->place && !bits_below(floats_at(biases + k), each(MUST_WAIT))) continue;
            floats setup = floats_at(setups + k), exit = floats_at(exits + k);
            floats start = higher(time + setup, floats_at(stretch.release + k));
            floats past = start + floats_at(stretch.processing + k) + exit - (float)ahead.step;
            wrapping now = (wrapping)read_at(ahead.by_job + k);
            wrapping rise = (wrapping)read_at(ahead.by_job + stretch.stride + k) - now;
            floats rest = as_floats((vector)(all_now - now)) + past * as_floats((vector)(all_rise - rise));
            floats score = paid + start_costs(&stretch, k, start) + stretch.setup_weight * (setup + exit) +
                           rest * (1.0f / GRAINS) + floats_at(biases + k);
            put_floats(scores + k - first, score);
            put_floats(starts + k - first, start);
            bits |= (uint64_t)bits_below(score, threshold) << (k - first);
        }
        offer_picked(self, rank, first, bits, scores, starts, calm, &urgent);
    }
}

/* Most offers would only be sorted out again. So it first takes those within `reach` of the best plan's best,
 * and all of them only if that gave too few. Returns a guess at the next layer's reach. */
static float rank_offers(beam *self, const prices *table, float reach) {
    ranking *offers = &self->offers;
    uint32_t origin = prospect_of(self, table, 0).now;
    for (bool guessing = true;; reach = reach > 0 ? 2 * reach + 4 : 4) {
        clear_ranking(offers);
        offer_jobs(self, table, 0, origin);
        float best = best_score(offers);
        guessing &= reach < 64 && best + reach < offers->threshold;
        if (guessing) narrow_ranking(offers, best + reach);
        for (int64_t rank = 1; rank < self->now.count; rank++) offer_jobs(self, table, rank, origin);
        settle_ranking(offers);
        if (!guessing || offers->count == offers->wanted) return 1.15f * (offers->threshold - best) + 0.3f;
    }
}

/* Prices go by the best plan, which shows how the search has kept to the last ones. */
static void reprice(const beam *self, prices *table) {
    const partial *plans = self->now.plans;
    for (int32_t job = 0; job < self->now.first; job++) self->now.biases[job] = HAS_RUN;
    BUILD_NAME(clear_market)(table, self->now.biases, plans[0].time, self->depth ? LATER_HEAT : FIRST_HEAT);
    float soonest = (float)(table->market->steps - 2);
    for (int32_t k = 0; k < self->now.count; k++) soonest = plans[k].time < soonest ? plans[k].time : soonest;
    BUILD_NAME(find_prospects)(table, (int32_t)soonest, self->now.first);
}

int BUILD_NAME(beam_search)(worker *clock, const dl_jobs *jobs, const dl_stretch *stretch,
                            const dl_outlook *outlook, const dl_market *market, const dl_beam *how,
                            int32_t *order, int64_t *extended) {
    arena memory = {0};
    beam self = new_beam(jobs, stretch, outlook, how, &memory);
    prices table = BUILD_NAME(new_prices)(clock, stretch, outlook, market, &memory);
    float reach = NO_OFFER;
    while (!memory.failed && self.now.count && self.depth < stretch->count) {
        if (self.depth % market->leg == 0) reprice(&self, &table);
        if (time_is_up(clock, (int64_t)self.now.count * (100 + stretch->stride / 4))) break;
        reach = rank_offers(&self, &table, reach);
        *extended += self.now.count;
        take_offers(&self);
    }
    if (self.depth == stretch->count && self.now.count) trace_back(&self, order);
    return arena_release(&memory);
}
