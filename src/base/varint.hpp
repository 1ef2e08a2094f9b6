#pragma once

#include <cstdint>

namespace tutti {

/// Writes seven bits to a byte, lowest first; the top bit says that more follow. Only the number
/// 0 holds a zero byte. Returns the position after the last byte.
template <typename Output>
Output write_varint(std::uint32_t number, Output out) {
    for (; number >= 0x80; number >>= 7) *out++ = static_cast<char>(number | 0x80);
    *out++ = static_cast<char>(number);
    return out;
}

/// Reads what `write_varint` wrote, and advances `at` past it.
inline std::uint32_t read_varint(const char*& at) {
    std::uint32_t number = 0;
    for (unsigned shift = 0;; shift += 7) {
        const auto byte = static_cast<unsigned char>(*at++);
        number |= static_cast<std::uint32_t>(byte & 0x7f) << shift;
        if (byte < 0x80) return number;
    }
}

}  // namespace tutti
