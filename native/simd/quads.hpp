// The inner loop of both iterations. A row has few distinct entries, so four operands that share an entry are
// added in 32-bit lanes, and multiplied once. The operands must be below 2^29 in size.

constexpr i32 kSmallRow = 1 << 27;

struct Term {
    u32 column;
    i32 factor;
};

struct Quad {
    u32 places[4];  // 8 times the columns: in words, as addressing modes take them
    i32 factor;
};

// The table's coefficients, with kSmallRow in place of any that are as large.
inline std::vector<i32> small_values(const System& system) {
    std::vector<i32> values;
    for (size_t k = 0; k < system.coefficients.size(); ++k) {
        const std::vector<i32> digits = system.coefficients.balanced(k, 28);
        values.push_back(digits.size() > 1 ? kSmallRow : digits.empty() ? 0 : digits[0]);
    }
    return values;
}

// Short quads are filled up with `zero`, a column that always holds 0.
inline void add_quads(const std::vector<Term>& terms, u32 zero, std::vector<Quad>& quads) {
    zero *= 8;
    std::vector<u64> keys;
    for (const Term& term : terms)
        if (term.factor != 0) keys.push_back(u64(u32(term.factor)) << 32 | term.column);
    std::sort(keys.begin(), keys.end());
    for (size_t t = 0, filled = 4; t < keys.size(); ++t) {
        const i32 factor = i32(keys[t] >> 32);
        if (filled == 4 || quads.back().factor != factor) quads.push_back({{zero, zero, zero, zero}, factor}), filled = 0;
        quads.back().places[filled++] = 8 * u32(keys[t]);
    }
}

// Every column has two vectors.
inline void accumulate(const Quad& quad, const V* x, Wide& low, Wide& top) {
    const auto at = [&](int t) { return reinterpret_cast<const V*>(reinterpret_cast<const u64*>(x) + quad.places[t]); };
    const V *a = at(0), *b = at(1), *c = at(2), *d = at(3);
    const V factor = splat(quad.factor);
    low = plus(low, times_splat(add32(add32(a[0], b[0]), add32(c[0], d[0])), factor));
    top = plus(top, times_splat(add32(add32(a[1], b[1]), add32(c[1], d[1])), factor));
}
