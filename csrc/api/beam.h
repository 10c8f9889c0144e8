/* Order a stretch of jobs anew by a beam search. ref/beam/ defines the kernel. */
#pragma once
#include "api/model.h"

/* dueline.kernel_args.stretch.Stretch. The arrays by job have `stride` entries, a multiple of 16. */
typedef struct {
    int32_t count, movable, stride;
    const int32_t *members;
    const float *processing, *shortest, *release, *due, *deadline, *weight, *earliness_weight, *first_setup;
    float per_unit, setup_weight, tail_weight;
} dl_stretch;

/* dueline.kernel_args.stretch.Outlook. */
typedef struct {
    const float *load, *credit, *exit, *loyalty, *opens, *closes;
    float strictness;
} dl_outlook;

/* dueline.kernel_args.stretch.Market. */
typedef struct {
    int32_t slots, steps, turns, leg;
    float length, stride, momentum, least_share, haste;
    const float *floor, *price;
} dl_market;

/* dueline.kernel_args.stretch.Beam. */
typedef struct {
    int32_t width;
    float lead, margin;
    const int32_t *by_deadline;
    const uint64_t *marks, *last_marks;
} dl_beam;

/* Fills in `order` with places in the stretch, unless the time is up first. Counts the partial plans. */
int dl_beam_search(dl_call *call, const dl_jobs *jobs, const dl_stretch *stretch, const dl_outlook *outlook,
                   const dl_market *market, const dl_beam *beam, int32_t *order, int64_t *extended);
