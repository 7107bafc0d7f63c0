// The product in states.hpp for states with many copies on few points, such as Fibonacci's for r = 16.
//
// A multiset of points then fits one integer, with a few bits for each count, and two multiply by adding. The
// products come in the same order as in states.hpp, so the states get the same numbers.
#pragma once

#include <algorithm>
#include <bit>
#include <span>

#include "common.hpp"

namespace sterngf {

// Sets of points are masks.
struct Layout {
    std::span<const i32> state;    // each group's offset, and its number of copies
    std::span<const i32> target;   // the point that each group reaches by each digit
    std::span<const u64> overlap;  // the points that each point overlaps
    std::span<const u64> reach;    // the points that each group reaches
};

class Dealer {
public:
    using Table = std::vector<std::vector<u64>>;

    // A multiset and its weight. Further points must be among `allowed`.
    struct Hand {
        u128 counts;
        u64 weight;
        u32 support;
        u32 allowed;
    };

    explicit Dealer(int r) : bits_(std::bit_width(static_cast<u32>(r))) {}

    bool takes(size_t points) const { return points <= 32 && points * bits_ <= 128; }

    i32 count(const Hand& hand, u32 point) const {
        return static_cast<i32>(static_cast<u32>(hand.counts >> (bits_ * point)) & ((1U << bits_) - 1));
    }

    // Calls emit(hand) for every term of the product. Equal multisets are merged except in the last group.
    // `check` gets the bytes in use, often.
    template <class Emit, class Check>
    void deal(const Layout& layout, const Table& powers, const Table& binomials, const Emit& emit,
              const Check& check) {
        layout_ = layout;
        const size_t groups = layout.reach.size();
        next_.assign(1, {0, 1, 0, UINT32_MAX});
        for (size_t group = 0; group < groups; ++group) {
            std::swap(hands_, next_);
            next_.clear();
            slots_.assign(64, 0);
            shares_.clear();
            list_shares({powers, binomials, group}, 0, layout.state[2 * group + 1], {0, 1, 0, UINT32_MAX});
            for (const Hand& hand : hands_) {
                if (++dealt_ % 64 == 0) {
                    check((hands_.size() + shares_.size() + 3 * next_.size()) * sizeof(Hand));
                }
                for (const Hand& share : shares_) {
                    if ((share.support & ~hand.allowed) != 0) {
                        continue;
                    }
                    const Hand both{hand.counts + share.counts, hand.weight * share.weight,
                                    hand.support | share.support, hand.allowed & share.allowed};
                    if (group + 1 == groups) {
                        emit(both);
                    } else if (later_groups_fit(group, both.allowed)) {
                        merge(both);
                    }
                }
            }
        }
    }

private:
    struct Group {
        const Table& powers;
        const Table& binomials;
        size_t number;
    };

    // The ways to deal `left` more copies of one group to the digits from `first` on.
    void list_shares(const Group& group, size_t first, int left, const Hand& held) {
        const size_t digits = group.powers.size();
        for (size_t j = first; j < digits; ++j) {
            const auto point = static_cast<u32>(layout_.target[group.number * digits + j]);
            const auto allowed = static_cast<u32>(held.allowed & layout_.overlap[point]);
            if ((held.allowed >> point & 1U) == 0 || !later_groups_fit(group.number, allowed)) {
                continue;
            }
            const auto with = [&](int taken) {
                return Hand{held.counts + (static_cast<u128>(taken) << (bits_ * point)),
                            held.weight * group.binomials[left][taken] * group.powers[j][taken],
                            held.support | 1U << point, allowed};
            };
            for (int taken = 1; taken < left && j + 1 < digits; ++taken) {
                list_shares(group, j + 1, left - taken, with(taken));
            }
            shares_.push_back(with(left));
        }
    }

    bool later_groups_fit(size_t group, u32 allowed) const {
        return std::ranges::all_of(layout_.reach.subspan(group + 1),
                                   [&](u64 reach) { return (reach & allowed) != 0; });
    }

    // The slot that holds one more than the multiset's place in next_, or 0.
    u32& slot(u128 counts) {
        size_t at = mix(static_cast<u64>(counts) + static_cast<u64>(counts >> 64U) * 0x9E3779B97F4A7C15U);
        at &= slots_.size() - 1;
        while (slots_[at] != 0 && next_[slots_[at] - 1].counts != counts) {
            at = (at + 1) & (slots_.size() - 1);
        }
        return slots_[at];
    }

    void merge(const Hand& hand) {
        u32& place = slot(hand.counts);
        if (place != 0) {
            next_[place - 1].weight += hand.weight;
            return;
        }
        next_.push_back(hand);
        place = static_cast<u32>(next_.size());
        if (3 * next_.size() > slots_.size()) {
            slots_.assign(8 * slots_.size(), 0);
            for (u32 known = 0; known < next_.size(); ++known) {
                slot(next_[known].counts) = known + 1;
            }
        }
    }

    u32 bits_;
    Layout layout_;
    size_t dealt_ = 0;
    std::vector<Hand> shares_;  // of the present group
    std::vector<Hand> hands_;
    std::vector<Hand> next_;
    std::vector<u32> slots_;
};

}  // namespace sterngf
