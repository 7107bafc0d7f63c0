// Sums of residues times long weights: for the Chinese remainder theorem, and for the fixed-point fractions
// of sterngf/solving/bounded.py.
#pragma once

#include <span>

#include "common.hpp"

namespace sterngf {

constexpr size_t kWeights = 16;

// A weight is some 64-bit words, lowest first. There are sixteen, and `sums` has as many words for every
// sixteen residues. Their products are added to it, and what overflows is dropped. No residue is negative.
inline void add_weighted(std::span<const i32> residues, std::span<const u64> weights, u64* sums) {
    const size_t width = weights.size() / kWeights;
    for (size_t at = 0; at < residues.size(); at += kWeights) {
        u128 carry = 0;
        for (size_t word = 0; word < width; ++word) {
            carry += *sums;
            for (size_t lane = 0; lane < kWeights; ++lane) {
                carry += u128{weights[lane * width + word]} * static_cast<u32>(residues[at + lane]);
            }
            *sums++ = static_cast<u64>(carry);
            carry >>= 64U;
        }
    }
}

// For each position, the sum over j of rows[j][position] times weight j.
inline std::vector<u64> weighted_sums(const std::vector<std::vector<i32>>& rows, std::vector<u64> weights,
                                      const Poll& poll) {
    const size_t width = weights.size() / rows.size();
    const size_t count = rows[0].size();
    weights.resize(weights.size() + kWeights * width);  // zeros, for the lanes that the last rows leave free
    std::vector<u64> sums(count * width);
    std::vector<i32> lanes(count * kWeights);
    for (size_t first = 0; first < rows.size(); first += kWeights) {
        poll(first);
        for (size_t j = first; j < std::min(rows.size(), first + kWeights); ++j) {
            for (size_t position = 0; position < count; ++position) {
                lanes[position * kWeights + j - first] = rows[j][position];
            }
        }
        add_weighted(lanes, {&weights[first * width], kWeights * width}, sums.data());
    }
    return sums;
}

}  // namespace sterngf
