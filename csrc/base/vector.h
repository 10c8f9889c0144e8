/* A register of whole numbers, at this build's size and lane width. Sums wrap, so that the lanes past the
 * end of a range may hold anything. The compiler's own vector operations serve every instruction set; the
 * intrinsics are only where it does not find the one instruction that does the job. */
#pragma once
#include <stdbool.h>
#include <stdint.h>

#include "base/intrinsics.h"

#if DL_LANE_BITS == 32
typedef int32_t lane;
#else
typedef int64_t lane;
#endif

#if defined(__AVX2__) && DL_VECTOR_BYTES == 32
#define YMM DL_LANE_BITS
#else
#define YMM 0
#endif

#if defined(__AVX512BW__) && DL_VECTOR_BYTES == 64
#define ZMM DL_LANE_BITS
#else
#define ZMM 0
#endif

#define INLINE static inline __attribute__((always_inline))

enum { WIDTH = DL_VECTOR_BYTES / sizeof(lane) };

typedef lane vector __attribute__((vector_size(DL_VECTOR_BYTES)));
typedef lane unaligned_vector __attribute__((vector_size(DL_VECTOR_BYTES), aligned(sizeof(lane))));

INLINE vector read_at(const lane *from) { return *(const unaligned_vector *)from; }
INLINE void write_at(lane *to, vector value) { *(unaligned_vector *)to = value; }
INLINE vector all(lane value) { return (vector){0} + value; }

INLINE vector lane_numbers(void) {
    static const lane numbers[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return read_at(numbers);
}

/* A mask has every bit set in the lanes that it picks. */
INLINE vector choose(vector mask, vector picked, vector other) { return (mask & picked) | (~mask & other); }
INLINE vector lanes_below(int32_t count) { return lane_numbers() < all(count); }

INLINE vector larger(vector a, vector b) {
#if YMM == 32
    return (vector)_mm256_max_epi32((__m256i)a, (__m256i)b);
#elif ZMM == 32
    return (vector)_mm512_max_epi32((__m512i)a, (__m512i)b);
#elif ZMM == 64
    return (vector)_mm512_max_epi64((__m512i)a, (__m512i)b);
#else
    return choose(a > b, a, b);
#endif
}

INLINE vector smaller(vector a, vector b) {
#if YMM == 32
    return (vector)_mm256_min_epi32((__m256i)a, (__m256i)b);
#elif ZMM == 32
    return (vector)_mm512_min_epi32((__m512i)a, (__m512i)b);
#elif ZMM == 64
    return (vector)_mm512_min_epi64((__m512i)a, (__m512i)b);
#else
    return choose(a < b, a, b);
#endif
}

/* Lane k of the result is lane from[k] of `value`. clang has no such builtin, and would go through memory. */
INLINE vector shuffle(vector value, vector from) {
#ifndef __clang__
    return __builtin_shuffle(value, from);
#elif YMM == 32
    return (vector)_mm256_permutevar8x32_epi32((__m256i)value, (__m256i)from);
#elif YMM == 64
    vector low_half = (from & (WIDTH - 1)) << 1;
    return (vector)_mm256_permutevar8x32_epi32((__m256i)value, (__m256i)(low_half | (low_half + 1) << 32));
#elif ZMM == 32
    return (vector)_mm512_permutexvar_epi32((__m512i)from, (__m512i)value);
#elif ZMM == 64
    return (vector)_mm512_permutexvar_epi64((__m512i)from, (__m512i)value);
#else
    vector result;
    for (int k = 0; k < WIDTH; k++) result[k] = value[from[k] & (WIDTH - 1)];
    return result;
#endif
}

INLINE vector first_lane(vector value) { return shuffle(value, all(0)); }
INLINE vector last_lane(vector value) { return shuffle(value, all(WIDTH - 1)); }

/* Each lane plus all those before it. */
INLINE vector sums_up(vector value) {
#if YMM == 32
    value += (vector)_mm256_slli_si256((__m256i)value, 4);
    value += (vector)_mm256_slli_si256((__m256i)value, 8);
    __m256i halves = _mm256_shuffle_epi32((__m256i)value, 0xFF);
    return value + (vector)_mm256_permute2x128_si256(halves, halves, 0x08);
#elif ZMM == 32
    value += (vector)_mm512_alignr_epi32((__m512i)value, _mm512_setzero_si512(), 15);
    value += (vector)_mm512_alignr_epi32((__m512i)value, _mm512_setzero_si512(), 14);
    value += (vector)_mm512_alignr_epi32((__m512i)value, _mm512_setzero_si512(), 12);
    return value + (vector)_mm512_alignr_epi32((__m512i)value, _mm512_setzero_si512(), 8);
#else
#pragma GCC unroll 4
    for (int step = 1; step < WIDTH; step *= 2)
        value += shuffle(value, lane_numbers() - step) & ~lanes_below(step);
    return value;
#endif
}

/* Each lane plus all those after it. */
INLINE vector sums_down(vector value) {
#if YMM == 32
    value += (vector)_mm256_srli_si256((__m256i)value, 4);
    value += (vector)_mm256_srli_si256((__m256i)value, 8);
    __m256i halves = _mm256_shuffle_epi32((__m256i)value, 0);
    return value + (vector)_mm256_permute2x128_si256(halves, halves, 0x81);
#elif ZMM == 32
    value += (vector)_mm512_alignr_epi32(_mm512_setzero_si512(), (__m512i)value, 1);
    value += (vector)_mm512_alignr_epi32(_mm512_setzero_si512(), (__m512i)value, 2);
    value += (vector)_mm512_alignr_epi32(_mm512_setzero_si512(), (__m512i)value, 4);
    return value + (vector)_mm512_alignr_epi32(_mm512_setzero_si512(), (__m512i)value, 8);
#else
#pragma GCC unroll 4
    for (int step = 1; step < WIDTH; step *= 2)
        value += shuffle(value, lane_numbers() + step) & lanes_below(WIDTH - step);
    return value;
#endif
}

INLINE lane total(vector value) {
#pragma GCC unroll 4
    for (int step = WIDTH / 2; step; step /= 2) value += shuffle(value, lane_numbers() ^ step);
    return value[0];
}

INLINE lane least(vector value) {
#pragma GCC unroll 4
    for (int step = WIDTH / 2; step; step /= 2) value = smaller(value, shuffle(value, lane_numbers() ^ step));
    return value[0];
}

/* Bit k says whether lane k is negative, as those that a mask picks are. */
INLINE uint32_t bits_of(vector mask) {
#if YMM == 32
    return (uint32_t)_mm256_movemask_ps((__m256)mask);
#elif YMM == 64
    return (uint32_t)_mm256_movemask_pd((__m256d)mask);
#elif ZMM == 32
    return _mm512_movepi32_mask((__m512i)mask);
#elif ZMM == 64
    return _mm512_movepi64_mask((__m512i)mask);
#else
    return (uint32_t)total((mask < 0) & (all(1) << lane_numbers()));
#endif
}
