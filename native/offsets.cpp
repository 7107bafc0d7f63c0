#include "offsets.hpp"

#include "graph.hpp"
#include "interner.hpp"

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
                                 size_t memory, const Poll& poll) {
    const size_t rank = lattice.rank(), levels = gauges.size();
    Point point(rank), stepped;
    Interner<i64> moves, offsets;
    offsets.add(point);
    for (const Point& a : lattice.digits) {
        poll(0);
        for (const Point& b : lattice.digits) {
            for (size_t l = 0; l < rank; ++l) point[l] = a[l] - b[l];
            moves.add(point);
        }
        if (2 * (moves.bytes() + moves.size() * levels * sizeof(Reading)) > memory) throw Exceeded("memory");
    }
    std::vector<Reading> of_move, of_stepped;
    for (size_t m = 0; m < moves.size(); ++m)
        for (const Gauge& gauge : gauges) of_move.emplace_back(gauge, moves[m]);

    std::vector<i32> tails, heads, seeds;
    for (size_t id = 0; id < offsets.size(); ++id) {
        if (offsets.size() > limit) throw Exceeded("count");
        if (2 * offsets.bytes() + 24 * tails.size() > memory) throw Exceeded("memory");
        poll(offsets.size());
        const Reading first(gauges[0], offsets[id]);
        if (magnitude(first.value) <= gauges[0].bound + first.error) seeds.push_back(i32(id));
        lattice.step(offsets[id], stepped);
        of_stepped.clear();
        for (const Gauge& gauge : gauges) of_stepped.emplace_back(gauge, stepped);
        for (size_t m = 0; m < moves.size(); ++m) {
            bool alive = false;
            for (size_t g = levels; g-- > 0 && !alive;) {
                const Reading &a = of_stepped[g], &b = of_move[m * levels + g];
                alive = magnitude(a.value + b.value) <= gauges[g].bound + a.error + b.error;
            }
            if (!alive) continue;
            for (size_t l = 0; l < rank; ++l) point[l] = stepped[l] + moves[m][l];
            tails.push_back(i32(id));
            heads.push_back(offsets.add(point));
        }
    }
    std::vector<Point> kept;
    for (i32 id : reaching(offsets.size(), tails, heads, seeds))
        kept.emplace_back(offsets[id].begin(), offsets[id].end());
    return kept;
}

}  // namespace sterngf
