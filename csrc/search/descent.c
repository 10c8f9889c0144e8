#include "search/descent.h"

#include "base/invariant.h"
#include "model/cost.h"

enum { VISITS_BETWEEN_CLOCKS = 32 };

descent new_descent(worker *owner, const dl_jobs *jobs, const dl_neighbourhood *moves, arena *memory) {
    return (descent){
        .owner = owner,
        .moves = new_scanner(owner, jobs, moves, memory),
        .times = new_timer(jobs, memory),
        .n = jobs->n,
        .movable = moves->movable,
        .order = ALLOCATE(memory, int32_t, jobs->n),
        .scratch = ALLOCATE(memory, int32_t, jobs->n),
        .awake = ALLOCATE(memory, uint8_t, jobs->n),
    };
}

void start_descent(descent *self) {
    keep_precedence(&self->times, self->order);
    self->cost = self->moves->load(self->moves, self->order, 0, self->n);
    INVARIANT(self->cost == order_cost(&self->times, self->order));
}

static void wake(descent *self, int32_t first, int32_t end) {
    for (int64_t k = max64(first, 0); k < min64(end, self->n); k++) self->awake[self->order[k]] = true;
}

void make_move(descent *self, move chosen) {
    cuts at = cuts_of(chosen);
    INVARIANT(0 <= at.a && at.a < at.b && at.b <= at.c && at.c < at.d && at.d <= self->movable);
    if (self->wake == DL_WAKE_LATE) self->moves->wake_late(self->moves, at, self->awake);
    wake(self, at.a - 1, at.a + 1);
    wake(self, at.b - 1, at.b + 1);
    wake(self, at.c - 1, at.c + 1);
    wake(self, at.d - 1, at.d + 1);
    copy_moved(self->order, at, self->scratch);
    memcpy(self->order + at.a, self->scratch + at.a, (size_t)(at.d - at.a) * sizeof *self->order);
    self->cost = self->moves->load(self->moves, self->order, at.a, at.d);
    /* Costed afresh, which also shows that precedence still holds. */
    INVARIANT(self->cost == order_cost(&self->times, self->order));
    self->changed_first = (int32_t)min64(self->changed_first, at.a);
    self->changed_end = (int32_t)max64(self->changed_end, at.d);
}

void descend_awake(descent *self) {
    for (bool moved = true; moved;) {
        moved = false;
        for (int32_t anchor = 0; anchor < self->movable && !self->stopped; anchor++) {
            if (!self->awake[self->order[anchor]]) continue;
            self->awake[self->order[anchor]] = false;
            move best = self->moves->best_move(self->moves, anchor);
            int64_t before = self->cost;
            if (best.first >= 0) make_move(self, best);
            INVARIANT(best.first < 0 || (best.change < 0 && self->cost == before + best.change));
            moved |= best.first >= 0;
            self->stopped = time_is_up_at(self->owner, ++self->visits, VISITS_BETWEEN_CLOCKS);
        }
    }
}

void descend_within(descent *self, int32_t first, int32_t end) {
    wake(self, first, end);
    descend_awake(self);
}

void descend_fully(descent *self) {
    for (int64_t before = INT64_MAX; self->cost < before;) {
        before = self->cost;
        descend_within(self, 0, self->n);
    }
}
