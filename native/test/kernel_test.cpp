// Every kernel that this processor runs, against plain arithmetic on seeded systems.
#include <iostream>

#include "program.hpp"
#include "sharing.hpp"

namespace sterngf {
namespace {

using Vector = std::vector<i64>;

void require(bool agrees, const char* what) {
    if (!agrees) {
        throw std::runtime_error(what);
    }
}

void no_poll(size_t /*done*/) {}

i64 reduced(i128 value, i64 p) { return static_cast<i64>((value % p + p) % p); }

// The sixteen largest primes that the kernels take, of those that are 1 modulo 64.
std::vector<i32> test_primes() {
    std::vector<i32> primes;
    for (i32 p = 31 * 33554432 + 1; primes.size() < 16; p -= 64) {
        i32 divisor = 3;
        while (divisor < 32768 && p % divisor != 0) {
            divisor += 2;
        }
        if (divisor > 32768) {
            primes.push_back(p);
        }
    }
    return primes;
}

Integers packed(const Vector& values) {
    Integers result{std::vector<std::uint16_t>(4 * values.size()), 4};
    std::memcpy(result.words.data(), values.data(), 8 * values.size());
    return result;
}

// Numbers of either sign and up to `bits` bits, with the extremes common.
Vector drawn(size_t count, unsigned bits, u64 seed) {
    Vector values;
    const auto top = static_cast<i64>((u64{1} << bits) - 1);
    for (size_t j = 0; j < count; ++j) {
        const u64 word = mix(mix(seed) + j);
        const i64 size = word % 3 == 0 ? top : static_cast<i64>(word >> (64U - bits));
        values.push_back(word % 5 < 2 ? -size : size);
    }
    return values;
}

class Case {
public:
    // The matrix with its border, row by row.
    Case(size_t size, Vector values) : values_(std::move(values)) {
        system_.size = size;
        system_.coefficients = packed(values_);
        for (size_t e = 0; e < values_.size(); ++e) {
            system_.first_term.push_back(static_cast<i32>(e));
            system_.exponents.push_back(0);
            if (e + 1 < values_.size()) {
                system_.rows.push_back(static_cast<i32>(e / (size + 1)));
                system_.columns.push_back(static_cast<i32>(e % (size + 1)));
                system_.entries.push_back(static_cast<i32>(e));
            }
        }
        system_.first_term.push_back(static_cast<i32>(values_.size()));
    }

    Case& share() {
        system_.shared = share_sums(small_rows(system_), no_poll);
        require(system_.shared.size() > system_.size, "no sum was shared");
        std::vector<Form> damaged = system_.shared;
        damaged[0].back().factor += 1;
        require(!multiplies_out(damaged, small_rows(system_)), "a wrong sum passed");
        damaged[0].pop_back();
        require(!multiplies_out(damaged, small_rows(system_)), "a short sum passed");
        return *this;
    }

    void check(const Kernels& kernels, const std::vector<i32>& primes) const {
        const size_t size = system_.size;
        const Vector q = drawn(200, 62, size);
        const Integers first = packed(Vector(size));
        const Recurrences found = kernels.recurrences(system_, primes, std::vector<i32>(16), 2, 1, no_poll);
        const ExactRun exact = kernels.run_exact(system_, packed(q), &first, 2, SIZE_MAX, no_poll);
        const Marks marks = kernels.marks(system_, packed(q), 150, primes, no_poll);
        for (size_t lane = 0; lane < primes.size(); ++lane) {
            const i64 p = primes[lane];
            const Vector rest = horner(Vector(found[lane].begin(), found[lane].end()), p);
            require(
                !found[lane].empty() && std::count(rest.begin(), rest.end() - 1, 0) + 1 == std::ssize(rest),
                "a recurrence");
            const Vector last = horner(q, p);
            for (size_t i = 0; i <= size; ++i) {
                const std::vector<i32>& limbs = i < size ? exact.last[i] : exact.outputs.back();
                i64 value = 0;
                for (size_t j = limbs.size(); j-- > 0;) {
                    value = reduced(i128{value} * 536870912 + limbs[j], p);
                }
                require(value == last[i], "the exact iteration");
                const i32 mark =
                    i < size ? marks.vectors[1][16 * i + lane] : marks.outputs[16 * (q.size() - 2) + lane];
                require(mark == last[i], "a mark");
            }
        }
    }

private:
    // The last W, and then the output times the one before it.
    Vector horner(const Vector& q, i64 p) const {
        const size_t side = system_.size + 1;
        Vector x(side);
        for (const i64 factor : q) {
            x.back() = reduced(factor, p);
            Vector y(side);
            for (size_t e = 0; e + 1 < values_.size(); ++e) {
                y[e / side] = reduced(y[e / side] + i128{values_[e]} * x[e % side], p);
            }
            x = y;
        }
        return x;
    }

    Vector values_;
    System system_{};
};

// Blocks of rank one, and a border of `bits` bits.
Vector blocks(size_t side, unsigned bits) {
    Vector values = drawn(side * side, bits, 1);
    const Vector factors = drawn(2 * side * side, 3, 2);
    for (size_t i = 0; i + 1 < side; ++i) {
        for (size_t j = 0; j + 1 < side; ++j) {
            values[i * side + j] = factors[i * side + j / 8] * factors[(side + j) * side + i / 8];
        }
    }
    return values;
}

void check_steps(const Kernels& kernels, const std::vector<i32>& primes) {
    for (const size_t size : {1, 3, 14}) {
        for (const unsigned bits : {1, 5, 8, 23, 25, 26, 27, 31, 32, 62}) {
            Case(size, drawn((size + 1) * (size + 1), bits, size + bits)).check(kernels, primes);
        }
    }
    // Equal states add up to the most that a lane can hold, with the largest error that a narrow sum can
    // have.
    for (const i64 entry : {kNarrow - 1, 1 - kNarrow, kNarrow}) {
        Vector values(25, entry);
        for (size_t row = 0; row < 5; ++row) {
            values[5 * row + 4] = 1;
        }
        Case(4, values).check(kernels, primes);
    }
    for (const unsigned bits : {2, 62}) {
        Case(24, blocks(25, bits)).share().check(kernels, primes);
    }
}

// The constant term of (y + 1/y)^12 is 924.
void check_constant_terms(const Kernels& kernels, const std::vector<i32>& primes) {
    std::vector<i32> roots;
    for (const i32 p : primes) {
        u64 base = 2;
        while (power_mod(base, (p - 1) / 2, p) == 1) {
            ++base;
        }
        roots.push_back(static_cast<i32>(power_mod(base, (p - 1) / 32, p)));
    }
    const LaurentFraction fraction{{packed({1})}, {packed({0, -1})}};
    for (const i32 residue : kernels.constant_terms(fraction, 12, 4, 8, primes, roots, no_poll)) {
        require(residue == 32 * 924, "a constant term");
    }
}

}  // namespace
}  // namespace sterngf

int main() {
    using namespace sterngf;
    try {
        const std::vector<i32> primes = test_primes();
        for (const Kernels* kernels : available_kernels()) {
            check_steps(*kernels, primes);
            check_constant_terms(*kernels, primes);
            std::cout << kernels->name << " passed\n";
        }
    } catch (const std::exception& error) {
        std::cout << "wrong: " << error.what() << "\n";
        return 1;
    }
}
