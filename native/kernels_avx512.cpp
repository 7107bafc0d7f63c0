// The kernels for AVX-512. No code here runs unless the processor has it.
#include "program.hpp"

#if defined(__AVX512BW__)
#include <immintrin.h>

namespace sterngf::avx512 {

#include "simd/x86.hpp"

// A cache line is one register. kernels_avx2.cpp describes the operations.
// The masks select everything: GCC warns of the unmasked forms.
using Part [[gnu::vector_size(64)]] = u32;
using Floats [[gnu::vector_size(64)]] = float;

inline Part everywhere(u32 x) {
    Part lanes = Part{} + x;
    asm("" : "+v"(lanes));
    return lanes;
}

inline Part high_product(Part x, Part factor) {
    return Part(_mm512_madd_epi16(__m512i(x), __m512i(factor << 16)));
}
inline Part nearest(Floats x) { return Part(_mm512_maskz_cvtps_epi32(0xFFFF, x)); }
inline Part moved_up(Part x, Part below) {
    return Part(_mm512_maskz_alignr_epi32(0xFFFF, __m512i(x), __m512i(below), 15));
}

struct LineSum {
    static constexpr __mmask8 kAll = 0xFF;

    __m512i even = {};
    __m512i odd = {};

    template <class... More>
    void add(i32 factor, const V* line, const More*... more) {
        __m512i sum = _mm512_loadu_si512(line);
        ((sum = _mm512_add_epi32(sum, _mm512_loadu_si512(more))), ...);
        const __m512i same = _mm512_set1_epi32(factor);
        even = _mm512_add_epi64(even, _mm512_maskz_mul_epi32(kAll, sum, same));
        odd =
            _mm512_add_epi64(odd, _mm512_maskz_mul_epi32(kAll, _mm512_maskz_srli_epi64(kAll, sum, 32), same));
    }

    static V half(__m512i line, int n) {
        return {n == 0 ? _mm512_maskz_extracti64x4_epi64(kAll, line, 0)
                       : _mm512_maskz_extracti64x4_epi64(kAll, line, 1)};
    }

    V evens(int n) const { return half(even, n); }
    V odds(int n) const { return half(odd, n); }
};

#include "simd/all.hpp"

constexpr Kernels kernels = named("avx512");

}  // namespace sterngf::avx512

const sterngf::Kernels* const sterngf::avx512_kernels = &avx512::kernels;

#else

const sterngf::Kernels* const sterngf::avx512_kernels = nullptr;

#endif
