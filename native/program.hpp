// One step x -> M x, as a list of sums for the kernels in simd/steps.hpp.
//
// A vector is an array of cache lines, called slots: one for each state, one for the border, one that is
// always zero, and then some for partial results. Those are the sums that rows share (sharing.hpp), and the
// links by which Horner's rule takes large entries digit by digit. A sum reads slots of x. If it is a row of
// M it writes a slot of the next vector, and otherwise a slot of x.
#pragma once

#include "kernels.hpp"
#include "terms.hpp"

namespace sterngf {

// A sum is narrow if the sizes of its groups' factors add up to at most this. It then needs only 32-bit
// lanes.
constexpr i64 kNarrow = 250;

// Operands that have the same factor form a group: they are added first, and multiplied once.
struct Shape {
    bool row;   // of M, and not a partial result
    bool wide;  // not narrow
    u32 quads;  // groups of four
    u32 pairs;
    u32 singles;
    u32 units;  // operands with the factor 1, in a narrow sum; every four count as a group

    // clang-format off
    auto operator<=>(const Shape&) const = default;
    // clang-format on
};

// Sums of one shape follow each other, so that the processor foresees where their loops end.
struct Run {
    Shape shape;
    u32 sums;
};

struct Program {
    // Each sum is its units, then its groups with the factor last in each, then the slot that it writes.
    // A slot is written as 8 times its number: in words, as addressing modes take it.
    std::vector<u32> code;
    std::vector<Run> runs;
    // Each state's slot. They are in the order of first reading, so that the processor can fetch ahead.
    std::vector<u32> places;
    size_t sums = 0;
    size_t slots = 0;

    size_t bytes() const { return code.size() * sizeof(u32) + runs.size() * sizeof(Run); }
};

// Whether every row of M has integer entries whose sizes add up to less than kSmallForm.
bool has_small_rows(const System& system);

// The rows of such a matrix.
std::vector<Form> small_rows(const System& system);

// For a system of integers. With its border, the step also adds the start vector times the border's slot, and
// writes the output vector times x to that slot.
Program compile(const System& system, bool bordered);

}  // namespace sterngf
