// Included inside one namespace per instruction set, after that set's vector type V and its operations.
#include "field.hpp"
#include "steps.hpp"
#include "finishes.hpp"
#include "massey.hpp"
#include "modular.hpp"
#include "exact.hpp"
#include "laurent.hpp"

// 32 multiply-adds a round on registers alone: the ceiling that the benchmarks hold the kernels against.
inline i64 peak(size_t rounds) {
    V sums[8] = {}, x = splat(3), y = splat(5);
    for (size_t round = 0; round < rounds; ++round) {
#pragma GCC unroll 8
        for (V& sum : sums) {
            opaque(x);
            sum = add64(sum, mul(x, y));
        }
    }
    i64 total = 0;
    for (const V& sum : sums) total += Lanes(sum).at[0];
    return total;
}

constexpr Kernels named(const char* name) { return {name, recurrences, marks, run_exact, constant_terms, peak}; }
