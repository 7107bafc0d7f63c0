#include "interpolate.hpp"

namespace sterngf {

std::vector<i32> interpolate(std::vector<i32> values, size_t width, u64 p, u64 root, u64 base, const Poll& poll) {
    const size_t count = values.size() / width;
    const u32 prime = u32(p);
    u64 step = power_mod(root, p - 2, p);
    for (size_t half = count / 2; half > 0; half /= 2, step = step * step % p) {
        poll(0);
        u64 twiddle = 1;
        for (size_t i = 0; i < half; ++i, twiddle = twiddle * step % p) {
            const u64 quotient = (twiddle << 32) / p;  // Shoup's multiplication
            for (size_t j = i; j < count; j += 2 * half) {
                i32 *a = &values[j * width], *b = &values[(j + half) * width];
                for (size_t c = 0; c < width; ++c) {
                    const u32 sum = u32(a[c] + b[c]), gap = u32(a[c] - b[c]) + prime;
                    const u32 product = gap * u32(twiddle) - u32(gap * quotient >> 32) * prime;
                    a[c] = i32(sum >= prime ? sum - prime : sum);
                    b[c] = i32(product >= prime ? product - prime : product);
                }
            }
        }
    }
    std::vector<i32> triples;
    const u64 base_inverse = power_mod(base, p - 2, p);
    u64 scale = power_mod(count, p - 2, p);
    for (size_t exponent = 0; exponent < count; ++exponent, scale = scale * base_inverse % p) {
        size_t reversed = 0;
        for (size_t bit = 1; bit < count; bit *= 2) reversed = 2 * reversed + ((exponent & bit) != 0);
        for (size_t c = 0; c < width; ++c)
            if (const u64 value = u64(values[reversed * width + c]))
                triples.insert(triples.end(), {i32(c), i32(exponent), i32(value * scale % p)});
    }
    return triples;
}

}  // namespace sterngf
