// Linear forms with small integer factors.
#pragma once

#include <cstdlib>

#include "common.hpp"

namespace sterngf {

struct Term {
    u32 column;
    i32 factor;
};

using Form = std::vector<Term>;

// The kernels take a form in one piece if the sizes of its factors add up to less than this.
constexpr i32 kSmallForm = 134217728;  // 2^27

inline i64 total_size(const Form& form) {
    i64 total = 0;
    for (const Term& term : form) {
        total += std::abs(term.factor);
    }
    return total;
}

}  // namespace sterngf
