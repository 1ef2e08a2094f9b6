#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

namespace tutti {

/// A stable sort by an unsigned key. Its result cannot differ between standard libraries, and on
/// the short arrays of the search it mispredicts far fewer branches than comparing does.
template <typename Vector, typename KeyOf>
void radix_sort(Vector& items, Vector& buffer, const KeyOf& key_of) {
    constexpr std::size_t insertion_limit = 24;
    if (items.size() <= insertion_limit) {
        for (std::size_t i = 1; i < items.size(); ++i) {
            const auto item = items[i];
            std::size_t j = i;
            for (; j > 0 && key_of(item) < key_of(items[j - 1]); --j) items[j] = items[j - 1];
            items[j] = item;
        }
        return;
    }

    std::uint64_t differing = 0;
    for (const auto& item : items) differing |= key_of(item) ^ key_of(items[0]);
    buffer.resize(items.size());
    for (unsigned shift = 0; differing != 0; shift += 8, differing >>= 8) {
        if ((differing & 0xff) == 0) continue;
        std::array<std::uint32_t, 256> starts{};
        for (const auto& item : items) ++starts[(key_of(item) >> shift) & 0xff];
        std::uint32_t total = 0;
        for (std::uint32_t& start : starts) start = std::exchange(total, total + start);
        for (const auto& item : items) buffer[starts[(key_of(item) >> shift) & 0xff]++] = item;
        items.swap(buffer);
    }
}

template <typename Vector, typename KeyOf>
void radix_sort(Vector& items, const KeyOf& key_of) {
    Vector buffer;
    radix_sort(items, buffer, key_of);
}

}  // namespace tutti
