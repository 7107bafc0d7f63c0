// Sums of residues times fixed-point fractions, modulo 1. sterngf/solving/bounded.py says what they prove.
#pragma once

#include <span>

#include "common.hpp"

namespace sterngf {

constexpr size_t kFractions = 16;

// A fraction is some 64-bit words, lowest first. `fractions` has sixteen of them, and `sums` has one for
// every sixteen residues, to which their products are added. No residue is negative.
inline void add_fractions(std::span<const i32> residues, std::span<const u64> fractions, u64* sums) {
    const size_t width = fractions.size() / kFractions;
    for (size_t at = 0; at < residues.size(); at += kFractions) {
        u128 carry = 0;
        for (size_t word = 0; word < width; ++word) {
            carry += *sums;
            for (size_t lane = 0; lane < kFractions; ++lane) {
                carry += u128{fractions[lane * width + word]} * static_cast<u32>(residues[at + lane]);
            }
            *sums++ = static_cast<u64>(carry);
            carry >>= 64U;
        }
    }
}

}  // namespace sterngf
