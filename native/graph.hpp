// Reachability and ordering on a graph given as edges tails[e] -> heads[e].
#pragma once

#include "common.hpp"

namespace sterngf {

// The vertices from which a seed can be reached, in increasing order.
std::vector<i32> reaching(size_t size, const std::vector<i32>& tails, const std::vector<i32>& heads,
                          const std::vector<i32>& seeds);

// The rows of a sparse matrix, in an order in which neighbours share columns. Greedy: the next
// row is the one with the fewest entries outside a simulated first-level cache.
// Checkpoints hold vectors in this order, so it must not change.
std::vector<i32> cache_order(size_t size, const std::vector<i32>& rows, const std::vector<i32>& columns,
                             const std::vector<i32>& weights, const Poll& poll);

}  // namespace sterngf
