// The two ways to bring a sum below 2^29 in size: modulo primes, and by carrying.

// For primes of at most 2^30 - 2^25, so that there is 2^24 to spare above p / 2.
//
// A float picks the multiple of p to take off. Whichever it picks, the residue is right, provided that the
// rest fits. A narrow sum is at most 250 * 2^31, so `high` is exact as a float. It is off by less than 250 *
// 2^16, and three roundings add at most 3 * 2^15. That leaves less than p / 2 + 252 * 2^16 < 2^29.
class Reducing {
public:
    static constexpr i32 kLargestPrime = 1040187392;

    // The sixteen primes of two fields, each at least 2^24.
    explicit Reducing(const Field* fields) : fields_(fields), p_(Line::of(fields[0].p, fields[1].p)) {
        for (size_t n = 0; n < kParts; ++n) {
            inverse_[n] = 65536.0F / __builtin_convertvector(Signed(p_.part[n]), Floats);
        }
    }

    Line operator()(const NarrowSum& sum) const {
        Line line;
#pragma GCC unroll 4
        for (size_t n = 0; n < kParts; ++n) {
            const Floats quotient = __builtin_convertvector(Signed(sum.high[n]), Floats) * inverse_[n];
            line.part[n] = sum.low[n] - nearest(quotient) * p_.part[n];
        }
        return line;
    }

    Line operator()(const WideSum& sum) const {
        const Line line = Line::of(fields_[0].times_r(fields_[0].reduce(sum.half(0))),
                                   fields_[1].times_r(fields_[1].reduce(sum.half(1))));
        NarrowSum rest;
        rest.add_units(&line);
        return (*this)(rest);
    }

private:
    const Field* fields_;
    Line p_;
    Floats inverse_[kParts] = {};
};

// The lanes are sixteen limbs of one number, which is a sum of signed limbs times 2^(29 j). Every limb is
// below 2^29 in size, so zero has one form.
//
// A wide sum is below 2^56, and one round of carries leaves limbs of at most 2^28 + 2^27 + 1. A narrow one
// leaves at most 2^28 + 250 * 2^16 + 2^10.
class Carrying {
public:
    // There is a carry for each sum. It comes from the limbs below, and is replaced by that for the limbs
    // above.
    explicit Carrying(i32* carries) : next_(carries) {}

    // Whether any of the new carries is not zero.
    bool carried() const { return carried_ != 0; }

    Line operator()(const NarrowSum& sum) {
        Line line;
        Part below = everywhere(static_cast<u32>(*next_));
#pragma GCC unroll 4
        for (size_t n = 0; n < kParts; ++n) {
            const Part carries = shifted_down(sum.high[n] + 4096U, kLimbBits - 16);
            line.part[n] = sum.low[n] - (carries << kLimbBits) + moved_up(carries, below);
            below = carries;
        }
        keep(static_cast<i32>(below[sizeof(Part) / 4 - 1]));
        return line;
    }

    Line operator()(const WideSum& sum) {
        i32 carry = *next_;
        const V low = limbs(sum.half(0), carry);
        const V top = limbs(sum.half(1), carry);
        keep(carry);
        return Line::of(low, top);
    }

private:
    void keep(i32 carry) {
        *next_++ = carry;
        carried_ |= static_cast<u32>(carry);
    }

    // Splits each sum into a limb in [-2^28, 2^28) and a carry, which goes to the next lane.
    static V limbs(Wide sums, i32& carry) {
        constexpr i32 kHalf = 268435456;
        const V even = add64(sums.even, splat64(kHalf));
        const V odd = add64(sums.odd, splat64(kHalf));
        const V own = sub32(both(join_low(even, odd), splat(2 * kHalf - 1)), splat(kHalf));
        const V carries = join_high(left(even, 32 - kLimbBits), left(odd, 32 - kLimbBits));
        const V result = add32(own, shift_in(carries, carry));
        carry = last_lane(carries);
        return result;
    }

    i32* next_;
    u32 carried_ = 0;
};
