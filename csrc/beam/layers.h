/* The partial plans of a beam, and how one grows by a job. Jobs are named by their places in the stretch. */
#pragma once
#include "api/beam.h"
#include "base/arena.h"
#include "beam/ranking.h"

typedef struct {
    float time, paid;
    int32_t last, most_urgent; /* a job or -1; and its first job left, as a place in by_deadline */
    uint64_t mark;
} partial;

/* In a plan's row of biases, a job that has run, and one that must wait for another. */
#define HAS_RUN __builtin_inff()
#define MUST_WAIT 0x1p126f

typedef struct {
    partial *plans;
    float *biases;  /* a row for each plan: what taking each job changes in the loyalty term */
    uint64_t *left; /* a row of bits for each plan */
    int32_t count;
    int32_t first; /* a multiple of 16. Every plan has run the jobs before it, and their biases are stale */
} layer;

typedef struct {
    uint64_t key;
    float time;
    int32_t depth; /* plus one, at which it was written */
} sighting;

typedef struct {
    const dl_jobs *jobs;
    const dl_stretch *stretch;
    const dl_outlook *outlook;
    const dl_beam *how;
    int32_t words, most_plans, job_bits, depth;
    float longest;  /* of the jobs' shortest times */
    int32_t *place; /* of each of the problem's jobs, or -1; only with precedence */
    float **setups; /* a row from each job, and at -1 from the start */
    layer now, next;
    ranking offers; /* a code is a plan's rank, and then `job_bits` of a job */
    sighting *seen;
    uint64_t seen_mask;
    uint32_t *codes; /* `most_plans` for each depth: what made each plan */
} beam;

/* Check memory->failed before using it. It holds the one empty plan. */
beam new_beam(const dl_jobs *jobs, const dl_stretch *stretch, const dl_outlook *outlook, const dl_beam *how,
              arena *memory);

/* Makes the next layer from the offers, which are settled. */
void take_offers(beam *self);

/* Writes the cheapest of the whole plans. */
void trace_back(const beam *self, int32_t *order);

static inline bool is_left(const uint64_t *left, int32_t job) { return left[job >> 6] >> (job & 63) & 1; }

/* What it costs to be `overdue` for a deadline. */
static inline float fine_for(const beam *self, float overdue) {
    return overdue > 0 ? 32.0f + self->outlook->strictness * overdue : 0;
}
