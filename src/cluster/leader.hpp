#pragma once

#include <functional>
#include <mutex>
#include <optional>
#include <string_view>
#include <vector>

#include "cluster/messages.hpp"
#include "cluster/network.hpp"
#include "portfolio/remote.hpp"
#include "setup/configuration.hpp"

namespace tutti {

/// Rank 0 of a cluster, in the service of the solver that has the formula. Only this rank runs
/// rounds, so an added variable has one meaning everywhere. It also extends and checks the model,
/// and writes the proof.
class Leader final : public Remote {
public:
    using Log = std::function<void(int level, std::string_view)>;

    /// A worker of another rank.
    struct Colleague {
        std::uint32_t number;  ///< across the ranks
        message::WorkerAccount account;
    };

    Leader(Network& network, Count epoch) : network_(network), epoch_(epoch) {}

    [[nodiscard]] const Network& network() const { return network_; }

    /// Gives the other ranks the options, and learns how many workers they have. `proof` may be
    /// null. Returns the sink that the portfolio must write to in its place.
    ProofSink* enlist(const Configuration& configuration, Machine& machine, ProofSink* proof,
                      Log log);
    /// Lets the other ranks go.
    void dismiss() { network_.end({}); }

    [[nodiscard]] Place place() const override;
    [[nodiscard]] Count epoch() const override { return epoch_; }
    Outcome accompany(Search search, const std::function<void()>& work) override;

    /// Empty until their search is over. Any thread may ask.
    [[nodiscard]] std::vector<Colleague> colleagues() const;
    void forget_colleagues();

private:
    void start_others(const Search& search, const Generation& generation);
    void take_accounts(std::vector<message::Account> accounts, int log_level);

    Network& network_;
    Count epoch_;
    Log log_;
    Machine* machine_ = nullptr;
    std::optional<ProofPart> proof_;
    std::vector<std::uint32_t> workers_;  // of each rank

    mutable std::mutex mutex_;  // guards the rest
    std::vector<Colleague> colleagues_;
};

}  // namespace tutti
