#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "base/literal.hpp"

namespace tutti {

/// One worker's units and binary clauses. Nothing is overwritten or moved, so a reader that has
/// fallen behind loses none. The log has no synchronisation of its own: a batch says how many
/// entries may be read.
class ShortLog {
public:
    void append(Lits clause) {
        const auto [segment, offset] = locate(size_);
        if (offset == 0) segments_[segment].resize(first_segment << segment);
        segments_[segment][offset] = {clause.front(), clause.back()};
        ++size_;
    }
    /// Keeps the memory. Nobody may be reading.
    void clear() { size_ = 0; }
    /// For the producer only.
    [[nodiscard]] std::uint32_t size() const { return size_; }

    Lits operator[](std::uint32_t index) const {
        const auto [segment, offset] = locate(index);
        const Entry& entry = segments_[segment][offset];
        return Lits(entry).first(entry[0] == entry[1] ? 1 : 2);
    }

private:
    using Entry = std::array<Lit, 2>;  // a unit has its literal twice

    static constexpr std::size_t first_segment = 256;  // each further one is twice as long

    static std::pair<std::size_t, std::size_t> locate(std::uint32_t index) {
        const auto segment =
            static_cast<std::size_t>(std::bit_width(index / first_segment + 1) - 1);
        return {segment, index + first_segment - (first_segment << segment)};
    }

    std::array<std::vector<Entry>, 25> segments_;
    std::uint32_t size_ = 0;
};

}  // namespace tutti
