#include "base/isa.h"

bool dl_was_built(int isa) {
    return isa == DL_PORTABLE || (isa == DL_AVX2 && DL_HAS_AVX2) || (isa == DL_AVX512 && DL_HAS_AVX512);
}

#ifdef __x86_64__
#include <cpuid.h>

/* The registers that the operating system saves when it switches threads, as bits of XCR0. */
enum { SAVES_YMM = 0x06, SAVES_ZMM = 0xE6 };

static bool has_all(unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; }

/* The CPU is asked directly: __builtin_cpu_supports reads a table that not every toolchain fills. */
static int widest_set(void) {
    unsigned eax, ebx, ecx, edx, saved;
    if (!__get_cpuid(1, &eax, &ebx, &ecx, &edx) || !has_all(ecx, bit_OSXSAVE | bit_AVX | bit_POPCNT))
        return DL_PORTABLE;
    __asm__ volatile("xgetbv" : "=a"(saved), "=d"(edx) : "c"(0));
    if (!has_all(saved, SAVES_YMM) || !__get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx) ||
        !has_all(ebx, bit_AVX2 | bit_BMI | bit_BMI2))
        return DL_PORTABLE;
    bool avx512 = has_all(ebx, bit_AVX512F | bit_AVX512BW | bit_AVX512DQ | bit_AVX512VL);
    return avx512 && has_all(saved, SAVES_ZMM) ? DL_AVX512 : DL_AVX2;
}
#else
static int widest_set(void) { return DL_PORTABLE; }
#endif

bool dl_cpu_has(int isa) {
    int widest = widest_set();
    return isa == DL_PORTABLE || isa == widest || (isa == DL_AVX2 && widest == DL_AVX512);
}
