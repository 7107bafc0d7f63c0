#include "perron.hpp"

#include <cmath>

#include "parallel.hpp"

namespace sterngf {

Perron::Perron(const MatrixView& matrix, size_t jobs)
    : rows_(matrix),
      size_(matrix.size),
      jobs_(matrix.rows.size() < 100000 ? 1 : jobs),
      components_(size_, -1) {
    find_components();
    if (count_ <= 1) {
        return;
    }
    for (std::vector<i32>* part : {&within_.rows, &within_.columns, &within_.weights}) {
        part->reserve(matrix.rows.size());
    }
    for (size_t row = 0; row < size_; ++row) {
        const Indices columns = rows_.columns(row);
        for (size_t e = 0; e < columns.size(); ++e) {
            if (components_[columns[e]] == components_[row]) {
                within_.add(static_cast<i32>(row), columns[e], rows_.weights(row)[e]);
            }
        }
    }
    rows_ = ByRow({size_, within_.rows, within_.columns, within_.weights});
    within_.rows = std::vector<i32>();
}

// Tarjan's method, with the recursion in a list.
void Perron::find_components() {
    struct Visit {
        i32 row;
        size_t next;
        size_t height;  // of `open` with this row on top
    };
    std::vector<size_t> lowest(
        size_);  // the least height that a row is known to reach; 0 until it is visited
    std::vector<i32> open;
    std::vector<Visit> path;
    const auto enter = [&](i32 row) {
        open.push_back(row);
        path.push_back({row, 0, open.size()});
        lowest[row] = open.size();
    };
    for (size_t root = 0; root < size_; ++root) {
        if (lowest[root] == 0) {
            enter(static_cast<i32>(root));
        }
        while (!path.empty()) {
            Visit& visit = path.back();
            const Indices columns = rows_.columns(visit.row);
            for (; visit.next < columns.size() && lowest[columns[visit.next]] != 0; ++visit.next) {
                lowest[visit.row] = std::min(lowest[visit.row], lowest[columns[visit.next]]);
            }
            if (visit.next < columns.size()) {
                enter(columns[visit.next]);
                continue;
            }
            if (lowest[visit.row] == visit.height) {
                for (; open.size() >= visit.height; open.pop_back()) {
                    components_[open.back()] = static_cast<i32>(count_);
                    lowest[open.back()] = SIZE_MAX;
                }
                ++count_;
            }
            path.pop_back();
        }
    }
}

template <class Visit>
void Perron::each_entry(size_t row, const Visit& visit) const {
    const Indices columns = rows_.columns(row);
    const Indices weights = rows_.weights(row);
    for (size_t e = 0; e < columns.size(); ++e) {
        visit(columns[e], weights[e]);
    }
}

template <class Work>
void Perron::each_row(const Poll& poll, size_t step, const Work& work) const {
    in_pieces(size_, 256, jobs_, [&](size_t begin, size_t end, size_t worker) {
        if (worker == 0) {
            poll(step);
        }
        for (size_t row = begin; row < end; ++row) {
            work(row);
        }
    });
}

std::pair<std::vector<double>, size_t> Perron::guess(std::span<const double> table, size_t most,
                                                     const Poll& poll) const {
    struct Range {
        double least = HUGE_VAL;
        double greatest = 0;
        double top = 0;    // of the vector
        double image = 0;  // the top of its image
    };
    std::vector<double> x(size_, 1);
    std::vector<double> y(size_);
    std::vector<i32> cyclic;  // the rows that have entries left
    std::vector<i32> parts;   // and their components, numbered anew
    std::vector<i32> numbers(count_, -1);
    std::vector<Range> ranges;
    for (size_t row = 0; row < size_; ++row) {
        if (!rows_.columns(row).empty()) {
            i32& number = numbers[components_[row]];
            if (number < 0) {
                number = static_cast<i32>(ranges.size());
                ranges.emplace_back();
            }
            cyclic.push_back(static_cast<i32>(row));
            parts.push_back(number);
        }
    }
    if (cyclic.empty()) {
        return {x, 1};
    }
    double best = HUGE_VAL;
    for (size_t step = 1;; ++step) {
        each_row(poll, step, [&](size_t row) {
            double sum = 0;
            double other = 0;  // two sums in turn do not wait for each other
            each_entry(row, [&](i32 column, i32 weight) {
                std::swap(sum, other);
                sum += table[weight] * x[column];
            });
            y[row] = sum + other;
        });
        std::ranges::fill(ranges, Range{});
        for (size_t at = 0; at < cyclic.size();) {  // most neighbours are in one component
            const i32 part = parts[at];
            Range range = ranges[part];
            for (; at < cyclic.size() && parts[at] == part; ++at) {
                const double ratio = y[cyclic[at]] / x[cyclic[at]];
                range = {std::min(range.least, ratio), std::max(range.greatest, ratio),
                         std::max(range.top, x[cyclic[at]]), std::max(range.image, y[cyclic[at]])};
            }
            ranges[part] = range;
        }
        const double least = std::ranges::max(ranges, {}, &Range::least).least;
        const double gap = std::ranges::max(ranges, {}, &Range::greatest).greatest - least;
        if (gap <= 2e-14 * least || (gap >= best && gap < 1e-12 * least) || step == most) {
            return {x, step};
        }
        best = std::min(best, gap);
        // Keeping a part of the old vector damps the other eigenvalues of a periodic component. Others
        // converge sooner without.
        const double damping = step < 250 ? 0 : 0.3;
        for (size_t at = 0; at < cyclic.size(); ++at) {
            const i32 row = cyclic[at];
            const Range& range = ranges[parts[at]];
            x[row] =
                range.image > 0 ? std::max(1e-290, y[row] / range.image + damping * x[row] / range.top) : 1;
        }
    }
}

std::vector<u64> Perron::times(std::span<const u64> table, std::span<const u64> vector, size_t width,
                               const Poll& poll) const {
    std::vector<u64> result(vector.size());
    each_row(poll, 0, [&](size_t row) {
        u64* sum = &result[row * width];
        each_entry(row, [&](i32 column, i32 weight) {
            u128 carry = 0;
            for (size_t w = 0; w < width; ++w, carry >>= 64U) {
                carry += u128{table[weight]} * vector[column * width + w] + sum[w];
                sum[w] = static_cast<u64>(carry);
            }
        });
    });
    return result;
}

}  // namespace sterngf
