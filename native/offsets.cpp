#include "offsets.hpp"

#include "reduction.hpp"
#include "waves.hpp"

namespace sterngf {
namespace {

i128 magnitude(i128 x) { return x < 0 ? -x : x; }

// A gauge applied to a point. Both parts add up over a sum of points, the second as an upper bound.
struct Reading {
    i128 value = 0, error = 0;

    Reading(const Gauge& gauge, std::span<const i64> point) {
        for (size_t l = 0; l < point.size(); ++l) {
            value += i128(gauge.weights[l]) * point[l];
            error += gauge.slack * magnitude(point[l]);
        }
    }
};

}  // namespace

void Lattice::step(std::span<const i64> offset, Point& result) const {
    result.resize(rank());
    for (size_t row = 0; row < rank(); ++row) {
        i128 sum = 0;
        for (size_t l = 0; l < rank(); ++l) {
            if (offset[l] != 0 && magnitude(shift[row][l]) >= kLargest) throw Exceeded("coordinates");
            sum += i128(shift[row][l]) * offset[l];
        }
        if (magnitude(sum) >= kLargest) throw Exceeded("coordinates");
        result[row] = i64(sum);
    }
}

std::vector<Point> close_offsets(const Lattice& lattice, const std::vector<Gauge>& gauges, size_t limit,
                                 size_t memory, size_t jobs, const Poll& poll) {
    const size_t rank = lattice.rank(), levels = gauges.size();
    Point point(rank);
    Interner<i64> moves, offsets;
    offsets.add(point);
    for (const Point& a : lattice.digits) {
        poll(0);
        for (const Point& b : lattice.digits) {
            for (size_t l = 0; l < rank; ++l) point[l] = a[l] - b[l];
            moves.add(point);
        }
        if (3 * (moves.bytes() + moves.size() * levels * sizeof(Reading)) > memory) throw Exceeded("memory");
    }
    std::vector<Reading> of_move;
    for (size_t m = 0; m < moves.size(); ++m)
        for (const Gauge& gauge : gauges) of_move.emplace_back(gauge, moves[m]);

    // For each gauge, the moves in the order of their values, and the largest of their errors.
    std::vector<std::vector<std::pair<i128, i32>>> sorted(levels);
    std::vector<i128> widest(levels);
    for (size_t g = 0; g < levels; ++g) {
        for (size_t m = 0; m < moves.size(); ++m) {
            sorted[g].emplace_back(of_move[m * levels + g].value, i32(m));
            widest[g] = std::max(widest[g], of_move[m * levels + g].error);
        }
        std::ranges::sort(sorted[g]);
    }

    struct Piece : Edges<i64> {
        std::vector<i32> seeds;
        std::vector<char> alive;
        Point stepped, moved;
    };
    std::vector<i32> tails, heads, seeds;
    const auto expand = [&](size_t id, Piece& piece, size_t worker) {
        if (piece.keys() > limit) throw Exceeded("count");
        if (worker == 0 && id % 8 == 0) poll(offsets.size());
        const Reading first(gauges[0], offsets[id]);
        if (magnitude(first.value) <= gauges[0].bound + first.error) piece.seeds.push_back(i32(id));
        lattice.step(offsets[id], piece.stepped);
        piece.moved.resize(rank);
        piece.alive.assign(moves.size(), 0);
        const auto moved = [&](size_t m) -> const Point& {
            for (size_t l = 0; l < rank; ++l) piece.moved[l] = piece.stepped[l] + moves[m][l];
            return piece.moved;
        };
        for (size_t g = 0; g < levels; ++g) {
            const Reading a(gauges[g], piece.stepped);
            const i128 reach = gauges[g].bound + a.error + widest[g];
            auto at = std::ranges::lower_bound(sorted[g], std::pair(-a.value - reach, 0));
            for (; at != sorted[g].end() && at->first <= reach - a.value; ++at) {
                const size_t m = at->second;
                if (piece.alive[m]) continue;
                const Reading& b = of_move[m * levels + g];
                piece.alive[m] = magnitude(a.value + b.value) <= gauges[g].bound + a.error + b.error;
                if (piece.alive[m]) offsets.prefetch(moved(m));
            }
        }
        for (size_t m = 0; m < moves.size(); ++m) {
            if (!piece.alive[m]) continue;
            piece.rows.push_back(i32(id));
            piece.columns.push_back(piece.number(moved(m)));
        }
    };
    in_waves<Piece>(offsets, std::max<size_t>(1, 4096 / moves.size()), jobs, expand, [&](const Piece& piece) {
        tails.insert(tails.end(), piece.rows.begin(), piece.rows.end());
        heads.insert(heads.end(), piece.columns.begin(), piece.columns.end());
        seeds.insert(seeds.end(), piece.seeds.begin(), piece.seeds.end());
        if (offsets.size() > limit) throw Exceeded("count");
        if (2 * offsets.bytes() + 24 * tails.size() > memory) throw Exceeded("memory");
    });
    std::vector<Point> kept;
    for (i32 id : reaching({offsets.size(), tails, heads, {}}, seeds))
        kept.emplace_back(offsets[id].begin(), offsets[id].end());
    return kept;
}

}  // namespace sterngf
