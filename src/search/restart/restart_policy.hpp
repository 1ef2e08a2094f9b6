#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "base/literal.hpp"
#include "base/options.hpp"

namespace tutti {

/// Says when to restart. It is asked once for each learnt clause.
class RestartPolicy {
public:
    RestartPolicy() = default;
    RestartPolicy(const RestartPolicy&) = delete;
    RestartPolicy& operator=(const RestartPolicy&) = delete;
    virtual ~RestartPolicy() = default;

    /// Returns whether a restart is due before the next decision.
    virtual bool on_learnt(Lbd lbd, std::size_t size) = 0;
    virtual void on_restart() {}
    /// The policy's mode begins again.
    virtual void on_resume() {}
};

/// The forms that a policy may be written in, such as `luby[:unit]`.
std::vector<std::string> restart_policy_forms();

/// Returns null if `text` is in none of those forms.
std::unique_ptr<RestartPolicy> make_restart_policy(std::string_view text, const Options& options);

}  // namespace tutti
