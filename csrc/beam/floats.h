/* A register of floats. Each operation rounds as NumPy's float32 does, and only whole numbers are added
 * across lanes, so every build gives the same answer. */
#pragma once
#define DL_LANE_BITS 32
#include <string.h>

#include "base/isa.h"
#include "base/vector.h"

typedef float floats __attribute__((vector_size(DL_VECTOR_BYTES)));
typedef uint32_t wrapping __attribute__((vector_size(DL_VECTOR_BYTES)));

INLINE floats each(float value) { return value - (floats){0}; }

INLINE floats floats_at(const float *from) {
    floats values;
    memcpy(&values, from, sizeof values);
    return values;
}

INLINE void put_floats(float *to, floats values) { memcpy(to, &values, sizeof values); }
INLINE floats as_floats(vector whole) { return __builtin_convertvector(whole, floats); }
INLINE vector truncated(floats values) { return __builtin_convertvector(values, vector); }

INLINE floats higher(floats a, floats b) {
#if ZMM
    return _mm512_max_ps(a, b);
#elif YMM
    return _mm256_max_ps(a, b);
#else
    return (floats)choose(a > b, (vector)a, (vector)b);
#endif
}

INLINE floats lower(floats a, floats b) {
#if ZMM
    return _mm512_min_ps(a, b);
#elif YMM
    return _mm256_min_ps(a, b);
#else
    return (floats)choose(a < b, (vector)a, (vector)b);
#endif
}

/* Bit k says whether lane k of `a` is less. */
INLINE uint32_t bits_below(floats a, floats b) {
#if ZMM
    return _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ);
#else
    return bits_of(a < b);
#endif
}

INLINE uint32_t wrapped_total(wrapping value) {
#if ZMM
    value += (wrapping)_mm512_shuffle_i32x4((__m512i)value, (__m512i)value, 0x4E);
    value += (wrapping)_mm512_shuffle_i32x4((__m512i)value, (__m512i)value, 0xB1);
    value += (wrapping)_mm512_shuffle_epi32((__m512i)value, _MM_PERM_BADC);
    return value[0] + value[1];
#else
    uint32_t sum = 0;
    for (int k = 0; k < WIDTH; k++) sum += value[k];
    return sum;
#endif
}

/* 2 to a power of 0 or less, straight between whole powers. A float's bits are its logarithm in that sense.
 */
INLINE floats rough_power(floats exponent) {
    return (floats)truncated((higher(exponent, each(-60)) + 127.0f) * 0x1p23f);
}

static inline float rough_logarithm(float value) {
    int32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return (float)bits * 0x1p-23f - 127.0f;
}
