// Reachability and partition refinement on a graph given as edges tails[e] -> heads[e].
#pragma once

#include "common.hpp"

namespace sterngf {

// The vertices from which a seed can be reached, in increasing order.
std::vector<i32> reaching(size_t size, const std::vector<i32>& tails, const std::vector<i32>& heads,
                          const std::vector<i32>& seeds);

// Splits `classes` until the members of a class send equal weight into every class, numbering classes by
// first member. Sums are compared by hash, so the result is a proposal that the caller must check.
std::vector<i32> refine(const std::vector<i32>& tails, const std::vector<i32>& heads,
                        const std::vector<u64>& weights, std::vector<i32> classes, const Poll& poll);

// The rows of a sparse matrix, in an order in which neighbours share columns. Greedy: the next
// row is the one with the fewest entries outside a simulated first-level cache.
std::vector<i32> cache_order(size_t size, const std::vector<i32>& rows, const std::vector<i32>& columns,
                             const Poll& poll);

}  // namespace sterngf
