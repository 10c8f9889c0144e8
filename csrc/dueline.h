/* dueline's C kernels. The NumPy twins in ref/ define what each returns.
 *
 * A kernel takes a dl_call and a dl_jobs, returns a dl_status, and keeps no state between calls. It trusts
 * its arguments: accel/ checks them. Orders are rows of n job indices. */
#pragma once

#include "api/model.h"
#include "api/evaluation.h"
#include "api/dispatch.h"
#include "api/search.h"
#include "api/lines.h"
#include "api/ants.h"
#include "api/beam.h"
#include "api/bounds.h"
#include "api/sublimation.h"
