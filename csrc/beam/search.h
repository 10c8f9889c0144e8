/* The search has a build for each instruction set. */
#pragma once
#include "api/beam.h"
#include "base/batch.h"

typedef int beam_searcher(worker *clock, const dl_jobs *jobs, const dl_stretch *stretch,
                          const dl_outlook *outlook, const dl_market *market, const dl_beam *beam,
                          int32_t *order, int64_t *extended);
