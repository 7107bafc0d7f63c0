#include "graph.hpp"

#include <algorithm>

namespace sterngf {

// Neighbours with equally many groups of equal entries follow each other.
static void sort_neighbours(std::vector<i32>& order, const Buckets& by_row, const std::vector<i32>& weights) {
    constexpr size_t kNeighbours = 40;
    std::vector<size_t> quads(order.size());
    std::vector<i32> own;
    for (size_t row = 0; row < order.size(); ++row) {
        own.clear();
        for (size_t at = by_row.first[row]; at < by_row.first[row + 1]; ++at) own.push_back(weights[by_row.order[at]]);
        std::ranges::sort(own);
        for (size_t at = 0, run = 0; at < own.size(); ++at, ++run) {
            if (at > 0 && own[at] != own[at - 1]) run = 0;
            quads[row] += run % 4 == 0;
        }
    }
    for (size_t at = 0; at < order.size(); at += kNeighbours)
        std::sort(order.begin() + at, order.begin() + std::min(order.size(), at + kNeighbours),
                  [&](i32 a, i32 b) { return quads[a] < quads[b]; });
}

std::vector<i32> cache_order(size_t size, const std::vector<i32>& rows, const std::vector<i32>& columns,
                             const std::vector<i32>& weights, const Poll& poll) {
    constexpr size_t kLines = 400;  // of the 512 in a 32 KB cache
    const Buckets by_row(rows, size), by_column(columns, size);
    std::vector<i32> users(rows.size()), hits(size), order, cached;
    for (size_t at = 0; at < users.size(); ++at) users[at] = rows[by_column.order[at]];
    const auto length = [&](i32 row) { return by_row.first[row + 1] - by_row.first[row]; };
    // Rows by their share of hits, in 64ths. An entry whose share is out of date is moved when it is met.
    const auto share = [&](i32 row) { return 64 * size_t(hits[row]) / (length(row) + 1); };
    std::vector<std::vector<i32>> waiting(64);
    std::vector<size_t> filed(size);
    std::vector<char> placed(size), present(size);
    for (size_t row = size; row-- > 0;) waiting[0].push_back(i32(row));
    for (size_t top = 0, oldest = 0; order.size() < size;) {
        while (waiting[top].empty()) --top;
        const i32 row = waiting[top].back();
        waiting[top].pop_back();
        if (placed[row] || filed[row] != top) continue;
        if (share(row) < top) {
            waiting[filed[row] = share(row)].push_back(row);
            continue;
        }
        poll(order.size());
        placed[row] = 1;
        order.push_back(row);
        for (size_t at = by_row.first[row]; at < by_row.first[row + 1]; ++at) {
            const i32 column = columns[by_row.order[at]];
            if (present[column]) continue;
            present[column] = 1;
            cached.push_back(column);
            for (size_t u = by_column.first[column]; u < by_column.first[column + 1]; ++u) {
                const i32 user = users[u];
                ++hits[user];
                if (placed[user] || 64 * size_t(hits[user]) < (filed[user] + 1) * (length(user) + 1)) continue;
                waiting[filed[user] = share(user)].push_back(user);
                top = std::max(top, filed[user]);
            }
        }
        for (; cached.size() - oldest > kLines; ++oldest) {
            const i32 column = cached[oldest];
            present[column] = 0;
            for (size_t u = by_column.first[column]; u < by_column.first[column + 1]; ++u) --hits[users[u]];
        }
    }
    sort_neighbours(order, by_row, weights);
    return order;
}

}  // namespace sterngf
