// Choosing the kernels when the program runs.
#include <cstdlib>
#include <string_view>

#include "kernels.hpp"

namespace sterngf {

std::vector<const Kernels*> available_kernels() {
    std::vector<const Kernels*> found;
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx512bw")) {
        found.push_back(avx512_kernels);
    }
    if (__builtin_cpu_supports("avx2")) {
        found.push_back(avx2_kernels);
    }
#endif
    found.push_back(neon_kernels);
    found.push_back(portable_kernels);
    std::erase(found, nullptr);
    return found;
}

const Kernels& kernels() {
    // NOLINTNEXTLINE(concurrency-mt-unsafe): callers hold the interpreter's lock, as os.putenv does
    const char* wish = std::getenv("STERNGF_SIMD");
    const std::vector<const Kernels*> found = available_kernels();
    for (const Kernels* candidate : found) {
        if (wish != nullptr && std::string_view(wish) == candidate->name) {
            return *candidate;
        }
    }
    return *found.front();
}

}  // namespace sterngf
