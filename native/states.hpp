// The closure of the states: multisets of r offsets up to translation, all of whose pairs overlap.
//
// A state is stored as (offset, multiplicity) pairs in lexicographic order of the offsets, the first being 0.
// Its transition is the product, over its offsets b with multiplicity m, of (sum_j c_j [shift * b + digit_j])^m.
// The product is built one offset at a time; equal partial products merge, and one is dropped as soon as two
// of its points are disjoint or some later offset has nowhere to go.
#pragma once

#include <numeric>

#include "interner.hpp"
#include "offsets.hpp"

namespace sterngf {

// Weight is a ring: u64 (wrapping, exact if the results fit) or a Python object.
template <class Weight>
class StateClosure {
public:
    Interner<i32> states;
    std::vector<i32> rows, columns;
    std::vector<Weight> values;

    StateClosure(const Lattice& lattice, const std::vector<Point>& overlaps,
                 const std::vector<Weight>& coefficients, const Weight& one, int r, size_t limit, size_t memory,
                 size_t entry_bytes, const Poll& poll)
        : lattice_(lattice), one_(one), limit_(limit), memory_(memory), entry_bytes_(entry_bytes), poll_(poll) {
        for (const Point& offset : overlaps) offsets_.add(offset);
        for (const Weight& c : coefficients) {
            powers_.push_back({one});
            for (int k = 0; k < r; ++k) powers_.back().push_back(powers_.back().back() * c), poll(0);
        }
        for (int n = 0; n <= r; ++n) {
            binomials_.emplace_back(n + 1, one);
            for (int k = 1; k < n; ++k) binomials_[n][k] = binomials_[n - 1][k - 1] + binomials_[n - 1][k];
        }
        const i32 root[] = {offsets_.find(Point(lattice.rank())), r};
        states.add(root);
        for (row_ = 0; row_ < states.size(); ++row_) expand();
    }

private:
    void expand() {
        state_.assign(states[row_].begin(), states[row_].end());
        groups_ = state_.size() / 2;
        place_points();
        counts_.assign(points_, 0);
        masks_.resize(words_ * (binomials_.size() + 1));
        row_start_ = values.size();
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
        check();
    }

    // Numbers the points one level down in lexicographic order, and looks up all their differences.
    void place_points() {
        const size_t rank = lattice_.rank();
        Interner<i64> found;
        Point stepped, point(rank);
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
        if (5 * points_ * points_ > memory_) throw Exceeded("memory");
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
        const i32 column = states.add(key_);
        ends_.resize(states.size());
        if (ends_[column] > row_start_) {
            values[ends_[column] - 1] = values[ends_[column] - 1] + weight;
            return;
        }
        rows.push_back(i32(row_));
        columns.push_back(column);
        values.push_back(weight);
        ends_[column] = values.size();
    }

    void check() const {
        if (states.size() > limit_) throw Exceeded("count");
        const size_t entries = values.size() + weights_.size() + next_weights_.size();
        if (8 * states.bytes() + 2 * next_.bytes() + entry_bytes_ * entries > memory_) throw Exceeded("memory");
        poll_(states.size());
    }

    static void set(u64* bits, size_t i) { bits[i / 64] |= u64(1) << (i % 64); }
    static bool has(const u64* bits, size_t i) { return bits[i / 64] >> (i % 64) & 1; }

    const Lattice& lattice_;
    const Weight one_;
    const size_t limit_, memory_, entry_bytes_;
    const Poll& poll_;
    Interner<i64> offsets_;
    std::vector<std::vector<Weight>> powers_, binomials_;
    std::vector<size_t> ends_;  // one past each column's latest entry
    size_t emitted_ = 0;

    // The state being expanded.
    size_t row_ = 0, row_start_ = 0, groups_ = 0, group_ = 0, points_ = 0, words_ = 0;
    std::vector<i32> state_, target_, difference_, counts_, support_, key_;
    std::vector<u64> overlap_, reach_, masks_;
    Interner<i32> partials_, next_;
    std::vector<Weight> weights_, next_weights_;
};

}  // namespace sterngf
