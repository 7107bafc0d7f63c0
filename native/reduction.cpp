#include "reduction.hpp"

#include <bit>

#include "interner.hpp"
#include "parallel.hpp"

namespace sterngf {
namespace {

constexpr size_t kGrain = 2048;  // rows

std::vector<char> reached(const ByRow& matrix, size_t size, Indices seeds) {
    std::vector<char> seen(size);
    std::vector<i32> pending(seeds.begin(), seeds.end());
    for (const i32 seed : seeds) {
        seen[seed] = 1;
    }
    while (!pending.empty()) {
        const i32 row = pending.back();
        pending.pop_back();
        for (const i32 column : matrix.columns(row)) {
            if (!seen[column]) {
                seen[column] = 1;
                pending.push_back(column);
            }
        }
    }
    return seen;
}

// The rows from which a seed can be reached. Sweeps over the open rows mostly settle that within a few looks
// at each. If they take too many, the matrix is transposed after all.
std::vector<char> leading_to(const MatrixView& matrix, const ByRow& by_row, Indices seeds) {
    std::vector<char> leads(matrix.size);
    for (const i32 seed : seeds) {
        leads[seed] = 1;
    }
    std::vector<i32> open(matrix.size);
    std::iota(open.rbegin(), open.rend(), 0);
    for (size_t looks = 0; looks < 3 * matrix.rows.size() + matrix.size;) {
        const auto settled = [&](i32 row) {
            const Indices columns = by_row.columns(row);
            const auto found = std::ranges::find_if(columns, [&](i32 column) { return leads[column] != 0; });
            looks += 1 + (found - columns.begin());
            leads[row] = leads[row] != 0 || found != columns.end() ? 1 : 0;
            return leads[row] != 0;
        };
        if (std::erase_if(open, settled) == 0) {
            return leads;
        }
    }
    return reached(ByRow({matrix.size, matrix.columns, matrix.rows, {}}), matrix.size, seeds);
}

// Numbers well-mixed words in order of arrival.
class Numbering {
public:
    explicit Numbering(size_t most) : slots_(std::bit_ceil(2 * most + 1), -1) {}

    size_t size() const { return words_.size(); }

    i32 operator()(u64 word) {
        size_t at = word & (slots_.size() - 1);
        while (slots_[at] >= 0 && words_[slots_[at]] != word) {
            at = (at + 1) & (slots_.size() - 1);
        }
        if (slots_[at] < 0) {
            slots_[at] = static_cast<i32>(words_.size());
            words_.push_back(word);
        }
        return slots_[at];
    }

private:
    std::vector<i32> slots_;
    std::vector<u64> words_;
};

// One entry for each row and class of columns. A weight below -1 stands for the list sums[-2 - weight].
Matrix formal_totals(const MatrixView& matrix, Indices classes, Interner<i32>& sums, const Poll& poll) {
    const ByRow by_row(matrix);
    Matrix totals;
    std::vector<i32> place(matrix.size, -1);
    std::vector<i32> targets;
    std::vector<std::vector<i32>> parts;
    for (size_t row = 0; row < matrix.size; ++row) {
        if (row % 256 == 0) {
            poll(row);
        }
        for (size_t e = 0; e < by_row.columns(row).size(); ++e) {
            const i32 target = classes[by_row.columns(row)[e]];
            if (place[target] < 0) {
                place[target] = static_cast<i32>(targets.size());
                targets.push_back(target);
                parts.resize(std::max(parts.size(), targets.size()));
            }
            parts[place[target]].push_back(by_row.weights(row)[e]);
        }
        for (const i32 target : targets) {
            std::vector<i32>& part = parts[place[target]];
            std::ranges::sort(part);
            totals.add(static_cast<i32>(row), target, part.size() == 1 ? part[0] : -2 - sums.add(part));
            part.clear();
            place[target] = -1;
        }
        targets.clear();
    }
    return totals;
}

std::vector<std::pair<i32, i32>> sorted_row(const ByRow& matrix, size_t row) {
    std::vector<std::pair<i32, i32>> entries;
    for (size_t e = 0; e < matrix.columns(row).size(); ++e) {
        if (matrix.weights(row)[e] >= 0) {
            entries.emplace_back(matrix.columns(row)[e], matrix.weights(row)[e]);
        }
    }
    std::ranges::sort(entries);
    return entries;
}

}  // namespace

std::vector<i32> reaching(const MatrixView& matrix, Indices seeds) {
    const std::vector<char> leads =
        leading_to(matrix, ByRow({matrix.size, matrix.rows, matrix.columns, {}}), seeds);
    std::vector<i32> rows(matrix.size);
    std::iota(rows.begin(), rows.end(), 0);
    std::erase_if(rows, [&](i32 row) { return leads[row] == 0; });
    return rows;
}

std::vector<i32> useful_states(const MatrixView& matrix, Indices outputs, Indices starts) {
    const size_t size = matrix.size;
    const ByRow by_row({size, matrix.rows, matrix.columns, {}});
    const std::vector<char> seen = reached(by_row, size, outputs);
    const std::vector<char> fed = leading_to(matrix, by_row, starts);
    std::vector<i32> kept;
    for (size_t state = 0; state < size; ++state) {
        if (seen[state] && fed[state]) {
            kept.push_back(static_cast<i32>(state));
        }
    }
    return kept;
}

Matrix restricted(const MatrixView& matrix, Indices kept, i32 zero) {
    std::vector<i32> number(matrix.size, -1);
    for (size_t j = 0; j < kept.size(); ++j) {
        number[kept[j]] = static_cast<i32>(j);
    }
    Matrix result;
    for (std::vector<i32>* part : {&result.rows, &result.columns, &result.weights}) {
        part->reserve(matrix.rows.size());
    }
    for (size_t e = 0; e < matrix.rows.size(); ++e) {
        if (number[matrix.rows[e]] >= 0 && number[matrix.columns[e]] >= 0 && matrix.weights[e] != zero) {
            result.add(number[matrix.rows[e]], number[matrix.columns[e]], matrix.weights[e]);
        }
    }
    return result;
}

// A class is known by a hash, its colour. A state that is alone in its class keeps its colour from then on.
std::vector<i32> refine(const MatrixView& matrix, std::span<const u64> prints, Indices classes, size_t jobs,
                        const Poll& poll) {
    const ByRow by_row(matrix);
    std::vector<u64> colours(matrix.size);
    std::ranges::transform(classes, colours.begin(),
                           [](i32 number) { return mix(static_cast<u64>(number) + 1); });
    std::vector<i32> open(matrix.size);
    std::iota(open.begin(), open.end(), 0);
    for (size_t before = 0; !open.empty();) {
        poll(0);
        std::vector<u64> next(open.size());
        in_pieces(open.size(), kGrain, jobs, [&](size_t begin, size_t end, size_t) {
            for (size_t j = begin; j < end; ++j) {
                const Indices columns = by_row.columns(open[j]);
                const Indices weights = by_row.weights(open[j]);
                u64 total = 0;
                for (size_t e = 0; e < columns.size(); ++e) {
                    total += prints[weights[e]] * colours[columns[e]];
                }
                next[j] = mix(colours[open[j]] + mix(total + 1));
            }
        });
        Numbering numbering(open.size());
        std::vector<i32> numbers(open.size());
        std::vector<i32> members(open.size());
        for (size_t j = 0; j < open.size(); ++j) {
            colours[open[j]] = next[j];
            numbers[j] = numbering(next[j]);
            ++members[numbers[j]];
        }
        if (numbering.size() == before) {
            break;
        }
        before = numbering.size() - static_cast<size_t>(std::ranges::count(members, 1));
        size_t kept = 0;
        for (size_t j = 0; j < numbers.size(); ++j) {
            if (members[numbers[j]] > 1) {
                open[kept++] = open[j];
            }
        }
        open.resize(kept);
    }
    Numbering numbering(matrix.size);
    std::vector<i32> result(matrix.size);
    std::ranges::transform(colours, result.begin(), std::ref(numbering));
    return result;
}

std::optional<Matrix> merged(const MatrixView& matrix, Indices classes, const Adder& add, const Poll& poll) {
    Interner<i32> sums;
    Matrix totals = formal_totals(matrix, classes, sums, poll);
    std::vector<std::vector<i32>> lists;
    lists.reserve(sums.size());
    for (size_t id = 0; id < sums.size(); ++id) {
        lists.emplace_back(sums[id].begin(), sums[id].end());
    }
    const std::vector<i32> weights = add(lists);
    for (i32& weight : totals.weights) {
        weight = weight < 0 ? weights[-2 - weight] : weight;
    }
    const ByRow by_row({matrix.size, totals.rows, totals.columns, totals.weights});
    std::vector<size_t> firsts;
    Matrix result;
    for (size_t row = 0; row < matrix.size; ++row) {
        if (static_cast<size_t>(classes[row]) < firsts.size()) {
            if (sorted_row(by_row, row) != sorted_row(by_row, firsts[classes[row]])) {
                return std::nullopt;
            }
            continue;
        }
        firsts.push_back(row);
        for (size_t e = 0; e < by_row.columns(row).size(); ++e) {
            if (by_row.weights(row)[e] >= 0) {
                result.add(classes[row], by_row.columns(row)[e], by_row.weights(row)[e]);
            }
        }
    }
    return result;
}

}  // namespace sterngf
