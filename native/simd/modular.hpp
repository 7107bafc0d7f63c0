// The minimal polynomial of a system's start vector v, modulo many primes at once: iterate x -> M x from v,
// project each x at random, and find the recurrence that the projections share.

// With small rows and primes, a program. Otherwise the terms by rows, with indices into the table for factors.
struct ModularMatrix {
    const bool small;
    Program program;
    Form terms;
    std::vector<u32> ends;

    ModularMatrix(const System& system, const std::vector<i32>& primes, bool bordered)
        : small(has_small_rows(system) && std::ranges::max(primes) <= Reducing::kLargestPrime &&
                std::ranges::min(primes) >= 1 << 24) {
        if (small) {
            program = compile(system, bordered);
            return;
        }
        if (!system.shared.empty()) throw std::invalid_argument("these primes do not suit shared sums");
        const size_t side = system.size + bordered;
        const Buckets by_row(system.rows, system.size + 1);
        for (size_t row = 0; row < side; ++row) {
            for (size_t at = by_row.first[row]; at < by_row.first[row + 1]; ++at) {
                const size_t e = by_row.order[at];
                if (size_t(system.columns[e]) < side) terms.push_back({u32(system.columns[e]), system.entries[e]});
            }
            ends.push_back(u32(terms.size()));
        }
        program.slots = system.size + 1;
        for (u32 state = 0; state < system.size; ++state) program.places.push_back(state);
    }
};

// One pass over sixteen lanes: a cache line for each state.
class ModularPass {
public:
    static constexpr size_t N = 2;  // vector n of state i is x_[i * N + n]

    ModularPass(const System& system, const ModularMatrix& matrix, const i32* primes, const i32* points)
        : matrix_(matrix), size_(system.size), table_((system.first_term.size() - 1) * N),
          store_(2 * matrix.program.slots * N + 2) {
        x_ = store_.data() + (reinterpret_cast<std::uintptr_t>(store_.data()) % 64 != 0);
        y_ = x_ + matrix.program.slots * N;
        for (size_t n = 0; n < N; ++n) {
            const Field& field = fields_.emplace_back(primes + n * kLanes);
            const V point = field.times_r(load(points + n * kLanes));
            const std::vector<V> coefficients = field.residues(system.coefficients);
            for (size_t k = 0; k + 1 < system.first_term.size(); ++k)
                for (i32 t = system.first_term[k]; t < system.first_term[k + 1]; ++t) {
                    V term = coefficients[t];
                    if (system.exponents[t] != 0) term = field.product(term, field.power(point, system.exponents[t]));
                    table_[k * N + n] = field.sum(table_[k * N + n], term);
                }
            for (size_t k = n; k < table_.size(); k += N) table_[k] = field.centred(table_[k]);
            for (size_t e = 0; e < system.rows.size(); ++e)
                if (size_t(system.columns[e]) == size_)  // multiplying by 1 brings it to at most p / 2 + 1
                    x_[matrix.program.places[system.rows[e]] * N + n] =
                        field.product(table_[system.entries[e] * N + n], splat(1));
        }
    }

    void run(size_t projections, u64 seed, const Poll& poll, Recurrences& results) {
        for (size_t i = 0; i < size_; ++i) weights_.push_back(i32(mix(mix(seed) + i) >> 44));
        std::vector<Massey> solvers;
        for (size_t n = 0; n < N; ++n) solvers.emplace_back(fields_[n], projections);
        bool settled = false;
        for (size_t done = 0; !settled && done < 2 * size_ + 8;) {
            // Alternating in blocks keeps each of the two working sets in the cache for a while.
            for (size_t block = 1 + std::min<size_t>(done / 32, 15); block > 0; --block, ++done) {
                poll(done);
                for (size_t j = 0; j < projections; ++j) project(j, projections, solvers);
                advance();
            }
            settled = true;
            for (Massey& solver : solvers) solver.catch_up(), settled &= solver.settled();
        }
        for (const Massey& solver : solvers)
            for (size_t l = 0; l < kLanes; ++l) results.push_back(solver.recurrence(l));
    }

    // W_k = M W_(k-1) + q_k v, from W_(-1) = 0. Keeps W_k for k = stride - 1, 2 stride - 1, ... and for the last k.
    void horner(const Integers& q, size_t stride, const Poll& poll, Marks& marks) {
        const std::vector<V> factors[N] = {fields_[0].residues(q), fields_[1].residues(q)};
        std::fill_n(x_, size_ * N, V{});
        const auto keep = [&](std::vector<i32>& list, size_t slot) {
            for (size_t n = 0; n < N; ++n) {
                const Lanes lanes(fields_[n].canonical(tight(n, x_[slot * N + n])));
                list.insert(list.end(), lanes.at, lanes.at + kLanes);
            }
        };
        for (size_t k = 0; k <= q.size(); ++k) {  // a step gives the output of the W before it
            poll(k);
            for (size_t n = 0; n < N && k < q.size(); ++n)
                x_[size_ * N + n] = fields_[n].product(factors[n][k], splat(1));
            advance();
            if (k > 0) keep(marks.outputs, size_);
            if (k == q.size() || ((k + 1) % stride != 0 && k + 1 != q.size())) continue;
            marks.vectors.emplace_back();
            for (const u32 slot : matrix_.program.places) keep(marks.vectors.back(), slot);
        }
    }

private:
    // The same residue, in (-p, p).
    V tight(size_t n, V value) const { return fields_[n].product(value, fields_[n].one); }

    void advance() {
        Line *x = reinterpret_cast<Line*>(x_), *y = reinterpret_cast<Line*>(y_);
        if (matrix_.small) step(matrix_.program, x, y, Reducing(fields_.data()));
        else step_general();
        std::swap(x_, y_);
    }

    // The projections take runs of slots in turn, so together they cost one pass over x.
    [[gnu::noinline]] void project(size_t j, size_t count, std::vector<Massey>& solvers) const {
        const size_t run = std::min<size_t>(1 + size_ / count / 8, 4096);
        Wide low{}, top{};
        for (size_t begin = j * run; begin < size_; begin += count * run) {
            for (size_t i = begin; i < std::min(size_, begin + run); ++i) {
                low = plus(low, times_splat(x_[i * N], splat(weights_[i])));
                top = plus(top, times_splat(x_[i * N + 1], splat(weights_[i])));
            }
            low = fields_[0].fold(low), top = fields_[1].fold(top);
        }
        solvers[0].append(j, fields_[0].reduce(low));
        solvers[1].append(j, fields_[1].reduce(top));
    }

    [[gnu::noinline]] void step_general() {
        constexpr size_t kLazy = 13;  // products of at most 2^30 * 2^29, added to a folded sum, stay below 2^63
        const V *x = x_, *table = table_.data();
        const Term* term = matrix_.terms.data();
        for (size_t row = 0; row < matrix_.ends.size(); ++row) {
            Wide sums[N] = {};
            for (const auto* end = matrix_.terms.data() + matrix_.ends[row]; term != end;) {
                for (const auto* stop = term + std::min<size_t>(end - term, kLazy); term != stop; ++term)
                    for (size_t n = 0; n < N; ++n)
                        sums[n] = plus(sums[n], times(x[term->column * N + n], table[term->factor * N + n]));
                for (size_t n = 0; n < N; ++n) sums[n] = fields_[n].fold(sums[n]);
            }
            for (size_t n = 0; n < N; ++n) y_[row * N + n] = fields_[n].reduce(sums[n]);
        }
    }

    const ModularMatrix& matrix_;
    const size_t size_;
    std::vector<Field> fields_;
    std::vector<V> table_, store_;
    std::vector<i32> weights_;
    V *x_, *y_;
};

// Lane l works modulo primes[l], with the table evaluated at points[l]. The lanes come in multiples of sixteen.
inline Recurrences recurrences(const System& system, const std::vector<i32>& primes, const std::vector<i32>& points,
                               size_t projections, u64 seed, const Poll& poll) {
    const ModularMatrix matrix(system, primes, false);
    Recurrences results;
    for (size_t l = 0; l < primes.size(); l += ModularPass::N * kLanes)
        ModularPass(system, matrix, &primes[l], &points[l]).run(projections, seed, poll, results);
    return results;
}

inline Marks marks(const System& system, const Integers& q, size_t stride, const std::vector<i32>& primes, const Poll& poll) {
    const ModularMatrix matrix(system, primes, true);
    Marks result;
    ModularPass(system, matrix, primes.data(), std::vector<i32>(primes.size()).data()).horner(q, stride, poll, result);
    return result;
}
