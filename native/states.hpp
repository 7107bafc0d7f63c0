// The transitions of the states: multisets of r offsets up to translation, all of whose pairs overlap.
//
// A state is stored as (offset, multiplicity) pairs in lexicographic order of the offsets, the first being 0.
// Its transition is the product, over its offsets b with multiplicity m, of (sum_j c_j [shift * b + digit_j])^m.
// The product is built one offset at a time; equal partial products merge, and one is dropped as soon as two
// of its points are disjoint or some later offset has nowhere to go.
#pragma once

#include <numeric>

#include "dealer.hpp"
#include "offsets.hpp"
#include "waves.hpp"

namespace sterngf {

template <class Weight>
struct Transitions : Edges<i32> {
    std::vector<Weight> values;
};

// It finds the transitions of one state after another, on one thread. `check` is called often with the bytes and
// the number of weights that it holds besides, and may throw.
// Weight is a ring: u64 (wrapping, exact if the results fit) or a Python object.
template <class Weight>
class alignas(128) Expander {
public:
    using Check = std::function<void(const Transitions<Weight>&, size_t, size_t)>;

    Expander(const Lattice& lattice, const Interner<i64>& offsets, const std::vector<Weight>& coefficients,
             const Weight& one, int r, Check check, const Poll& poll)
        : lattice_(lattice), one_(one), check_(std::move(check)), offsets_(offsets), dealer_(r),
          pair_bits_(std::bit_width(offsets.size() * (r + 1))) {
        for (const Weight& c : coefficients) {
            powers_.push_back({one});
            for (int k = 0; k < r; ++k) powers_.back().push_back(powers_.back().back() * c), poll(0);
        }
        for (int n = 0; n <= r; ++n) {
            binomials_.emplace_back(n + 1, one);
            for (int k = 1; k < n; ++k) binomials_[n][k] = binomials_[n - 1][k - 1] + binomials_[n - 1][k];
        }
    }

    void expand(size_t row, Transitions<Weight>& out) {
        row_ = row, out_ = &out;
        state_.assign((*out.known)[row].begin(), (*out.known)[row].end());
        groups_ = state_.size() / 2;
        place_points();
        const size_t row_start = out.values.size();
        if (!multiply_packed()) multiply();
        for (size_t e = row_start; e < out.columns.size(); ++e) ends_[out.columns[e]] = 0;
        check();
    }

private:
    // Returns whether the state suits dealer.hpp. With many digits, its lists of shares would be too long.
    bool multiply_packed() {
        if constexpr (std::is_same_v<Weight, u64>) {
            if (binomials_.size() <= 5 || powers_.size() > 4 || !dealer_.takes(points_)) return false;
            recent_.resize(std::clamp<size_t>(std::bit_ceil(2 * out_->known->size()), 64, 1 << 17));
            dealer_.deal({state_, target_, overlap_, reach_}, powers_, binomials_,
                         [&](const Dealer::Hand& hand) { add_entry(column_of(hand), hand.weight); },
                         [&](size_t bytes) { check_(*out_, bytes, 0); });
            return true;
        }
        return false;
    }

    // A short state is also one word, which is quicker to look up.
    i32 column_of(const Dealer::Hand& hand) {
        const i32* differences = &difference_[std::countr_zero(hand.support) * points_];
        const auto each_pair = [&](const auto& use) {
            for (u32 rest = hand.support; rest != 0; rest &= rest - 1)
                use(differences[std::countr_zero(rest)], dealer_.count(hand, std::countr_zero(rest)));
        };
        u128 packed = 0;
        each_pair([&](i32 offset, i32 count) {
            packed = packed >> 64 ? packed : packed << pair_bits_ | (offset * binomials_.size() + count);
        });
        const u64 word = packed >> 64 ? 0 : u64(packed);
        Recent& recent = recent_[mix(word) & (recent_.size() - 1)];
        if (word != 0 && recent.word == word) return recent.column;
        key_.clear();
        each_pair([&](i32 offset, i32 count) { key_.insert(key_.end(), {offset, count}); });
        const i32 column = out_->number(key_);
        if (size_t(column) < out_->known->size()) recent = {word, column};  // the others are not final
        return column;
    }

    void multiply() {
        counts_.assign(points_, 0);
        masks_.resize(words_ * (binomials_.size() + 1));
        next_.clear();
        next_.add({});
        next_weights_.assign(1, one_);
        for (group_ = 0; group_ < groups_; ++group_) {
            std::swap(partials_, next_);
            std::swap(weights_, next_weights_);
            next_.clear();
            next_weights_.clear();
            for (size_t id = 0; id < partials_.size(); ++id) extend(id);
        }
    }

    // Numbers the points one level down in lexicographic order, and looks up all their differences.
    void place_points() {
        const size_t rank = lattice_.rank();
        Interner<i64>& found = found_;
        Point &stepped = stepped_, &point = point_;
        found.clear();
        point.resize(rank);
        target_.clear();
        for (size_t g = 0; g < groups_; ++g) {
            lattice_.step(offsets_[state_[2 * g]], stepped);
            for (const Point& digit : lattice_.digits) {
                for (size_t l = 0; l < rank; ++l) point[l] = stepped[l] + digit[l];
                target_.push_back(found.add(point));
            }
        }
        points_ = found.size();
        words_ = (points_ + 63) / 64;
        if (points_ > 100) check_(*out_, 5 * points_ * points_, 0);
        std::vector<i32> order(points_), place(points_);
        std::iota(order.begin(), order.end(), 0);
        std::ranges::sort(order,
                          [&](i32 a, i32 b) { return std::ranges::lexicographical_compare(found[a], found[b]); });
        for (size_t a = 0; a < points_; ++a) place[order[a]] = i32(a);
        reach_.assign(groups_ * words_, 0);
        for (size_t t = 0; t < target_.size(); ++t) {
            target_[t] = place[target_[t]];
            set(&reach_[t / powers_.size() * words_], target_[t]);
        }
        difference_.resize(points_ * points_);
        overlap_.assign(points_ * words_, 0);
        for (size_t a = 0; offsets_.size() > 20000 && points_ < 64 && a < points_; ++a)
            for (size_t b = a + 1; b < points_; ++b) {
                for (size_t l = 0; l < rank; ++l) point[l] = found[order[b]][l] - found[order[a]][l];
                offsets_.prefetch(point);
            }
        for (size_t a = 0; a < points_; ++a) {
            if (a % 64 == 63) check();
            for (size_t b = a; b < points_; ++b) {
                for (size_t l = 0; l < rank; ++l) point[l] = found[order[b]][l] - found[order[a]][l];
                if ((difference_[a * points_ + b] = offsets_.find(point)) < 0) continue;
                set(&overlap_[a * words_], b);
                set(&overlap_[b * words_], a);
            }
        }
    }

    void extend(size_t id) {
        const auto partial = partials_[id];
        std::fill_n(masks_.begin(), words_, ~u64(0));
        for (size_t at = 0; at < partial.size(); at += 2) {
            support_.push_back(partial[at]);
            counts_[partial[at]] = partial[at + 1];
            for (size_t w = 0; w < words_; ++w) masks_[w] &= overlap_[partial[at] * words_ + w];
        }
        distribute(0, state_[2 * group_ + 1], masks_.data(), weights_[id]);
        for (i32 point : support_) counts_[point] = 0;
        support_.clear();
    }

    // Deals `left` equal offsets to the digits from `first` on. `allowed` marks the points that still fit.
    void distribute(size_t first, int left, u64* allowed, const Weight& weight) {
        const size_t digits = powers_.size();
        const i32* target = &target_[group_ * digits];
        u64* narrowed = allowed + words_;
        for (size_t j = first; j < digits; ++j) {
            const i32 point = target[j];
            if (!has(allowed, point)) continue;
            for (size_t w = 0; w < words_; ++w) narrowed[w] = allowed[w] & overlap_[point * words_ + w];
            if (!later_groups_fit(narrowed)) continue;
            bool can_split = false;
            for (size_t k = j + 1; left > 1 && k < digits && !can_split; ++k) can_split = has(narrowed, target[k]);
            const i32 before = counts_[point];
            if (before == 0) support_.insert(std::ranges::lower_bound(support_, point), point);
            for (int taken = 1; can_split && taken < left; ++taken) {
                counts_[point] = before + taken;
                distribute(j + 1, left - taken, narrowed, weight * binomials_[left][taken] * powers_[j][taken]);
            }
            counts_[point] = before + left;
            emit(weight * powers_[j][left]);
            counts_[point] = before;
            if (before == 0) support_.erase(std::ranges::lower_bound(support_, point));
        }
    }

    bool later_groups_fit(const u64* allowed) const {
        for (size_t g = group_ + 1; g < groups_; ++g) {
            u64 any = 0;
            for (size_t w = 0; w < words_; ++w) any |= allowed[w] & reach_[g * words_ + w];
            if (!any) return false;
        }
        return true;
    }

    void emit(const Weight& weight) {
        if (++emitted_ % 1024 == 0) check();
        const bool last = group_ + 1 == groups_;
        key_.clear();
        for (i32 point : support_) {
            key_.push_back(last ? difference_[support_[0] * points_ + point] : point);
            key_.push_back(counts_[point]);
        }
        if (!last) {
            const size_t id = next_.add(key_);
            if (id == next_weights_.size()) next_weights_.push_back(weight);
            else next_weights_[id] = next_weights_[id] + weight;
            return;
        }
        add_entry(out_->number(key_), weight);
    }

    void add_entry(i32 column, const Weight& weight) {
        if (size_t(column) >= ends_.size()) ends_.resize(2 * size_t(column) + 1);
        if (const u32 end = ends_[column]) {
            out_->values[end - 1] = out_->values[end - 1] + weight;
            return;
        }
        out_->rows.push_back(i32(row_));
        out_->columns.push_back(column);
        out_->values.push_back(weight);
        ends_[column] = u32(out_->values.size());
    }

    void check() const { check_(*out_, 2 * next_.bytes(), weights_.size() + next_weights_.size()); }

    static void set(u64* bits, size_t i) { bits[i / 64] |= u64(1) << (i % 64); }
    static bool has(const u64* bits, size_t i) { return bits[i / 64] >> (i % 64) & 1; }

    const Lattice& lattice_;
    const Weight one_;
    const Check check_;
    const Interner<i64>& offsets_;
    Dealer dealer_;
    const int pair_bits_;
    struct Recent {
        u64 word = 0;
        i32 column = 0;
    };
    std::vector<Recent> recent_;
    std::vector<std::vector<Weight>> powers_, binomials_;
    std::vector<u32> ends_;  // one past each column's entry in this row, or 0
    size_t emitted_ = 0;

    // The state being expanded.
    Transitions<Weight>* out_ = nullptr;
    Interner<i64> found_;
    Point stepped_, point_;
    size_t row_ = 0, groups_ = 0, group_ = 0, points_ = 0, words_ = 0;
    std::vector<i32> state_, target_, difference_, counts_, support_, key_;
    std::vector<u64> overlap_, reach_, masks_;
    Interner<i32> partials_, next_;
    std::vector<Weight> weights_, next_weights_;
};

}  // namespace sterngf
