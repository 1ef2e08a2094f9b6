#pragma once

#include <cmath>
#include <cstdint>

// Logarithms and powers from the four basic operations, which IEEE 754 rounds the same way on
// every machine. Those of libm differ in their last bit, and that would change a search.
namespace tutti::portable {

inline double log2(double x) {
    int exponent = 0;
    const double mantissa = std::frexp(x, &exponent) * 2;  // exact, in [1, 2)
    const double z = (mantissa - 1) / (mantissa + 1);
    double sum = 0;
    double term = z;
    for (int k = 1; k < 24; k += 2, term *= z * z) sum += term / k;  // atanh(z)
    return exponent - 1 + sum * 2.8853900817779268;                  // 2 / ln 2
}

inline double log10(double x) { return log2(x) * 0.30102999566398120; }

inline double power(double base, std::uint64_t exponent) {
    double result = 1;
    for (; exponent > 0; exponent >>= 1, base *= base)
        if ((exponent & 1) != 0) result *= base;
    return result;
}

/// n log^k n, shifted to start at 1: how the intervals of a schedule grow.
inline double n_log_n(std::uint64_t n, unsigned k) {
    return static_cast<double>(n) * power(log10(static_cast<double>(n + 9)), k);
}

}  // namespace tutti::portable

namespace tutti {

/// `count` times `factor`, rounded down.
inline std::uint64_t scaled(std::uint64_t count, double factor) {
    const double product = static_cast<double>(count) * factor;
    return product < 0x1p62 ? static_cast<std::uint64_t>(product) : std::uint64_t{1} << 62;
}

/// An exponential moving average without the bias towards its start (Kingma and Ba 2015).
class MovingAverage {
public:
    explicit MovingAverage(double window) : rate_(1 / window) {}

    void update(double sample) {
        sum_ += rate_ * (sample - sum_);
        weight_ += rate_ * (1 - weight_);
    }
    [[nodiscard]] double value() const { return weight_ > 0 ? sum_ / weight_ : 0; }

private:
    double rate_;
    double sum_ = 0;
    double weight_ = 0;
};

}  // namespace tutti
