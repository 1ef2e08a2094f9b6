#pragma once

#include "search/restart/restart_policy.hpp"

namespace tutti {

/// Restarts after a unit times 1 1 2 1 1 2 4 ... conflicts (Luby, Sinclair and Zuckerman 1993),
/// computed by Knuth's reluctant doubling.
class LubyRestarts final : public RestartPolicy {
public:
    explicit LubyRestarts(std::uint64_t unit) : unit_(unit) {}

    bool on_learnt(Lbd /*lbd*/, std::size_t /*size*/) override {
        return ++conflicts_ >= unit_ * factor_;
    }

    void on_restart() override {
        conflicts_ = 0;
        const bool run_ends = (run_ & -run_) == factor_;
        factor_ = run_ends ? 1 : 2 * factor_;
        run_ += run_ends ? 1 : 0;
    }
    void on_resume() override {
        conflicts_ = 0;
        run_ = factor_ = 1;
    }

private:
    std::uint64_t unit_;
    std::uint64_t run_ = 1;
    std::uint64_t factor_ = 1;
    std::uint64_t conflicts_ = 0;
};

}  // namespace tutti
