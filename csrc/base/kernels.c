/* Choosing the kernels. */
#define _CRT_SECURE_NO_WARNINGS /* getenv */
#include "base/kernels.h"

#include <stdlib.h>
#include <string.h>

#ifdef HAS_X86_KERNELS
#ifdef _MSC_VER
#include <intrin.h>
#else
#include <cpuid.h>
#endif

enum { LEVEL_UNKNOWN, LEVEL_PORTABLE, LEVEL_AVX2, LEVEL_AVX512 };

typedef struct registers {
    uint32_t eax, ebx, ecx, edx;
} registers;

static registers ask_processor(int leaf) {
    registers answer;
#ifdef _MSC_VER
    __cpuidex((int *)&answer, leaf, 0);
#else
    __cpuid_count(leaf, 0, answer.eax, answer.ebx, answer.ecx, answer.edx);
#endif
    return answer;
}

/* Which registers the operating system saves when it switches threads. */
static uint32_t saved_state(void) {
#if defined(_MSC_VER) && !defined(__clang__)
    return (uint32_t)_xgetbv(0);
#else
    uint32_t low, high;
    __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
    return low;
#endif
}

static bool has_all(uint32_t flags, uint32_t wanted) {
    return (flags & wanted) == wanted;
}

static int detect_level(void) {
    const uint32_t popcnt_osxsave_avx = 1u << 23 | 1u << 27 | 1u << 28;
    const uint32_t bmi1_avx2 = 1u << 3 | 1u << 5;
    const uint32_t avx512_f_dq_bw_vl = 1u << 16 | 1u << 17 | 1u << 30 | 1u << 31;
    const uint32_t avx_state = 0x06, avx512_state = 0xe6;
    if (ask_processor(0).eax < 7 || !has_all(ask_processor(1).ecx, popcnt_osxsave_avx))
        return LEVEL_PORTABLE;
    uint32_t features = ask_processor(7).ebx, state = saved_state();
    if (!has_all(features, bmi1_avx2) || !has_all(state, avx_state))
        return LEVEL_PORTABLE;
    bool has_avx512 = has_all(features, avx512_f_dq_bw_vl) && has_all(state, avx512_state);
    return has_avx512 ? LEVEL_AVX512 : LEVEL_AVX2;
}

/* In a virtual machine, asking the processor takes longer than a small solve. So the answer is
 * kept: the library's one static variable, to which every thread would write the same value. */
static int processor_level(void) {
#ifdef _MSC_VER
    static volatile long known;
    if (known == LEVEL_UNKNOWN)
        _InterlockedExchange(&known, detect_level());
    return (int)known;
#else
    static _Atomic int known;
    if (known == LEVEL_UNKNOWN)
        known = detect_level();
    return known;
#endif
}

const kernels *sp_choose_kernels(void) {
    const char *asked = getenv("SETPART_KERNELS");
    int level = processor_level();
    if (level == LEVEL_PORTABLE || (asked && strcmp(asked, "scalar") == 0))
        return &sp_portable_kernels;
    if (level == LEVEL_AVX2 || (asked && strcmp(asked, "avx2") == 0))
        return &sp_avx2_kernels;
    return &sp_avx512_kernels;
}

#else

const kernels *sp_choose_kernels(void) {
    return &sp_portable_kernels;
}

#endif
