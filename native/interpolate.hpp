// Interpolation on a coset of the roots of unity modulo a prime.
#pragma once

#include "common.hpp"

namespace sterngf {

// values[j * width + c] is polynomial c at base * root^j, where root has order values.size() / width, a power
// of two. Returns the non-zero coefficients as triples (c, exponent, residue).
std::vector<i32> interpolate(std::vector<i32> values, size_t width, u64 p, u64 root, u64 base, const Poll& poll);

}  // namespace sterngf
