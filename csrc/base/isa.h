/* One source, several builds.
 *
 * setup.py compiles *.vector.c once per instruction set, and *.lanes.c once per set and lane width.
 * There, DL_VECTOR_BYTES is the register's size, and BUILD_NAME gives each build's functions their own name.
 * Plain code declares them with DECLARE_BUILDS and calls CHOOSE_BUILD(call, name)(...). */
#pragma once
#include "api/model.h"

#define JOIN_(a, b) a##_##b
#define JOIN(a, b) JOIN_(a, b)

#ifdef DL_LANE_BITS
#define BUILD_NAME(name) JOIN(JOIN(name, DL_LANE_BITS), DL_ISA)
#else
#define BUILD_NAME(name) JOIN(name, DL_ISA)
#endif

/* `type` is a function type. */
#define DECLARE_BUILDS(type, name) type name##_portable, name##_avx2, name##_avx512

/* A universal build for macOS gives the same flags to both of its processors. */
#ifndef __x86_64__
#undef DL_HAS_AVX2
#undef DL_HAS_AVX512
#define DL_HAS_AVX2 0
#define DL_HAS_AVX512 0
#endif

/* setup.py sets DL_HAS_AVX2 and DL_HAS_AVX512 to 0 or 1. A build that was left out is never named. */
#if DL_HAS_AVX2
#define AVX2_OR_ELSE(call, name) (call)->isa == DL_AVX2 ? name##_avx2:
#else
#define AVX2_OR_ELSE(call, name)
#endif

#if DL_HAS_AVX512
#define AVX512_OR_ELSE(call, name) (call)->isa == DL_AVX512 ? name##_avx512:
#else
#define AVX512_OR_ELSE(call, name)
#endif

#define CHOOSE_BUILD(call, name) \
    ((void)(call), AVX512_OR_ELSE(call, name) AVX2_OR_ELSE(call, name) name##_portable)
