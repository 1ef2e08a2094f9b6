#pragma once

#include <mutex>
#include <optional>

#include "tutti/report.hpp"

namespace tutti {

/// Where work that knows its end says how far it is. It turns the ticks that are left into seconds,
/// at the pace of late. That goes only to the user, and steers nothing. Any thread may call it.
class Gauge {
public:
    struct Reading {
        std::string_view work;
        double share;
        std::uint64_t count;
        double ticks_done;
        double ticks_left;  ///< negative if unknown
    };

    void post(const Reading& reading);
    void clear();
    [[nodiscard]] std::optional<Progress> progress() const;

private:
    struct Mark {
        double seconds;
        double ticks;
    };

    mutable std::mutex mutex_;  // guards the rest
    std::optional<Progress> progress_;
    double first_seconds_ = 0;
    Mark older_{};  // the pace is taken from here
    Mark newer_{};
};

}  // namespace tutti
