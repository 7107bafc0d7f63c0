// Types that every kernel shares.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <stdexcept>
#include <vector>

namespace sterngf {

using std::size_t;
using i32 = std::int32_t;
using u32 = std::uint32_t;
using i64 = std::int64_t;
using u64 = std::uint64_t;
__extension__ typedef __int128 i128;
__extension__ typedef unsigned __int128 u128;

// Called often with the number of steps done. It throws to stop the kernel (Ctrl-C, cancellation).
using Poll = std::function<void(size_t)>;

// A cap was reached. The message names it: "count", "memory" or "coordinates".
struct Exceeded : std::runtime_error {
    using std::runtime_error::runtime_error;
};

// Integers of any size: `width` 16-bit words each, lowest first, in two's complement.
struct Integers {
    std::vector<std::uint16_t> words;
    size_t width = 1;

    size_t size() const { return words.size() / width; }

    // How many of its words it needs: the others only repeat the sign.
    size_t length(size_t i) const {
        const std::uint16_t* own = &words[i * width];
        size_t count = width;
        while (count > 1 && std::int16_t(own[count - 1]) == std::int16_t(own[count - 2]) >> 15) --count;
        return count;
    }

    // The value is the sum of digit(i, j) * 2^(16 j); only the top digit has a sign.
    i32 digit(size_t i, size_t j) const {
        const std::uint16_t word = words[i * width + j];
        return j + 1 == width ? i32(std::int16_t(word)) : i32(word);
    }

    // Digits in [-2^(bits-1), 2^(bits-1)) to base 2^bits, lowest first, without leading zeros. 2 <= bits <= 31.
    std::vector<i32> balanced(size_t i, int bits) const {
        std::vector<i32> digits;
        const i64 half = i64(1) << (bits - 1);
        i64 pending = 0;
        int held = 0;
        for (size_t j = 0; j < width || pending != 0; held -= bits) {
            for (; held < bits && j < width; held += 16) pending += digit(i, j++) * (i64(1) << held);
            const i64 low = ((pending + half) & (2 * half - 1)) - half;
            digits.push_back(i32(low));
            pending = (pending - low) >> bits;
        }
        while (!digits.empty() && digits.back() == 0) digits.pop_back();
        return digits;
    }
};

inline u64 mix(u64 x) {
    x = (x ^ (x >> 31)) * 0x9E3779B97F4A7C15u;
    x = (x ^ (x >> 29)) * 0xD6E8FEB86659FD93u;
    return x ^ (x >> 32);
}

inline u64 power_mod(u64 base, u64 exponent, u64 p) {
    u64 result = 1;
    for (; exponent; exponent >>= 1, base = base * base % p)
        if (exponent & 1) result = result * base % p;
    return result;
}

// Groups the positions 0..keys.size()-1 by key: those with key k are order[first[k]..first[k+1]).
struct Buckets {
    std::vector<size_t> first, order;

    Buckets(const std::vector<i32>& keys, size_t count) : first(count + 1), order(keys.size()) {
        for (i32 key : keys) ++first[key + 1];
        for (size_t k = 0; k < count; ++k) first[k + 1] += first[k];
        std::vector<size_t> next(first);
        for (size_t i = 0; i < keys.size(); ++i) order[next[keys[i]]++] = i;
    }
};

}  // namespace sterngf
