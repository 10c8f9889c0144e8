#include "base/isa.h"
#include "beam/search.h"

DECLARE_BUILDS(beam_searcher, beam_search_32);

int dl_beam_search(dl_call *call, const dl_jobs *jobs, const dl_stretch *stretch, const dl_outlook *outlook,
                   const dl_market *market, const dl_beam *beam, int32_t *order, int64_t *extended) {
    worker clock = lone_worker(call);
    return CHOOSE_BUILD(call, beam_search_32)(&clock, jobs, stretch, outlook, market, beam, order, extended);
}
