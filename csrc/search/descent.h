/* One thread's order, and the descent that improves it. ref/search/descent.py is its twin. */
#pragma once
#include "model/timing.h"
#include "search/scanner.h"

typedef struct {
    worker *owner;
    scanner *moves;
    timer times;
    int32_t n, movable;
    enum dl_wake wake;
    bool stopped;
    int32_t *order, *scratch;
    uint8_t *awake; /* by job */
    int64_t cost, visits;
    int32_t changed_first, changed_end; /* these positions cover every move since they were last reset */
} descent;

/* Check memory->failed before using it. */
descent new_descent(worker *owner, const dl_jobs *jobs, const dl_neighbourhood *moves, arena *memory);

/* Takes up whatever is in `order`, mended to keep precedence. */
void start_descent(descent *self);

/* Makes a move, and wakes the jobs beside its cuts. */
void make_move(descent *self, move chosen);

/* Visits the positions in a cycle until no job is awake. */
void descend_awake(descent *self);

/* Wakes the jobs at positions [first, end), and descends. */
void descend_within(descent *self, int32_t first, int32_t end);

/* Descends until no move improves. */
void descend_fully(descent *self);
