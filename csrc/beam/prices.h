/* The price of time, and what each job may expect to pay. ref/beam/prices.py defines them. */
#pragma once
#include "api/beam.h"
#include "base/arena.h"
#include "base/batch.h"
#include "beam/floats.h"

enum { GRAINS = 256 }; /* in a unit of cost, where prospects are whole numbers */

typedef struct {
    worker *clock;
    const dl_stretch *stretch;
    const dl_outlook *outlook;
    const dl_market *market;
    int32_t *prospects; /* by step, then job */
    uint32_t *elapsed;  /* by step: the price of the time gone, less a constant. It may wrap round */
    /* By slot. */
    float *price, *speed;
    floats *appeal; /* for one register of jobs */
    wrapping *demand;
    floats *cost; /* by register of jobs, then slot */
    float *later; /* by job */
} prices;

/* Check memory->failed before using it. */
prices BUILD_NAME(new_prices)(worker *clock, const dl_stretch *stretch, const dl_outlook *outlook,
                              const dl_market *market, arena *memory);

/* Prices the slots for a plan that ends at `time`, with the jobs left that its `biases` show. */
void BUILD_NAME(clear_market)(prices *self, const float *biases, float time, int32_t hottest);

/* Fills in `prospects` and `elapsed` from one step and one register of jobs on. */
void BUILD_NAME(find_prospects)(prices *self, int32_t first_step, int32_t first_job);

INLINE floats start_costs(const dl_stretch *jobs, int32_t k, floats start) {
    floats lateness = start - floats_at(jobs->due + k);
    return higher(lateness * floats_at(jobs->weight + k), -lateness * floats_at(jobs->earliness_weight + k));
}
