#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <optional>
#include <string_view>

#include "checkpoint/knowledge.hpp"
#include "portfolio/bequest.hpp"
#include "portfolio/cube_table.hpp"
#include "portfolio/opening.hpp"
#include "portfolio/remote.hpp"
#include "portfolio/services.hpp"
#include "portfolio/workers.hpp"
#include "setup/configuration.hpp"
#include "setup/machine.hpp"
#include "setup/memory_plan.hpp"

namespace tutti {

/// The workers of one solver and the formula that they share, from call to call.
class Portfolio {
public:
    /// What the portfolio borrows from the solver that owns it.
    struct Surroundings {
        const Configuration& configuration;
        Machine& machine;
        StopSignal& stop;
        ProofSink* proof;
        const VarMap<std::uint32_t>& freezes;  ///< how often each permanent variable is frozen
        const Callbacks& callbacks;
        Recording* recording;
        std::function<void(int level, std::string_view)> log;
        Gauge& gauge;
        Remote* remote = nullptr;  ///< only for a `one-shot` call
        std::uint64_t leg = 0;     ///< its number
    };

    enum class Goal {
        solve,
        simplify,  ///< run one round
        load,      ///< only bring worker 0 up to date
    };

    /// For each worker.
    struct Work {
        Count conflicts;
        Ticks ticks;
    };

    /// One call, in permanent variables.
    struct Request {
        Goal goal;
        ClausePieces new_clauses;
        Constraints new_constraints;  ///< that the new clauses imply
        const Query& query;
        std::vector<Lit> newly_frozen;
        std::vector<Lit> hints;
        Numbering numbering;
        UserClauses user_clauses;
        Work limits;
        Ticks leg_ticks = no_limit;  ///< as for `Leg`
        /// Allows it to end without search once there is a generation, unless that would lose
        /// hints.
        bool stops_early = false;
        /// Only in the first request: what to go on from, with the clauses that it has had.
        std::optional<Knowledge> knowledge{};
        /// Takes the place of the knowledge's, if another machine runs the rounds.
        std::shared_ptr<Generation> generation{};
        /// Cubes to search. The query then only names their variables.
        Agenda* agenda = nullptr;
        /// Is given worker 0 once that is up to date, unless the goal is to solve. May be empty.
        std::function<void(Worker&)> afterwards{};
    };

    explicit Portfolio(Surroundings surroundings);

    Result serve(Request request);

    /// What it knows, or nothing before the first generation.
    [[nodiscard]] std::optional<Knowledge> knowledge() const;
    /// The same after a call without an answer. It leaves just that knowledge in the proof, and is
    /// of no more use.
    std::optional<Knowledge> bequeath();
    /// For a machine whose knowledge is not kept: takes its workers' clauses out of the proof.
    void wind_up();
    /// Whether the last call has stopped early, as its request allowed.
    [[nodiscard]] bool stopped_early() const { return stops_early_; }
    /// Whether it has stopped since a new portfolio, with its knowledge, would have more workers.
    [[nodiscard]] bool understaffed() const {
        return understaffed_.load(std::memory_order_relaxed);
    }
    /// The most that any worker has done.
    [[nodiscard]] Work work_done() const;

    /// The worker whose answer the last call returned.
    [[nodiscard]] std::optional<std::uint32_t> winner() const { return winner_; }
    [[nodiscard]] Model model();
    /// The part of the query that the last call has refuted.
    [[nodiscard]] Query blamed();
    [[nodiscard]] bool refuted() const { return refuted_; }
    /// Worker 0, if it holds the newest generation whole. Else null.
    [[nodiscard]] const Core* current_core() const;
    /// How many permanent variables exist, those that simplification added included.
    [[nodiscard]] std::uint32_t permanent_variables() const;

    /// The same with those of rounds that were never published.
    [[nodiscard]] std::uint32_t ids_used() const {
        return std::max(permanent_variables(), services_.simplifier().ids_used());
    }

    /// Why the last call did not search, if memory or threads were short.
    [[nodiscard]] const std::string& refusal() const { return refusal_; }

    /// The workers that take part: all, unless memory is short. Any thread may ask.
    [[nodiscard]] std::uint32_t size() const { return workers_.size(); }
    WorkerDriver& driver(std::uint32_t index) { return workers_[index]; }

private:
    void pursue(const Request& request);
    void search(const Query& query);
    void load_first(const std::function<void(Worker&)>& then = nullptr);
    void simplify();
    void run_round(std::size_t clauses, Opening* opening,
                   const std::function<void(Seat&, std::uint32_t cores)>& round);
    bool fit_into_memory();
    bool keep_workers(std::uint64_t fit);
    [[nodiscard]] bool has_room_for_more(const Generation& smaller) const;
    void start(ClausePieces clauses, std::uint32_t ids);
    void plan_memory(const MemoryPlan::Extent& extent);
    void resume(Knowledge known, std::shared_ptr<Generation> given, std::uint32_t ids);
    [[nodiscard]] Knowledge knowledge_with(Bequest bequest, ProofLog& log) const;
    void end_proof(ProofLog& log);
    [[nodiscard]] ProofLog new_log() const { return ProofLog(proof_ ? &format_ : nullptr); }
    void take_in(Request& request);
    void run_workers(std::uint32_t workers, const Query& query, Ticks ticks);
    [[nodiscard]] Services::Wanted wanted_services(const Query& query) const;
    void clear_table(CubeTable& table);
    [[nodiscard]] bool wants_any_model() const {
        return agenda_ == nullptr || agenda_->aim == Aim::any_model;
    }
    void conduct(Run& run, bool may_pin, const Workers::Body& body);
    [[nodiscard]] Run::Setting setting();
    [[nodiscard]] Remote::Place place() const;
    [[nodiscard]] const std::shared_ptr<Generation>& generation() const {
        return services_.simplifier().generation();
    }
    Simplifier& simplifier() { return services_.simplifier(); }
    [[nodiscard]] const Options& options() const { return surroundings_.configuration.common(); }
    [[nodiscard]] CallPolicy policy() const { return CallPolicy::of(options()); }
    [[nodiscard]] WorkerDriver& winning_driver() { return workers_[winner_.value_or(0)]; }

    Surroundings surroundings_;
    std::unique_ptr<const Pacing> pacing_;
    DratFormat format_;
    std::unique_ptr<ProofStream> proof_;
    Workers workers_;
    MemoryPlan memory_;
    std::string refusal_;
    Services services_;
    std::unique_ptr<Exchange> exchange_;
    Backlog backlog_;
    std::vector<Lit> hints_;
    UserClauses user_clauses_;
    Agenda* agenda_ = nullptr;  // of the present call
    Ticks leg_ticks_ = no_limit;
    std::vector<Recollection> recollections_;  // until the other machines have them
    bool stops_early_ = false;
    std::atomic<bool> understaffed_ = false;  // publishes nothing but itself
    bool refuted_ = false;
    std::optional<std::uint32_t> winner_;
    std::optional<Remote::Answer> remote_answer_;
};

}  // namespace tutti
