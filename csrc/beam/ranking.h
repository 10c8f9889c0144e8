/* Keep the best few of many offers, each a score and a code. Of equal scores the lower code is better. */
#pragma once
#include <string.h>

#include "base/arena.h"
#include "base/integers.h"

typedef struct {
    uint64_t *offers, *spare; /* the score's rank in the high half, and the code in the low */
    int32_t count, wanted, room;
    float threshold; /* an offer that does not score less cannot be among the best */
} ranking;

enum { MOST_OFFERS_AT_ONCE = 64 };

/* A score of this or more is no offer. */
static const float NO_OFFER = 0x1p120f;

ranking new_ranking(int32_t wanted, arena *memory);

static inline void clear_ranking(ranking *self) { self->count = 0, self->threshold = NO_OFFER; }

/* NO_OFFER if there is none. */
float best_score(const ranking *self);

/* Lowers the threshold, and drops the offers that fail it. */
void narrow_ranking(ranking *self, float threshold);

/* Sorts the offers, the best first, and drops all but those wanted. Offers must have come by rising code. */
void settle_ranking(ranking *self);

/* Flipping the sign bit, and all the bits of a negative number, makes floats sort as whole numbers. */
static inline void offer(ranking *self, float score, uint32_t code) {
    uint32_t bits;
    score += 0.0f; /* -0 ties with 0 */
    memcpy(&bits, &score, sizeof bits);
    bits ^= -(bits >> 31) | 0x80000000u;
    self->offers[self->count] = (uint64_t)bits << 32 | code;
    self->count += score < self->threshold;
}
