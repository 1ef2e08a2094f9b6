#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string_view>

#include "formula/generation.hpp"
#include "simplify/round/context.hpp"
#include "structure/structure.hpp"

namespace tutti {

/// What a service keeps from run to run, and its jobs work with.
struct Desk {
    /// `stream` is as for `Random`. `format` is null if the service writes no proof.
    Desk(const Options& options, std::uint64_t stream, const DratFormat* format)
        : random(options.seed, stream), proof(format), context{options, pool,  clock, counters,
                                                               random,  proof, {}} {}

    Counters counters;
    Random random;
    ProofLog proof;
    TaskPool pool;
    RoundClock clock;
    RoundContext context;
};

/// The user's clauses and query, in permanent variables.
struct UserClauses {
    std::function<ClauseList()> clauses;
    std::size_t size = 0;  ///< about their number of literals

    // For the one-shot search.
    std::function<ClauseList()> without_query{};
    std::function<CountingHints()> hints{};
};

/// Where a worker's search has lately been.
struct Glimpse {
    std::shared_ptr<const Generation> generation;
    VarMap<Flag> phases;
};

/// What a service has for its worker, in permanent variables.
struct Finding {
    std::optional<Model> model{};  ///< of the user's clauses
    std::vector<Lit> hint{};
    ClauseList lemmas{};
};

/// A service's place in a run. It is a peer of the workers, or takes turns with a lone one, and
/// cannot tell which. Whatever takes time may throw `Stopped`.
class Seat {
public:
    Seat() = default;
    Seat(const Seat&) = delete;
    Seat& operator=(const Seat&) = delete;
    virtual ~Seat() = default;

    [[nodiscard]] virtual std::uint32_t workers() const = 0;
    /// The ticks that a worker has searched, in all calls.
    [[nodiscard]] virtual Ticks searched() const = 0;
    /// For work outside jobs. It stays the same during a run.
    virtual TickClock& clock() = 0;
    /// Calls `job`, with the desk set up for tasks that are cut for so many cores. The service's
    /// periods pass as they would on those.
    virtual void run(std::uint32_t cores, const std::function<void()>& job) = 0;
    virtual void log(int level, std::string_view line) = 0;

    /// The workers' units, binary clauses and good lemmas, in permanent variables, with the
    /// replacements first. They are in the proof until the turn ends.
    virtual ClauseList take_lemmas() = 0;
    /// Within a job: offers the workers a lemma that is in the desk's proof, and for good if it is
    /// short.
    virtual void share(Lits permanent) = 0;
    /// After a job: has the workers adopt a generation.
    virtual void publish(std::shared_ptr<const Generation> generation) = 0;
    /// Whether the run goes on without a service that has run out of memory.
    [[nodiscard]] virtual bool survives_shortage() const = 0;

    /// Of the service's own worker. Empty until that has loaded the formula.
    virtual std::optional<Glimpse> glimpse() = 0;
    virtual void report(Finding finding) = 0;
};

/// Work that all workers gain from, and that earns its time by their search: simplification, the
/// enumeration of circuits, or local search.
class Service {
public:
    Service() = default;
    Service(const Service&) = delete;
    Service& operator=(const Service&) = delete;
    virtual ~Service() = default;

    /// Works if it is time to. It is called again and again.
    virtual void take_turn(Seat& seat) = 0;
};

}  // namespace tutti
