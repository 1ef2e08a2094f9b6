#pragma once

#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "base/clause_list.hpp"
#include "base/options.hpp"
#include "cluster/proof_part.hpp"
#include "formula/input.hpp"
#include "portfolio/remote.hpp"
#include "portfolio/worker_status.hpp"
#include "tutti/result.hpp"

// What the ranks say to each other, in the order of a run. Each message goes either down the tree
// from rank 0, or up it while being merged.
namespace tutti::message {

/// Ranks that differ in this refuse each other. Besides the release, it tells apart most builds
/// between two releases.
std::string version();

/// Down.
struct Setup {
    std::vector<std::pair<std::string, std::string>> options;
    Count epoch = 0;
    bool proof = false;

    static auto fields(auto& self) { return std::tie(self.options, self.epoch, self.proof); }
};

/// Up, one for each rank.
struct Enlistment {
    std::uint32_t workers = 0;
    bool bound_to_one_core = false;  ///< of a machine that has more

    static auto fields(auto& self) { return std::tie(self.workers, self.bound_to_one_core); }
};

/// Down, for each leg, and followed by a generation.
struct Start {
    std::vector<std::uint32_t> workers;  ///< of each rank
    std::vector<Lit> hints;
    std::optional<ClauseList> for_walking;
    std::vector<std::uint32_t> user_numbers;  ///< only for a proof, like the next
    std::uint32_t largest_number = 0;
    Leg leg;
    std::vector<Recollection> recollections;
    std::optional<Aim> aim;  ///< if there are cubes

    static auto fields(auto& self) {
        return std::tie(self.workers, self.hints, self.for_walking, self.user_numbers,
                        self.largest_number, self.leg, self.recollections, self.aim);
    }
};

/// Who has answered. The least wins.
struct Finish {
    std::uint64_t period = 0;
    std::uint32_t rank = 0;
    std::uint32_t worker = 0;  ///< among those of the rank

    auto operator<=>(const Finish&) const = default;
    static auto fields(auto& self) { return std::tie(self.period, self.rank, self.worker); }
};

struct Claim {
    Finish finish;
    Result result = Result::unknown;
    Model values;  ///< of permanent variables
    /// Whose reconstruction stack makes a model of those. None if they are one already.
    std::optional<std::uint32_t> generation;

    static auto fields(auto& self) {
        return std::tie(self.finish, self.result, self.values, self.generation);
    }
};

/// Up, in each epoch.
struct Offer {
    std::vector<Lit> lemmas;  ///< the words of `Lemmas`
    ProofSegment proof;
    std::uint32_t oldest_generation = UINT32_MAX;  ///< that a worker is still in
    bool searching = false;
    std::optional<Claim> claim;
    Letters letters;

    static auto fields(auto& self) {
        return std::tie(self.lemmas, self.proof, self.oldest_generation, self.searching, self.claim,
                        self.letters);
    }
};

/// Down, in each epoch.
struct Verdict {
    std::vector<Lit> lemmas;
    bool generation_follows = false;
    bool over = false;
    std::optional<Finish> winner;
    Letters letters;

    static auto fields(auto& self) {
        return std::tie(self.lemmas, self.generation_follows, self.over, self.winner, self.letters);
    }
};

struct WorkerAccount {
    WorkerStatus status;
    std::vector<double> period_seconds;

    static auto fields(auto& self) {
        auto& status = self.status;
        return std::tie(status.counters, status.generation, status.open_variables,
                        status.clause_bytes, status.cpu, status.busy_seconds, status.task_seconds,
                        status.wait_seconds, self.period_seconds);
    }
};

/// What sharing has cost one rank.
struct Traffic {
    std::uint64_t epochs = 0;
    std::uint64_t bytes = 0;   ///< sent and received in them, without generations and the proof
    double merge_seconds = 0;  ///< CPU time to decode, merge and encode those

    static auto fields(auto& self) { return std::tie(self.epochs, self.bytes, self.merge_seconds); }
};

/// Up, one for each rank, when the search is over.
struct Account {
    std::vector<WorkerAccount> workers;
    Traffic traffic;
    std::vector<std::string> remarks;  ///< for the log
    ProofSegment proof;  ///< its steps after the last epoch, if another leg may follow

    static auto fields(auto& self) {
        return std::tie(self.workers, self.traffic, self.remarks, self.proof);
    }
};

}  // namespace tutti::message
