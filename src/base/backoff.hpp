#pragma once

#include <cstdint>
#include <tuple>

namespace tutti {

/// Skips ever more turns of something that keeps failing, and fewer once it pays again.
class Backoff {
public:
    /// Takes a turn, and says whether to use it.
    bool ready() {
        if (turns_to_skip_ == 0) return true;
        --turns_to_skip_;
        return false;
    }

    void report(bool paid) {
        delay_ = paid ? delay_ / 2 : delay_ + 1;
        turns_to_skip_ = delay_;
    }

    /// Checkpoints store it.
    static auto fields(auto& self) { return std::tie(self.delay_, self.turns_to_skip_); }

private:
    std::uint32_t delay_ = 0;
    std::uint32_t turns_to_skip_ = 0;
};

}  // namespace tutti
