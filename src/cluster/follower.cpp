#include "cluster/follower.hpp"

#include <mutex>
#include <numeric>
#include <utility>

#include "base/text.hpp"
#include "cluster/collectives.hpp"
#include "cluster/courier.hpp"
#include "cluster/enlistment.hpp"
#include "cluster/generation_codec.hpp"
#include "portfolio/portfolio.hpp"

namespace tutti {
namespace {

Configuration configuration_of(const message::Setup& setup) {
    Configuration configuration;
    for (const auto& [name, value] : setup.options) configuration.set(find_option(name), value);
    return configuration;
}

class Follower final : public Remote {
public:
    Follower(Network& network, const std::function<void(const Options&)>& on_options)
        : network_(network),
          setup_(decode<message::Setup>(*pass_down(network))),
          configuration_(configuration_of(setup_)),
          machine_(configuration_.common(), network.sharers()) {
        on_options(configuration_.common());
        gather(network_, enlistment_of(machine_));
    }

    /// Takes part in the next leg. Returns why the workers could not search, if that is so.
    std::string serve() {
        start_ = decode<message::Start>(*pass_down(network_));
        proof_.emplace(nullptr);
        StopSignal never;
        const VarMap<std::uint32_t> no_freezes;
        const Callbacks no_callbacks;
        const Query no_query;
        Gauge unread;
        const Options& options = configuration_.common();
        Portfolio portfolio({configuration_, machine_, never, proof(), no_freezes, no_callbacks,
                             nullptr,
                             [this](int level, std::string_view line) { note(level, line); },
                             unread, this, start_.leg.number});
        Agenda agenda{start_.aim.value_or(Aim::first_cube)};
        try {
            portfolio.serve({Portfolio::Goal::solve,
                             {},
                             {},
                             no_query,
                             {},
                             start_.hints,
                             {start_.user_numbers, start_.largest_number},
                             walk_source(),
                             {options.conflicts, options.ticks},
                             start_.leg.ticks,
                             false,
                             Knowledge{true, {}, std::move(start_.recollections), {}, {}},
                             decode_generation(*pass_down(network_), machine_.pool()),
                             start_.aim ? &agenda : nullptr});
        } catch (const Stopped&) {  // the network has ended, or a worker has no thread
            if (portfolio.refusal().empty()) throw;
        }
        return portfolio.refusal();
    }

    [[nodiscard]] Place place() const override {
        const std::vector<std::uint32_t>& workers = start_.workers;
        return {std::accumulate(workers.begin(), workers.begin() + network_.tree().rank, 0U),
                std::accumulate(workers.begin(), workers.end(), 0U)};
    }
    [[nodiscard]] Count epoch() const override { return setup_.epoch; }

    Outcome accompany(Search search, const std::function<void()>& work) override {
        Courier courier(network_, search, proof(), machine_.pool());
        message::Account account{
            {}, courier.run_beside(work, [] {}).traffic, std::exchange(remarks_, {}), {}};
        for (std::uint32_t index = 0; index < search.run.workers(); ++index) {
            const StatusBoard& board = search.portfolio.driver(index).board();
            account.workers.push_back({board.status(), board.period_seconds()});
        }
        if (setup_.proof && !search.run.winner() && search.leg.ticks != no_limit) {
            search.portfolio.wind_up();
            account.proof.steps = proof()->cut();
        }
        gather(network_, std::move(account));
        return {};
    }

private:
    ProofPart* proof() { return setup_.proof && proof_ ? &*proof_ : nullptr; }

    /// A size that nothing fits rules local search out, as rank 0 has done.
    UserClauses walk_source() {
        if (!start_.for_walking) return {nullptr, SIZE_MAX};
        const ClauseList& clauses = *start_.for_walking;
        return {[&clauses] { return clauses; }, clauses.literals()};
    }

    void note(int level, std::string_view line) {
        const std::scoped_lock lock(mutex_);
        if (level == 0) remarks_.emplace_back(line);
    }

    Network& network_;
    message::Setup setup_;
    Configuration configuration_;
    Machine machine_;
    message::Start start_;
    std::optional<ProofPart> proof_;  // of the leg
    std::mutex mutex_;                // guards the remarks while the workers run
    std::vector<std::string> remarks_;
};

}  // namespace

void follow(Network& network, const std::function<void(const Options&)>& on_options) {
    using Cause = Network::Ending::Cause;
    const auto end = [&](Cause cause, std::string_view reason) {
        network.end({cause, concat("rank ", network.tree().rank, ": ", reason)});
    };
    try {
        Follower follower(network, on_options);
        std::string refusal;
        while (refusal.empty()) refusal = follower.serve();
        end(Cause::stopped, refusal);
    } catch (const Stopped&) {  // the network has ended
    } catch (const std::bad_alloc&) {
        end(Cause::stopped, "out of memory");
    } catch (const std::exception& error) {
        end(Cause::failed, error.what());
    }
}

}  // namespace tutti
