// Making a linear system smaller: trimming and lumping. automaton/lumping.py has the mathematics.
#pragma once

#include <optional>

#include "sparse.hpp"

namespace sterngf {

// The rows from which a seed can be reached, in increasing order. The weights are not read.
std::vector<i32> reaching(const MatrixView& matrix, Indices seeds);

// The states that can be reached from one in `outputs` and can reach one in `starts`, in increasing order.
std::vector<i32> useful_states(const MatrixView& matrix, Indices outputs, Indices starts);

// The entries between the kept states, which are numbered anew, less those of weight `zero`.
Matrix restricted(const MatrixView& matrix, Indices kept, i32 zero);

// Splits the classes until the members of each send equal totals into every class, and numbers them by their
// first members. `prints` maps the table additively to words, so the result is a proposal.
std::vector<i32> refine(const MatrixView& matrix, std::span<const u64> prints, Indices classes, size_t jobs,
                        const Poll& poll);

// For each list of weights, the weight of their sum: equal sums get equal weights, and zero gets -1.
using Adder = std::function<std::vector<i32>(const std::vector<std::vector<i32>>&)>;

// The matrix on the classes; nothing if two members of a class turn out to differ.
std::optional<Matrix> merged(const MatrixView& matrix, Indices classes, const Adder& add, const Poll& poll);

}  // namespace sterngf
