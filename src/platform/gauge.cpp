#include "platform/gauge.hpp"

#include <utility>

#include "platform/resources.hpp"

namespace tutti {

void Gauge::post(const Reading& reading) {
    const Mark now{wall_seconds(), reading.ticks_done};
    const std::scoped_lock lock(mutex_);
    if (!progress_ || progress_->work != reading.work) {
        first_seconds_ = now.seconds;
        older_ = newer_ = now;
    }
    if (now.seconds - first_seconds_ > 2 * (newer_.seconds - first_seconds_))
        older_ = std::exchange(newer_, now);
    progress_ = {reading.work, reading.share, reading.count, std::nullopt};
    if (reading.ticks_left >= 0 && now.ticks > older_.ticks)
        progress_->seconds_left =
            reading.ticks_left * (now.seconds - older_.seconds) / (now.ticks - older_.ticks);
}

void Gauge::clear() {
    const std::scoped_lock lock(mutex_);
    progress_.reset();
}

std::optional<Progress> Gauge::progress() const {
    const std::scoped_lock lock(mutex_);
    return progress_;
}

}  // namespace tutti
