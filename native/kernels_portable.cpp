// The kernels in plain C++, for any processor.
#include "kernels.hpp"

namespace sterngf::portable {

// 256 bits, seen as four 64-bit words or as eight 32-bit lanes. The operations are described in kernels_avx2.cpp.
struct alignas(32) V {
    u64 word[4];
};

template <class Operation>
inline V by_word(V a, V b, Operation operation) {
    for (int i = 0; i < 4; ++i) a.word[i] = operation(a.word[i], b.word[i]);
    return a;
}

template <class Operation>
inline V by_lane(V a, V b, Operation operation) {
    return by_word(a, b, [=](u64 x, u64 y) {
        return u64(operation(u32(x), u32(y))) | u64(operation(u32(x >> 32), u32(y >> 32))) << 32;
    });
}

inline V splat64(u64 x) { return {{x, x, x, x}}; }
inline V splat(i32 x) { return splat64(u64(u32(x)) * 0x100000001u); }
inline V mul(V a, V b) { return by_word(a, b, [](u64 x, u64 y) { return u64(i64(i32(x)) * i32(y)); }); }
inline V add64(V a, V b) { return by_word(a, b, [](u64 x, u64 y) { return x + y; }); }
inline V sub64(V a, V b) { return by_word(a, b, [](u64 x, u64 y) { return x - y; }); }
inline V both(V a, V b) { return by_word(a, b, [](u64 x, u64 y) { return x & y; }); }
inline V either(V a, V b) { return by_word(a, b, [](u64 x, u64 y) { return x | y; }); }
inline V high(V a) { return by_word(a, a, [](u64 x, u64) { return x >> 32; }); }
inline V left(V a, int bits) { return by_word(a, a, [=](u64 x, u64) { return x << bits; }); }
inline V join_high(V a, V b) { return by_word(a, b, [](u64 x, u64 y) { return x >> 32 | y >> 32 << 32; }); }
inline V join_low(V a, V b) { return by_word(a, b, [](u64 x, u64 y) { return u64(u32(x)) | y << 32; }); }
inline V add32(V a, V b) { return by_lane(a, b, [](u32 x, u32 y) { return x + y; }); }
inline V sub32(V a, V b) { return by_lane(a, b, [](u32 x, u32 y) { return x - y; }); }
inline V min32(V a, V b) { return by_lane(a, b, [](u32 x, u32 y) { return x < y ? x : y; }); }
inline bool is_zero(V a) { return !(a.word[0] | a.word[1] | a.word[2] | a.word[3]); }
inline i32 last_lane(V a) { return i32(a.word[3] >> 32); }
inline void opaque(V& a) { asm volatile("" : "+m"(a)); }

inline V shift_in(V a, i32 first) {
    for (int i = 3; i > 0; --i) a.word[i] = a.word[i] << 32 | a.word[i - 1] >> 32;
    a.word[0] = a.word[0] << 32 | u32(first);
    return a;
}

#include "simd/all.hpp"

constexpr Kernels kernels{"portable", recurrences, run_exact, constant_terms, peak};

}  // namespace sterngf::portable

const sterngf::Kernels* const sterngf::portable_kernels = &portable::kernels;
