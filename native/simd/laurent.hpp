// The coefficient of y^0 z^power in a rational function of z over the symmetric Laurent polynomials in y.
//
// The constant term in y is the mean over all N-th roots of unity, once N exceeds the degree. With
// N = cosets * block, the roots fall into cosets of the block-th roots; each coset is one transform, and a coset
// and its inverse have equal sums. At each root, Bostan and Mori's halving gives the coefficient of z^power.
class ConstantTerm {
public:
    // `roots` has order N in each lane; `block` is a power of two and at least kGroup.
    ConstantTerm(const LaurentFraction& fraction, size_t cosets, size_t block, const i32* primes, const i32* roots)
        : field_(primes), root_(field_.times_r(load(roots))), order_(fraction.numerator.size()), cosets_(cosets),
          block_(block), values_(2 * order_ * block), work_(5 * (order_ + 1)) {
        for (const Symmetric& g : fraction.numerator) polynomials_.push_back(arrange(g));
        for (const Symmetric& g : fraction.denominator) polynomials_.push_back(arrange(g));
        twiddles_ = powers(field_.one, field_.power(root_, cosets), block / 2);
    }

    // N times the wanted coefficient.
    V total(u64 power, const Poll& poll) {
        V sum{};
        for (size_t t = 0; 2 * t <= cosets_; ++t) {
            const std::vector<V> twists = powers(field_.one, field_.power(root_, t), block_);
            for (size_t g = 0; g < polynomials_.size(); ++g) evaluate(polynomials_[g], t, twists, &values_[g * block_]);
            V part{};
            for (size_t i = 0; i < block_; i += kGroup) {
                if (i % 64 == 0) poll(t);
                part = field_.sum(part, coefficients(i, power));
            }
            sum = field_.sum(sum, t == 0 || 2 * t == cosets_ ? part : field_.sum(part, part));
        }
        return field_.canonical(field_.product(sum, splat(1)));
    }

private:
    static constexpr size_t kGroup = 4;  // roots taken together, to keep the multipliers busy

    struct Group {
        V at[kGroup];
    };

    // The coefficient of y^(i + (j - reach) * block) is cells[i * 2 * reach + j].
    struct Arranged {
        size_t reach;
        std::vector<V> cells;
    };

    Arranged arrange(const Symmetric& g) const {
        const std::vector<V> residues = field_.residues(g);
        const size_t reach = (residues.size() + block_ - 1) / block_;
        Arranged result{reach, std::vector<V>(2 * reach * block_)};
        for (size_t i = 0; i < block_; ++i)
            for (size_t j = 0; j < 2 * reach; ++j) {
                const size_t e = j >= reach ? i + (j - reach) * block_ : (reach - j) * block_ - i;
                if (e < residues.size()) result.cells[i * 2 * reach + j] = residues[e];
            }
        return result;
    }

    std::vector<V> powers(V first, V ratio, size_t count) const {
        std::vector<V> result(count);
        for (V& entry : result) entry = first, first = field_.product(first, ratio);
        return result;
    }

    // The values on coset t, in bit-reversed order.
    void evaluate(const Arranged& g, size_t t, const std::vector<V>& twists, V* out) const {
        const Field field = field_;
        const size_t width = 2 * g.reach;
        const V turn = field.power(root_, t * block_);
        const std::vector<V> turns = powers(field.power(turn, cosets_ - g.reach % cosets_), turn, width);
        for (size_t i = 0; i < block_; ++i)
            out[i] = field.canonical(field.product(field.dot(g.cells.data() + i * width, turns.data(), 1, width), twists[i]));
        for (size_t half = block_ / 2, stride = 1; half > 0; half /= 2, stride *= 2)
            for (V* a = out; a != out + block_; a += 2 * half)
                for (size_t i = 0; i < half; ++i) {
                    const V x = a[i], y = a[i + half];
                    a[i] = field.canonical(sub32(add32(x, y), field.p));
                    a[i + half] = field.canonical(field.product(sub32(x, y), twiddles_[i * stride]));
                }
    }

    // The coefficient of z^degree in a(z) * b(z), where a has `length` coefficients and b has order + 1.
    void convolve(const Group* a, size_t length, const Group* b, size_t degree, Group& out) const {
        Wide sums[kGroup] = {};
        const size_t end = std::min(length, degree + 1);
        for (size_t i = degree > order_ ? degree - order_ : 0; i < end;) {
            for (const size_t stop = std::min(end, i + Field::kLazy); i < stop; ++i)
                for (size_t n = 0; n < kGroup; ++n) sums[n] = plus(sums[n], times(a[i].at[n], b[degree - i].at[n]));
            for (Wide& sum : sums) sum = field_.fold(sum);
        }
        for (size_t n = 0; n < kGroup; ++n) out.at[n] = field_.reduce(sums[n]);
    }

    // The sum of the coefficients of z^power at the roots first, ..., first + kGroup - 1.
    V coefficients(size_t first, u64 power) {
        const size_t length = order_ + 1;
        Group *p = work_.data(), *q = p + length, *next_p = q + length, *next_q = next_p + length;
        Group* mirrored = next_q + length;
        for (size_t n = 0; n < kGroup; ++n) {
            q[0].at[n] = next_q[0].at[n] = field_.one;
            for (size_t j = 0; j < order_; ++j) {
                p[j].at[n] = values_[j * block_ + first + n];
                q[j + 1].at[n] = values_[(order_ + j) * block_ + first + n];
            }
        }
        for (; power > 0; power /= 2) {
            for (size_t j = 0; j < length; ++j)
                for (size_t n = 0; n < kGroup; ++n) mirrored[j].at[n] = j % 2 ? sub32(V{}, q[j].at[n]) : q[j].at[n];
            const size_t needed = std::min<u64>(order_, power / 2);
            for (size_t j = 0; j < order_ && j <= needed; ++j) convolve(p, order_, mirrored, 2 * j + power % 2, next_p[j]);
            for (size_t j = 1; j <= needed; ++j) convolve(q, length, mirrored, 2 * j, next_q[j]);
            std::swap(p, next_p);
            std::swap(q, next_q);
        }
        V sum{};
        for (const V& value : p[0].at) sum = field_.sum(sum, value);
        return sum;
    }

    const Field field_;
    const V root_;
    const size_t order_, cosets_, block_;
    std::vector<Arranged> polynomials_;
    std::vector<V> twiddles_, values_;
    std::vector<Group> work_;
};

// One residue of N times the coefficient for each prime. The primes come in multiples of eight.
inline std::vector<i32> constant_terms(const LaurentFraction& fraction, u64 power, size_t cosets, size_t block,
                                       const std::vector<i32>& primes, const std::vector<i32>& roots, const Poll& poll) {
    std::vector<i32> residues;
    for (size_t l = 0; l < primes.size(); l += kLanes) {
        const Lanes lanes(ConstantTerm(fraction, cosets, block, &primes[l], &roots[l]).total(power, poll));
        residues.insert(residues.end(), lanes.at, lanes.at + kLanes);
    }
    return residues;
}
