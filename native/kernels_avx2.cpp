// The kernels for AVX2. No code here runs unless the processor has it.
#include "program.hpp"

#if defined(__AVX2__)
#include <immintrin.h>

namespace sterngf::avx2 {

#include "simd/x86.hpp"

// One register, as 32-bit lanes that wrap around, and as floats.
using Part [[gnu::vector_size(32)]] = u32;
using Floats [[gnu::vector_size(32)]] = float;

// The same in every lane. It is hidden from the optimiser, which would shift it before it enters the register.
inline Part everywhere(u32 x) {
    Part lanes = Part{} + x;
    asm("" : "+x"(lanes));
    return lanes;
}

// The signed high half of each lane, times a factor below 2^15 in size.
inline Part high_product(Part x, Part factor) { return Part(_mm256_madd_epi16(__m256i(x), __m256i(factor << 16))); }
// The nearest integers, for floats below 2^22 in size.
inline Part nearest(Floats x) { return Part(_mm256_cvtps_epi32(x)); }

// Moves every lane up by one, and takes the last lane of `below` in.
inline Part moved_up(Part x, Part below) {
    return Part(_mm256_alignr_epi8(__m256i(x), _mm256_permute2x128_si256(__m256i(below), __m256i(x), 0x21), 12));
}

// Sums over whole cache lines, of sixteen lanes each. This is the inner loop, so each set has its own.
struct LineSum {
    V even[2] = {}, odd[2] = {};

    // Adds the factor times the sum of some lines.
    template <class... More>
    void add(i32 factor, const V* line, const More*... more) {
        const V same = splat(factor);
        for (int n = 0; n < 2; ++n) {
            V sum = line[n];
            ((sum = add32(sum, more[n])), ...);
            even[n] = add64(even[n], mul(sum, same));
            odd[n] = add64(odd[n], mul(high(sum), same));
        }
    }

    // The sums of the even lanes of vector n, and those of its odd lanes.
    V evens(int n) const { return even[n]; }
    V odds(int n) const { return odd[n]; }
};

#include "simd/all.hpp"

constexpr Kernels kernels = named("avx2");

}  // namespace sterngf::avx2

const sterngf::Kernels* const sterngf::avx2_kernels = &avx2::kernels;

#else

const sterngf::Kernels* const sterngf::avx2_kernels = nullptr;

#endif
