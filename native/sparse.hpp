// A sparse matrix as sterngf.model.system holds it: entry e is table[weights[e]], at (rows[e], columns[e]).
#pragma once

#include <algorithm>
#include <numeric>
#include <span>

#include "common.hpp"

namespace sterngf {

using Indices = std::span<const i32>;

// Python's own buffers, read in place. The table stays in Python, since its values may be of any ring.
struct MatrixView {
    size_t size;
    Indices rows;
    Indices columns;
    Indices weights;
};

struct Matrix {
    std::vector<i32> rows;
    std::vector<i32> columns;
    std::vector<i32> weights;

    void add(i32 row, i32 column, i32 weight) {
        rows.push_back(row);
        columns.push_back(column);
        weights.push_back(weight);
    }
};

// The entries grouped by row, each row in its own order. Nothing is copied if they are grouped already.
class ByRow {
public:
    explicit ByRow(const MatrixView& matrix)
        : first_(matrix.size + 1), columns_(matrix.columns), weights_(matrix.weights) {
        if (std::ranges::is_sorted(matrix.rows)) {
            auto at = matrix.rows.begin();
            for (size_t row = 0; row < matrix.size; ++row) {
                at = std::find_if(at, matrix.rows.end(), [&](size_t other) { return other > row; });
                first_[row + 1] = at - matrix.rows.begin();
            }
            return;
        }
        for (const i32 row : matrix.rows) {
            ++first_[row + 1];
        }
        std::partial_sum(first_.begin(), first_.end(), first_.begin());
        columns_ = regroup(matrix.rows, matrix.columns, own_columns_);
        weights_ = regroup(matrix.rows, matrix.weights, own_weights_);
    }

    Indices columns(size_t row) const { return columns_.subspan(first_[row], length(row)); }
    Indices weights(size_t row) const { return weights_.subspan(first_[row], length(row)); }

private:
    size_t length(size_t row) const { return first_[row + 1] - first_[row]; }

    Indices regroup(Indices rows, Indices items, std::vector<i32>& store) const {
        std::vector<size_t> next = first_;
        store.resize(items.size());
        for (size_t e = 0; e < items.size(); ++e) {
            store[next[rows[e]]++] = items[e];
        }
        return store;
    }

    std::vector<size_t> first_;
    Indices columns_;
    Indices weights_;
    std::vector<i32> own_columns_;
    std::vector<i32> own_weights_;
};

}  // namespace sterngf
