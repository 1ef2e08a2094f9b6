#pragma once

#include "search/restart/restart_policy.hpp"

namespace tutti {

/// Restarts after intervals that grow by a factor (Walsh 1999). A factor of 1 keeps them fixed.
class GeometricRestarts final : public RestartPolicy {
public:
    GeometricRestarts(double first, double factor) : interval_(first), factor_(factor) {}

    bool on_learnt(Lbd /*lbd*/, std::size_t /*size*/) override { return ++conflicts_ >= interval_; }
    void on_restart() override {
        conflicts_ = 0;
        interval_ *= factor_;
    }

private:
    double interval_;
    double factor_;
    double conflicts_ = 0;
};

}  // namespace tutti
