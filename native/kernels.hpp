// The vector kernels' interface. simd/ is compiled once per instruction set, and one is chosen at run time.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <chrono>
#include <condition_variable>
#include <cstring>
#include <deque>
#include <exception>
#include <mutex>
#include <numeric>
#include <thread>

#include "terms.hpp"

namespace sterngf {

constexpr size_t kLanes = 8;  // 32-bit residues in one vector
constexpr int kLimbBits = 29;

// A system with `size` states as one sparse square matrix of side size + 1. The last column is the start
// vector and the last row is the output vector. An entry is an index into a table of polynomials in one
// variable: entry k is the sum of coefficients[t] * z^exponents[t] over first_term[k] <= t < first_term[k + 1].
struct System {
    size_t size;
    std::vector<i32> rows, columns, entries, first_term, exponents;
    Integers coefficients;
    std::vector<Form> shared;  // if not empty, this is M (sharing.hpp), and only the border's entries count

    // State order[j] becomes state j.
    void renumber(const std::vector<i32>& order) {
        std::vector<i32> number(size + 1);
        std::iota(number.begin(), number.end(), 0);
        for (size_t j = 0; j < order.size(); ++j) number[order[j]] = i32(j);
        for (size_t e = 0; e < rows.size(); ++e) rows[e] = number[rows[e]], columns[e] = number[columns[e]];
        if (shared.empty() || order.empty()) return;
        std::vector<Form> moved(size);
        for (size_t j = 0; j < size; ++j) moved[j] = std::move(shared[order[j]]);
        std::ranges::move(moved, shared.begin());
        for (Form& form : shared)
            for (Term& term : form)
                if (term.column < size) term.column = number[term.column];
    }

    bool constant() const {
        return first_term.size() == exponents.size() + 1 && std::ranges::count(exponents, 0) == std::ssize(exponents);
    }
};

// One recurrence per lane: q_0 = 1, ..., q_order. An empty one marks an unlucky lane.
using Recurrences = std::vector<std::vector<i32>>;

struct ExactRun {
    std::vector<std::vector<i32>> outputs;  // signed digits to base 2^kLimbBits, lowest first
    bool vanished;
    std::vector<std::vector<i32>> last;  // the last W, in the same form, if a first one was given
};

// Residues modulo sixteen primes, a number's side by side: of some of the W_k, and of the output times each W_k.
struct Marks {
    std::vector<std::vector<i32>> vectors;
    std::vector<i32> outputs;
};

// A symmetric Laurent polynomial g_0 + sum g_e (y^e + y^-e), as g_0, g_1, ...
using Symmetric = Integers;

// The rational function (sum numerator[j] z^j) / (1 + sum denominator[j] z^(j+1)); both lists have one length.
struct LaurentFraction {
    std::vector<Symmetric> numerator, denominator;
};

struct Kernels {
    const char* name;
    Recurrences (*recurrences)(const System&, const std::vector<i32>& primes, const std::vector<i32>& points,
                               size_t projections, u64 seed, const Poll&);
    Marks (*marks)(const System&, const Integers& q, size_t stride, const std::vector<i32>& primes, const Poll&);
    ExactRun (*run_exact)(const System&, const Integers& q, const Integers* first, size_t jobs, size_t memory,
                          const Poll&);
    std::vector<i32> (*constant_terms)(const LaurentFraction&, u64 power, size_t cosets, size_t block,
                                       const std::vector<i32>& primes, const std::vector<i32>& roots, const Poll&);
    i64 (*peak)(size_t rounds);
};

extern const Kernels* const portable_kernels;
// These are null in a build for another architecture.
extern const Kernels* const avx2_kernels;
extern const Kernels* const avx512_kernels;
extern const Kernels* const neon_kernels;

// Those that this processor runs, best first.
std::vector<const Kernels*> available_kernels();

// The best, unless STERNGF_SIMD names another of them.
const Kernels& kernels();

}  // namespace sterngf
