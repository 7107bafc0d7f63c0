// The kernels for any processor, in the compiler's own vectors. Only products have special cases: compilers
// do not find those that every x86-64 processor has.
#include "program.hpp"

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

namespace sterngf::portable {

using Words [[gnu::vector_size(16)]] = u64;
using Quarters [[gnu::vector_size(16)]] = u32;

#if defined(__SSE2__)
// The unsigned products of the words' low halves.
inline Words low_product(Words a, Words b) { return Words(_mm_mul_epu32(__m128i(a), __m128i(b))); }

inline Words signed_product(Words a, Words b) {
    const Words excess = (Words(_mm_srai_epi32(__m128i(a), 31)) & b) + (Words(_mm_srai_epi32(__m128i(b), 31)) & a);
    return low_product(a, b) - (excess << 32);
}
#else
inline Words low_product(Words a, Words b) { return Words{u64(u32(a[0])) * u32(b[0]), u64(u32(a[1])) * u32(b[1])}; }

inline Words signed_product(Words a, Words b) {
    return Words{u64(i64(i32(a[0])) * i32(b[0])), u64(i64(i32(a[1])) * i32(b[1]))};
}
#endif

#include "simd/halves.hpp"

// kernels_avx2.cpp describes these.
using Part = Quarters;
using Floats [[gnu::vector_size(16)]] = float;

#if defined(__SSE2__)
inline Part high_product(Part x, Part factor) { return Part(_mm_madd_epi16(__m128i(x), __m128i(factor << 16))); }
#else
inline Part high_product(Part x, Part factor) { return (((x >> 16) ^ 0x8000u) - 0x8000u) * factor; }
#endif

// Floats near 3 * 2^22 are whole numbers, and their bits count along.
inline Part nearest(Floats x) { return Part(x + 12582912.0f) - 0x4B400000u; }
inline Part moved_up(Part x, Part below) { return Part{below[3], x[0], x[1], x[2]}; }

// With unsigned products only: a lane x is taken as 2^31 + x, or as 2^31 - x if the factor is negative.
struct LineSum {
    Words even[4] = {}, odd[4] = {};
    u64 excess = 0;  // over 2^31

    template <class... Lines>
    void add(i32 factor, const Lines*... lines) {
        const u32 size = u32(std::abs(factor));
        const Words same = {size, size};
        const auto each = [&](auto raised) {
#pragma GCC unroll 4
            for (int part = 0; part < 4; ++part) {
                const Words sum = words(raised(quarter_sum(part, lines...)));
                even[part] += low_product(sum, same);
                odd[part] += low_product(sum >> 32, same);
            }
        };
        if (factor >= 0) each([](Quarters x) { return 0x80000000u + x; });
        else each([](Quarters x) { return 0x80000000u - x; });
        excess += size;
    }

    V evens(int n) const { return sub64({{even[2 * n], even[2 * n + 1]}}, splat64(excess << 31)); }
    V odds(int n) const { return sub64({{odd[2 * n], odd[2 * n + 1]}}, splat64(excess << 31)); }
};

#include "simd/all.hpp"

constexpr Kernels kernels = named("portable");

}  // namespace sterngf::portable

const sterngf::Kernels* const sterngf::portable_kernels = &portable::kernels;
