// The kernels for NEON, which every 64-bit ARM processor has.
#include "program.hpp"

#if defined(__aarch64__)
#include <arm_neon.h>

namespace sterngf::neon {

using Words = uint64x2_t;
using Quarters = uint32x4_t;

inline Words signed_product(Words a, Words b) {
    return vreinterpretq_u64_s64(
        vmull_s32(vreinterpret_s32_u32(vmovn_u64(a)), vreinterpret_s32_u32(vmovn_u64(b))));
}

inline Words low_product(Words a, Words b) { return signed_product(a, b); }

#include "simd/halves.hpp"

// kernels_avx2.cpp describes these.
using Part = Quarters;
using Floats = float32x4_t;

inline Part high_product(Part x, Part factor) { return Part(int32x4_t(x) >> 16) * factor; }
inline Part nearest(Floats x) { return Part(vcvtnq_s32_f32(x)); }
inline Part moved_up(Part x, Part below) { return vextq_u32(below, x, 3); }

// NEON multiplies and adds neighbouring lanes in one instruction, so the lanes are sorted only at the end.
struct LineSum {
    int64x2_t pairs[8] = {};

    template <class... Lines>
    void add(i32 factor, const Lines*... lines) {
#pragma GCC unroll 4
        for (int part = 0; part < 4; ++part) {
            const int32x4_t sum = vreinterpretq_s32_u32(quarter_sum(part, lines...));
            pairs[2 * part] = vmlal_n_s32(pairs[2 * part], vget_low_s32(sum), factor);
            pairs[2 * part + 1] = vmlal_high_n_s32(pairs[2 * part + 1], sum, factor);
        }
    }

    Words pair(int index) const { return vreinterpretq_u64_s64(pairs[index]); }

    V evens(int n) const {
        return {{vzip1q_u64(pair(4 * n), pair(4 * n + 1)), vzip1q_u64(pair(4 * n + 2), pair(4 * n + 3))}};
    }

    V odds(int n) const {
        return {{vzip2q_u64(pair(4 * n), pair(4 * n + 1)), vzip2q_u64(pair(4 * n + 2), pair(4 * n + 3))}};
    }
};

#include "simd/all.hpp"

constexpr Kernels kernels = named("neon");

}  // namespace sterngf::neon

const sterngf::Kernels* const sterngf::neon_kernels = &neon::kernels;

#else

const sterngf::Kernels* const sterngf::neon_kernels = nullptr;

#endif
