// The vector type as two of the compiler's own 128-bit vectors. x86.hpp describes the operations.
// The including file defines Words, Quarters, and the products `signed_product` and `low_product`.

struct alignas(32) V {
    Words half[2];
};

inline Quarters quarters(Words a) { return std::bit_cast<Quarters>(a); }
inline Words words(Quarters a) { return std::bit_cast<Words>(a); }

template <class Operation>
inline V by_word(V a, V b, Operation operation) {
    return {{operation(a.half[0], b.half[0]), operation(a.half[1], b.half[1])}};
}

template <class Operation>
inline V by_lane(V a, V b, Operation operation) {
    return by_word(a, b, [=](Words x, Words y) { return words(operation(quarters(x), quarters(y))); });
}

constexpr u64 kLowHalf = 0xFFFFFFFFU;

inline Quarters everywhere(u32 x) { return Quarters{} + x; }
inline V splat64(u64 x) { return {{Words{x, x}, Words{x, x}}}; }
inline V splat(i32 x) { return splat64(u64{static_cast<u32>(x)} * 0x100000001U); }
inline V mul(V a, V b) {
    return by_word(a, b, [](Words x, Words y) { return signed_product(x, y); });
}
inline V mul_low(V a, V b) {
    return by_word(a, b, [](Words x, Words y) { return low_product(x, y); });
}
inline V add64(V a, V b) { return by_word(a, b, std::plus()); }
inline V sub64(V a, V b) { return by_word(a, b, std::minus()); }
inline V both(V a, V b) { return by_word(a, b, std::bit_and()); }
inline V either(V a, V b) { return by_word(a, b, std::bit_or()); }
inline V high(V a) { return {{a.half[0] >> 32U, a.half[1] >> 32U}}; }
inline V left(V a, unsigned bits) { return {{a.half[0] << bits, a.half[1] << bits}}; }
inline V join_high(V a, V b) { return either(high(a), both(b, splat64(~kLowHalf))); }
inline V join_low(V a, V b) { return either(both(a, splat64(kLowHalf)), left(b, 32)); }
inline V add32(V a, V b) { return by_lane(a, b, std::plus()); }
inline V sub32(V a, V b) { return by_lane(a, b, std::minus()); }
inline V min32(V a, V b) {
    return by_lane(a, b, [](Quarters x, Quarters y) { return x < y ? x : y; });
}
inline i32 last_lane(V a) { return static_cast<i32>(quarters(a.half[1])[3]); }
inline void opaque(V& a) { asm volatile("" : "+m"(a)); }

inline bool is_zero(V a) {
    const Words any = a.half[0] | a.half[1];
    return (any[0] | any[1]) == 0;
}

inline V shift_in(V a, i32 first) {
    const Words before[] = {{u64{static_cast<u32>(first)} << 32U, a.half[0][0]},
                            {a.half[0][1], a.half[1][0]}};
    return either(left(a, 32), high({{before[0], before[1]}}));
}

// Sixteen bytes of the sum of some cache lines.
template <class... Lines>
inline Quarters quarter_sum(int part, const Lines*... lines) {
    return (quarters(lines[part / 2].half[part % 2]) + ...);
}
