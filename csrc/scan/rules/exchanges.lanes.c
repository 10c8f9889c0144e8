/* The exchanges of scan/plain/links.lanes.c under shop rules, where every job starts as soon as it can.
 *
 * The cuts u, v and w have the same meaning as there. Whichever comes first, the new links lead from before u
 * to v, from before v to w, and from before w to u. */
#include "scan/rules/drafts.h"

enum place { FIRST, MIDDLE, LAST }; /* of w among the three cuts */

/* Says whether no job of the first stretch must come before one of the second. */
static bool may_exchange(const shop *plan, cuts at) {
    const dl_jobs *jobs = plan->jobs;
    for (int32_t k = at.b - 1; k >= at.a && jobs->has_precedence; k--)
        for (int32_t job = plan->order[k], arc = jobs->first_successor[job];
             arc < jobs->first_successor[job + 1]; arc++) {
            int32_t successor = plan->position[jobs->successors[arc]];
            if (successor >= at.c && successor < at.d) return false;
        }
    return true;
}

static int64_t change_of(const void *context, move candidate) {
    const shop_layout *self = context;
    cuts at = cuts_of(candidate);
    if (!time_for(self->plan, self->n / WIDTH) || !may_exchange(self->plan, at)) return RULED_OUT;
    return exact_change(self, self->plan, at);
}

INLINE vector bounds_at(const shop_layout *self, int32_t u, int32_t v, int32_t w, vector uv, enum place at) {
    vector vw = read_at(self->out_of + w), wu = read_at(self->into + w - 1);
    draft order = draft_after(self, at == FIRST ? each(w - 1) : one((at == LAST ? u : v) - 1));
    if (at == LAST) place_stretch(self, &order, one(v), each(w - 1), self->near_partner, uv);
    if (at != MIDDLE) place_stretch(self, &order, one(u), one(v - 1), self->near_anchor, wu);
    if (at != LAST) place_stretch(self, &order, each(w), one(u - 1), self->near_anchor, vw);
    if (at == MIDDLE) place_stretch(self, &order, one(v), each(w - 1), self->near_partner, uv);
    return at == FIRST  ? place_rest(self, order, one(v), uv)
           : at == LAST ? place_rest(self, order, each(w), vw)
                        : place_rest(self, order, one(u), wu);
}

/* Tries the exchanges with w in [first, end). */
INLINE void scan(const shop_layout *restrict self, shop *plan, int32_t u, int32_t v, int32_t first,
                 int32_t end, enum place at) {
    if (first >= end) return;
    vector uv = all(setup_at(plan, u - 1, v));
    gather_setups(self, plan, v - 1, true, first, end - 1, self->out_of);
    if (at != FIRST) limit_finishes(self, self->near_partner, v - 1, first, end, true);
    for (int32_t w = first; w < end; w += WIDTH) {
        vector bounds = bounds_at(self, u, v, w, uv, at);
        for (uint32_t bits = bits_of(bounds & lanes_below(end - w)); bits; bits &= bits - 1) {
            int32_t k = __builtin_ctz(bits);
            move hopeful = at == FIRST    ? exchange(w + k, u, v, bounds[k])
                           : at == MIDDLE ? exchange(v, w + k, u, bounds[k])
                                          : exchange(u, v, w + k, bounds[k]);
            try_hopeful((screen){&plan->best, change_of, self, NO_FLOOR}, hopeful);
        }
    }
}

/* Says whether Links chooses cut v, whose job has this rank among the nearest. */
static bool is_partner(const shop_layout *self, const shop *plan, int32_t u, int32_t v, int32_t rank) {
    const dl_links *links = &plan->moves.links;
    const lane *late = self->late_after - 1; /* by cut */
    if (late[max64(0, u - links->calm)] == late[min64(self->n, u + links->calm)])
        return setup_at(plan, u - 1, v) - self->setup[u] <= links->slack;
    int64_t difference = llabs(late[v] - late[u]) >> links->dropped_bits,
            whole = late[0] >> links->dropped_bits;
    return links->strictness * difference <= (links->choices - rank) * whole;
}

/* The cuts from which, and up to which, the stretch [u, v) may pass other jobs. */
typedef struct {
    int32_t first, end;
} walls;

/* With few arcs the walls are far off, and dearer to find than the exchanges beyond them are to bound. */
static walls walls_of(const shop *plan, int32_t u, int32_t v) {
    const dl_jobs *jobs = plan->jobs;
    walls found = {0, plan->moves.movable + 1};
    if (jobs->first_successor[jobs->n] < 2 * jobs->n) return found;
    for (int32_t k = v - 1; k >= u && found.end > v + 1; k--)
        for (int32_t job = plan->order[k], arc = jobs->first_successor[job];
             arc < jobs->first_successor[job + 1]; arc++) {
            int32_t at = plan->position[jobs->successors[arc]];
            if (at >= v && at + 1 < found.end) found.end = at + 1;
        }
    for (int32_t k = u; k < v && found.first < u; k++)
        for (int32_t job = plan->order[k], arc = jobs->first_predecessor[job];
             arc < jobs->first_predecessor[job + 1]; arc++) {
            int32_t at = plan->position[jobs->predecessors[arc]];
            if (at < u && at + 1 > found.first) found.first = at + 1;
        }
    return found;
}

void BUILD_NAME(scan_exchanges)(prompt_moves *base, shop *plan, int32_t u) {
    const shop_layout *self = (shop_layout *)base;
    int32_t n = self->n, end = plan->moves.movable + 1, choices = plan->moves.links.choices;
    const int32_t *nearest = plan->moves.links.nearest + (u ? plan->order[u - 1] : n) * choices;
    limit_finishes(self, self->near_anchor, u, 0, n, false);
    limit_finishes(self, self->near_anchor, u - 1, 0, n, true);
    gather_setups(self, plan, u, false, -1, end - 2, self->into);
    for (int32_t rank = 0; rank < choices; rank++) {
        int32_t v = nearest[rank] < n ? plan->position[nearest[rank]] : n;
        if (v == u || v >= end || !is_partner(self, plan, u, v, rank) || !time_for(plan, n)) continue;
        if (v < u) scan(self, plan, u, v, v + 1, u, MIDDLE);
        else {
            walls within = walls_of(plan, u, v);
            scan(self, plan, u, v, within.first, u, FIRST);
            scan(self, plan, u, v, v + 1, within.end, LAST);
        }
    }
}
