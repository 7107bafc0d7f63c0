// Runs a Program on sixteen lanes at once. This is the inner loop of both iterations, modular and exact.
//
// Every lane of a slot is below 2^29 in size, so four of them can be added in 32 bits. A wide sum is then
// formed in 64-bit words, by the set's LineSum. Each iteration has its own way to `finish` a sum: to bring it
// below 2^29.

using Signed [[gnu::vector_size(sizeof(Part))]] = i32;

constexpr size_t kParts = 64 / sizeof(Part);

// One slot, seen as the set's registers or as two vectors.
struct alignas(64) [[gnu::may_alias]] Line {
    Part part[kParts];

    const V* halves() const { return reinterpret_cast<const V*>(this); }
    static Line of(V low, V top) { return std::bit_cast<Line>(std::array{low, top}); }
};

inline Part shifted_down(Part x, int bits) { return Part(Signed(x) >> bits); }

// A sum s as `low` = s modulo 2^32, and `high` = s / 2^16 up to an error of less than kNarrow.
// That is enough to choose a multiple of a prime, or of 2^29, to take off: the rest then fits in 32 bits.
struct NarrowSum {
    Part low[kParts] = {};
    Part high[kParts] = {};

    template <class... Lines>
    void add_units(const Lines*... lines) {
#pragma GCC unroll 4
        for (size_t n = 0; n < kParts; ++n) {
            const Part sum = (lines->part[n] + ...);
            low[n] += sum;
            high[n] += shifted_down(sum, 16);
        }
    }

    template <class... Lines>
    void add(u32 factor, const Lines*... lines) {
        const Part same = everywhere(factor);
#pragma GCC unroll 4
        for (size_t n = 0; n < kParts; ++n) {
            const Part sum = (lines->part[n] + ...);
            low[n] += sum * same;
            high[n] += high_product(sum, same);
        }
    }
};

struct WideSum {
    LineSum sum;

    template <class... Lines>
    void add(u32 factor, const Lines*... lines) {
        sum.add(static_cast<i32>(factor), lines->halves()...);
    }

    Wide half(int n) const { return {sum.evens(n), sum.odds(n)}; }
};

// The place in the code, and the vector that it reads.
struct Cursor {
    const u32* word;
    const Line* x;

    const Line* operand(int ahead) const {
        return reinterpret_cast<const Line*>(reinterpret_cast<const u64*>(x) + word[ahead]);
    }

    template <class Sum>
    [[gnu::always_inline]] void add_groups(const Shape& shape, Sum& sum) {
        for (u32 left = shape.quads; left > 0; --left) {
            sum.add(word[4], operand(0), operand(1), operand(2), operand(3));
            word += 5;
        }
        for (u32 left = shape.pairs; left > 0; --left) {
            sum.add(word[2], operand(0), operand(1));
            word += 3;
        }
        for (u32 left = shape.singles; left > 0; --left) {
            sum.add(word[1], operand(0));
            word += 2;
        }
    }

    // `kOdd` is their count modulo 4.
    template <int kOdd>
    [[gnu::always_inline]] void add_units(u32 count, NarrowSum& sum) {
        if constexpr (kOdd == 1) {
            sum.add_units(operand(0));
        } else if constexpr (kOdd == 2) {
            sum.add_units(operand(0), operand(1));
        } else if constexpr (kOdd == 3) {
            sum.add_units(operand(0), operand(1), operand(2));
        }
        word += kOdd;
        for (u32 left = count / 4; left > 0; --left) {
            sum.add_units(operand(0), operand(1), operand(2), operand(3));
            word += 4;
        }
    }

    void write(Line* vector, const Line& value) {
        *reinterpret_cast<Line*>(reinterpret_cast<u64*>(vector) + *word++) = value;
    }
};

template <int kOdd, class Finish>
[[gnu::always_inline]] inline void narrow_run(const Run run, Cursor& cursor, Line* target, Finish& finish) {
    if (run.shape.quads + run.shape.pairs + run.shape.singles == 0) {
        for (u32 left = run.sums; left > 0; --left) {
            NarrowSum sum;
            cursor.add_units<kOdd>(run.shape.units, sum);
            cursor.write(target, finish(sum));
        }
        return;
    }
    for (u32 left = run.sums; left > 0; --left) {
        NarrowSum sum;
        cursor.add_units<kOdd>(run.shape.units, sum);
        cursor.add_groups(run.shape, sum);
        cursor.write(target, finish(sum));
    }
}

// y = M x. Returns `finish`, which may have taken notes.
template <class Finish>
[[gnu::noinline]] Finish step(const Program& program, Line* x, Line* y, Finish finish) {
    Cursor cursor{program.code.data(), x};
    for (const Run& run : program.runs) {
        Line* target = run.shape.row ? y : x;
        if (run.shape.wide) {
            for (u32 left = run.sums; left > 0; --left) {
                WideSum sum;
                cursor.add_groups(run.shape, sum);
                cursor.write(target, finish(sum));
            }
        } else if (run.shape.units % 4 == 0) {
            narrow_run<0>(run, cursor, target, finish);
        } else if (run.shape.units % 4 == 1) {
            narrow_run<1>(run, cursor, target, finish);
        } else if (run.shape.units % 4 == 2) {
            narrow_run<2>(run, cursor, target, finish);
        } else {
            narrow_run<3>(run, cursor, target, finish);
        }
    }
    return finish;
}
