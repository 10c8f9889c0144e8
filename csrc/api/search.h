/* Cost moves, descend and evolve. ref/search/ defines each kernel. */
#pragma once
#include "api/model.h"

enum { DL_MOST_CHOICES = 64 };

/* dueline.links.Links. With no choices there are none. */
typedef struct {
    const int32_t *nearest;
    int32_t choices, strictness, dropped_bits, calm, tail;
    int64_t slack, usual_shift;
} dl_links;

/* dueline.moves.Neighbourhood. */
typedef struct {
    int32_t block, reach, movable;
    dl_links links;
} dl_neighbourhood;

/* dueline.breeding.Wake. */
enum dl_wake { DL_WAKE_CUTS, DL_WAKE_LATE };

/* dueline.breeding.Breeding. */
typedef struct {
    dl_neighbourhood moves;
    int32_t children, apart, slices, following, kicks, kick_moves, kick_block, kick_reach, wake, tidy,
        patience, lag;
} dl_breeding;

/* Fills in n x n changes: of swaps if `length` is 0, or else of moving that many jobs. */
int dl_move_changes(dl_call *call, const dl_jobs *jobs, const int32_t *order, int32_t length,
                    int64_t *changes);
int dl_descend(dl_call *call, const dl_jobs *jobs, const dl_neighbourhood *moves, int64_t rows,
               int32_t *orders, int64_t *costs);
int dl_found(dl_call *call, const dl_jobs *jobs, const dl_breeding *how, int32_t first, int32_t end,
             int32_t size, int32_t *members, int64_t *costs, int64_t *visits);
int dl_evolve(dl_call *call, const dl_jobs *jobs, const dl_breeding *how, int32_t size, int32_t *members,
              int64_t *costs, int64_t *visits, int32_t *stalled, int32_t generations, const uint32_t *draws);
