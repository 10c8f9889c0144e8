#include "beam/ranking.h"

enum { FEW = 40, DIGITS = 4 };

ranking new_ranking(int32_t wanted, arena *memory) {
    int32_t room = 2 * wanted + 8;
    return (ranking){
        .offers = ALLOCATE(memory, uint64_t, room + MOST_OFFERS_AT_ONCE),
        .spare = ALLOCATE(memory, uint64_t, room + MOST_OFFERS_AT_ONCE),
        .wanted = wanted,
        .room = room,
    };
}

static void sort_by_insertion(uint64_t *offers, int32_t count) {
    for (int32_t k = 1; k < count; k++) {
        uint64_t taken = offers[k];
        int32_t at = k;
        for (; at > 0 && offers[at - 1] > taken; at--) offers[at] = offers[at - 1];
        offers[at] = taken;
    }
}

/* A byte of the score at a time. That is stable, so equal scores stay by rising code. */
static void sort_by_digits(ranking *self) {
    int32_t starts[DIGITS][256] = {{0}}, sums[DIGITS] = {0}, count = self->count;
    uint64_t *from = self->offers, *to = self->spare;
    for (int32_t k = 0; k < count; k++)
        for (int digit = 0; digit < DIGITS; digit++) starts[digit][from[k] >> (32 + 8 * digit) & 255]++;
    for (int value = 0; value < 256; value++)
        for (int digit = 0; digit < DIGITS; digit++) {
            int32_t size = starts[digit][value];
            starts[digit][value] = sums[digit];
            sums[digit] += size;
        }
    for (int digit = 0; digit < DIGITS; digit++) {
        for (int32_t k = 0; k < count; k++) to[starts[digit][from[k] >> (32 + 8 * digit) & 255]++] = from[k];
        uint64_t *done = to;
        to = from, from = done;
    }
}

static float score_of(uint64_t taken) {
    uint32_t bits = (uint32_t)(taken >> 32);
    bits ^= ((bits >> 31) - 1) | 0x80000000u;
    float score;
    memcpy(&score, &bits, sizeof score);
    return score;
}

float best_score(const ranking *self) {
    uint64_t best = UINT64_MAX;
    for (int32_t k = 0; k < self->count; k++) best = self->offers[k] < best ? self->offers[k] : best;
    return self->count ? score_of(best) : NO_OFFER;
}

void narrow_ranking(ranking *self, float threshold) {
    int32_t kept = 0;
    for (int32_t k = 0; k < self->count; k++) {
        self->offers[kept] = self->offers[k];
        kept += score_of(self->offers[k]) < threshold;
    }
    self->count = kept, self->threshold = threshold;
}

void settle_ranking(ranking *self) {
    if (self->count <= FEW) sort_by_insertion(self->offers, self->count);
    else sort_by_digits(self);
    if (self->count < self->wanted) return;
    self->count = self->wanted;
    self->threshold = score_of(self->offers[self->count - 1]);
}
