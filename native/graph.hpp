// Ordering the rows of a sparse matrix for the cache.
#pragma once

#include "common.hpp"

namespace sterngf {

// The rows of a sparse matrix, in an order in which neighbours share columns. Greedy: the next
// row is the one with the fewest entries outside a simulated first-level cache.
// Checkpoints hold vectors in this order, so it must not change.
std::vector<i32> cache_order(size_t size, const std::vector<i32>& rows, const std::vector<i32>& columns,
                             const std::vector<i32>& weights, const Poll& poll);

}  // namespace sterngf
