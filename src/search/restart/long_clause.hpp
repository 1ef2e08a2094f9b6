#pragma once

#include "search/restart/restart_policy.hpp"

namespace tutti {

/// Takes a long learnt clause as a sign that the search has strayed.
class LongClauseRestarts final : public RestartPolicy {
public:
    explicit LongClauseRestarts(std::size_t limit) : limit_(limit) {}

    bool on_learnt(Lbd /*lbd*/, std::size_t size) override { return due_ = due_ || size > limit_; }
    void on_restart() override { due_ = false; }

private:
    std::size_t limit_;
    bool due_ = false;
};

}  // namespace tutti
