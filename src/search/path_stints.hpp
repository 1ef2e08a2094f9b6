#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include "base/tick_clock.hpp"

namespace tutti {

/// Says when a worker follows its guiding path. Where a path shortens the proof, its parts close
/// one after another. Where few do, the splits are beside the point, and each part needs the whole
/// proof over again. So the worker's time is cut into **stints**. After one in which it has closed
/// too few parts it goes free for some, and for more after a further failure. But it keeps trying,
/// since the parts of a hard formula begin to close late.
class PathStints {
public:
    explicit PathStints(Ticks shortest) : shortest_(shortest) {}

    [[nodiscard]] bool guided() const { return stints_off_ == 0; }
    /// Whether the last stint closed enough parts.
    [[nodiscard]] bool paid() const { return paid_; }
    [[nodiscard]] bool over(Ticks now) const { return now >= end_; }

    void on_part_closed() { ++closed_; }

    /// Judges the stint that is over, if there was one, and begins the next.
    void begin(Ticks now) {
        paid_ = std::exchange(closed_, 0) >= parts_wanted;
        if (!guided()) --stints_off_;
        else if (paid_) penalty_ /= 2;
        else if (end_ > 0) stints_off_ = penalty_ = std::min(2 * penalty_ + 3, most_off);
        // A harder formula has harder parts.
        end_ = now + std::max(shortest_, (now - call_start_) / 8);
    }

    /// A call of an incremental solver starts free. Most are easy, and best served by the phases
    /// that the last one or the user has left.
    void begin_call(Ticks now) {
        *this = PathStints(shortest_);
        call_start_ = now;
        stints_off_ = 1;
        end_ = now + 4 * shortest_;
    }

private:
    static constexpr std::uint64_t parts_wanted = 2;
    static constexpr std::uint64_t most_off = 5;  // a try for each doubling of the run

    Ticks shortest_;
    Ticks call_start_ = 0;
    Ticks end_ = 0;
    std::uint64_t closed_ = 0;
    bool paid_ = false;
    std::uint64_t stints_off_ = 0;
    std::uint64_t penalty_ = 0;
};

}  // namespace tutti
