#pragma once

#include <cstdint>
#include <span>
#include <utility>

namespace tutti {

/// The SplitMix64 finaliser: every input bit reaches every output bit.
constexpr std::uint64_t scramble(std::uint64_t x) {
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
    x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
    return x ^ (x >> 31);
}

/// SplitMix64 (Steele, Lea and Flood 2014). The distributions of `<random>` differ between
/// standard libraries, and a run must not.
class Random {
public:
    explicit Random(std::uint64_t seed, std::uint64_t stream = 0)
        : state_(scramble(seed) ^ scramble(~stream)) {}

    std::uint64_t next() { return scramble(state_ += 0x9e3779b97f4a7c15); }
    bool coin() { return (next() >> 63) != 0; }
    /// A number in [0, bound).
    std::uint32_t below(std::uint32_t bound) {
        return static_cast<std::uint32_t>(((next() >> 32) * bound) >> 32);
    }
    /// A number in [0, 1).
    double fraction() { return static_cast<double>(next() >> 11) * 0x1p-53; }

    template <typename T>
    void shuffle(std::span<T> items) {
        for (auto n = static_cast<std::uint32_t>(items.size()); n > 1; --n)
            std::swap(items[n - 1], items[below(n)]);
    }

private:
    std::uint64_t state_;
};

}  // namespace tutti
