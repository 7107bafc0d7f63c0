// Arithmetic modulo eight odd primes below 2^30 at once, with Montgomery's reduction (R = 2^32).
// A residue is a signed lane in (-p, p), so it is zero modulo p only if it is zero.

struct Lanes {
    i32 at[kLanes] = {};

    Lanes() = default;
    explicit Lanes(const V& v) { std::memcpy(at, &v, sizeof at); }
};

inline V load(const i32* lanes) {
    V v;
    std::memcpy(&v, lanes, sizeof v);
    return v;
}

// Eight 64-bit sums.
struct Wide {
    V even, odd;
};

inline Wide times(V a, V b) { return {mul(a, b), mul(high(a), high(b))}; }
inline Wide times_splat(V a, V same) { return {mul(a, same), mul(high(a), same)}; }
inline Wide plus(Wide a, Wide b) { return {add64(a.even, b.even), add64(a.odd, b.odd)}; }
inline Wide minus(Wide a, Wide b) { return {sub64(a.even, b.even), sub64(a.odd, b.odd)}; }

class Field {
public:
    static constexpr size_t kLazy = 6;  // products that may be added to a folded sum: 7 * 2^60 + 2^32 < 2^63

    V p, one;  // one is R modulo p, centred

    explicit Field(const i32* primes) : p(load(primes)) {
        Lanes inverse, r, r2, half;
        for (size_t l = 0; l < kLanes; ++l) {
            const u32 prime = u32(primes[l]);
            u32 x = prime;
            for (int i = 0; i < 4; ++i) x *= 2 - prime * x;
            const u64 rest = (u64(1) << 32) % prime;
            inverse.at[l] = i32(x);
            r.at[l] = i32(rest) - (2 * rest > prime ? primes[l] : 0);
            half.at[l] = primes[l] / 2;
            r2.at[l] = i32(rest * rest % prime);
        }
        one = load(r.at);
        half_ = load(half.at);
        r2_ = load(r2.at);
        inverse_ = load(inverse.at);
        p_odd_ = high(p), one_odd_ = high(one), inverse_odd_ = high(inverse_);
    }

    // w / R, for |w| < p * 2^31.
    V reduce(Wide w) const {
        return join_high(sub64(w.even, mul(mul_low(w.even, inverse_), p)),
                         sub64(w.odd, mul(mul_low(w.odd, inverse_odd_), p_odd_)));
    }

    // The same residues, of size at most p * 2^30 + 2^32.
    Wide fold(Wide w) const {
        const V low = splat64(0xFFFFFFFFu);
        return {add64(mul(high(w.even), one), both(w.even, low)), add64(mul(high(w.odd), one_odd_), both(w.odd, low))};
    }

    V product(V a, V b) const { return reduce(times(a, b)); }
    V times_r(V a) const { return product(a, r2_); }
    V canonical(V a) const { return min32(a, add32(a, p)); }
    V sum(V a, V b) const { return canonical(sub32(add32(canonical(a), canonical(b)), p)); }

    // A residue in [0, p), moved to [-p / 2, p / 2].
    V centred(V a) const { return sub32(canonical(sub32(add32(a, half_), p)), half_); }

    // The sum of a[i] * b[i * stride], over R.
    V dot(const V* a, const V* b, std::ptrdiff_t stride, size_t count) const {
        Wide total{};
        for (; count >= kLazy; count -= kLazy) {
            Wide block = times(*a++, *b);
            for (size_t i = 1; i < kLazy; ++i) block = plus(block, times(*a++, *(b += stride)));
            total = fold(plus(total, block));
            b += stride;
        }
        for (; count > 0; --count, b += stride) total = plus(total, times(*a++, *b));
        return reduce(fold(total));
    }

    // Base and result carry the factor R.
    V power(V base, u64 exponent) const {
        V result = one;
        for (; exponent; exponent >>= 1, base = product(base, base))
            if (exponent & 1) result = product(result, base);
        return result;
    }

    // Every integer times R.
    std::vector<V> residues(const Integers& integers) const {
        std::vector<V> places{r2_}, result(integers.size());
        const V radix = times_r(splat(1 << 16));
        while (places.size() < integers.width) places.push_back(product(places.back(), radix));
        for (size_t i = 0; i < result.size(); ++i) {
            Wide total{};
            const std::uint16_t* words = &integers.words[i * integers.width];
            const size_t top = integers.length(i) - 1;
            for (size_t j = 0; j < top; total = fold(total))
                for (const size_t stop = std::min(top, j + 1024); j < stop; ++j)
                    total = plus(total, times_splat(places[j], splat(words[j])));
            total = plus(total, times_splat(places[top], splat(std::int16_t(words[top]))));
            result[i] = reduce(fold(total));
        }
        return result;
    }

private:
    V half_, r2_, inverse_, p_odd_, one_odd_, inverse_odd_;
};
