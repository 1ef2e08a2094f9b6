#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/arena.hpp"
#include "base/maps.hpp"
#include "proof/drat.hpp"
#include "proof/holdings.hpp"

namespace tutti {

/// What one worker adds to the proof in one period.
struct ProofChunk {
    /// A shared clause that the writer is to delete once nobody holds it.
    struct Handover {
        ClauseKey key;
        std::uint32_t deletion_size;
    };
    /// Deletions that must wait until every worker has reached a generation.
    struct Retirement {
        std::uint32_t generation;
        std::string deletions;
    };

    std::string steps;
    std::vector<Handover> handovers;
    std::string handover_deletions;
    std::optional<std::vector<ClauseKey>> census;  ///< what the worker holds after these steps
    std::vector<Retirement> retirements;
    std::uint32_t generation = 0;  ///< the one that the worker is in, after these steps
    bool refutes = false;          ///< `steps` ends in the empty clause
};

/// A worker's private buffer of proof steps. Without a format, every call does nothing.
class ProofLog {
public:
    ProofLog() = default;
    explicit ProofLog(const DratFormat* format) : format_(format) {}

    [[nodiscard]] bool enabled() const { return format_ != nullptr; }

    [[nodiscard]] const DratFormat* format() const { return format_; }

    /// Says what the variables of later calls stand for. Null means that they are permanent.
    void set_variables(const VarMap<Var>* to_permanent) { to_permanent_ = to_permanent; }

    void add(Lits lemma) {
        if (enabled()) write_lemma(to_permanent(lemma));
    }
    void add(std::initializer_list<Lit> lemma) { add(Lits(lemma.begin(), lemma.size())); }

    void add_permanent(Lits lemma) {
        if (enabled()) write_lemma(lemma);
    }

    void remove(Lits clause, Custody custody) {
        if (enabled()) write_removal(to_permanent(clause), custody);
    }
    void remove_permanent(Lits permanent, Custody custody) {
        if (enabled()) write_removal(permanent, custody);
    }

    /// Makes the worker a holder of a shared clause, until it removes that.
    void hold(Lits permanent) {
        if (enabled()) holdings_.take(key_of(permanent));
    }
    /// Has a shared clause deleted once nobody holds it. Its importers must say soon that they do.
    void hand_over(Lits permanent);
    /// Ends a worker's period, the `last` of its run or not, with a census if one is due.
    void end_period(bool last);

    /// Has the stream delete the generation's clauses that the simplifier has removed, once no
    /// worker is in a generation before `successor`.
    void retire_generation(std::uint32_t successor, ProofLog& simplifier);
    /// Forgets the removals from the old generation: only the simplifier's count.
    void enter_generation(std::uint32_t generation);

    /// Takes over the steps of another log, as if they had been made here.
    void append_steps(ProofLog& other);
    /// The same, and its removals from the generation too.
    void append(ProofLog& other);

    ProofChunk take_chunk();

private:
    Lits to_permanent(Lits clause);
    void write_lemma(Lits permanent);
    void write_removal(Lits permanent, Custody custody);

    const DratFormat* format_ = nullptr;
    const VarMap<Var>* to_permanent_ = nullptr;
    ProofChunk chunk_;
    Holdings holdings_;
    std::size_t periods_since_census_ = 0;
    std::string generation_deletions_;
    std::vector<Lit> scratch_;
};

}  // namespace tutti
