#include "certify/certify.hpp"

#include <algorithm>
#include <array>
#include <new>

#include "base/packed_clauses.hpp"
#include "base/text.hpp"
#include "certify/backward_pass.hpp"
#include "certify/forward_pass.hpp"
#include "certify/lrat_writer.hpp"

namespace tutti::certify {
namespace {

class Certification {
public:
    Certification(DratReader& reader, const Settings& settings, TaskPool& pool,
                  const StopSignal& stop)
        : reader_(reader),
          settings_(settings),
          pool_(pool),
          stop_(stop),
          history_(settings.spool_bytes / 2) {}

    ProofCheck run(std::span<const std::string_view> formula) && {
        try {
            const bool refuted = read(formula);
            if (refuted) check();
            else if (empty_clause_)
                reject_first_below(history_.end(),
                                   reader_.describe(*empty_clause_) +
                                       ": the empty clause does not follow by unit propagation");
            else
                reject(concat(reader_.name(), ": the proof ends after ", reader_.steps(),
                              " steps without a refutation: it is truncated or incomplete"));
        } catch (const MalformedProof& error) {
            reject(error.what());
        }
        outcome_.steps = reader_.steps();
        return std::move(outcome_);
    }

private:
    /// Reads up to the empty clause, and returns whether propagation has found a conflict.
    bool read(std::span<const std::string_view> formula) {
        ForwardPass pass(history_);
        BatchBuilder builder(history_.variables);
        auto piece = formula.begin();
        const auto unpack_piece = [&](StepBatch& batch) {
            while (piece != formula.end() && batch.steps.empty())
                unpack(
                    *piece++,
                    [&](std::uint32_t name, bool negative) {
                        builder.add_literal(name, negative, batch);
                    },
                    [&] { builder.end_step(false, {}, batch); });
        };
        pipeline(unpack_piece, [&](const StepBatch& batch) { pass.add_input(batch); });
        pass.propagate_input();
        pipeline([&](StepBatch& batch) { read_steps(builder, batch); },
                 [&](const StepBatch& batch) { pass.apply(batch); });
        pass.finish();
        outcome_.clauses = history_.first_lemma - 1;
        outcome_.lemmas = history_.end() - history_.first_lemma;
        if (const auto [count, first] = pass.misses(); count > 0)
            outcome_.warnings.push_back(concat(reader_.describe(first),
                                               ": warning: deletes a clause that is not there; ",
                                               "ignoring all such steps (", count, ")"));
        if (pass.refuted() && !empty_clause_)
            outcome_.warnings.push_back(
                reader_.name() +
                ": warning: no empty clause, but unit propagation ends in a conflict");
        return pass.refuted();
    }

    /// Fills batches while earlier ones are used, until a batch stays empty.
    template <typename Fill, typename Use>
    void pipeline(const Fill& fill, const Use& use) {
        std::array<StepBatch, 2> batches;
        const auto produce = [&](std::size_t place) {
            on_progress_({Progress::Stage::reading, reader_.bytes(), 0});
            batches[place].clear();
            fill(batches[place]);
            return !batches[place].steps.empty();
        };
        pool_.run({batches.size(), produce, [](std::size_t /*place*/) {},
                   [&](std::size_t place) { use(batches[place]); }});
    }

    void read_steps(BatchBuilder& builder, StepBatch& batch) {
        constexpr std::size_t batch_size = 1 << 17;
        for (ProofStep step; !empty_clause_ && reader_.next(step);) {
            if (!step.deletion && step.literals.empty()) {
                empty_clause_ = step.place;
                break;
            }
            if (settings_.reads_witnesses && !step.deletion) cut_off_witness(step);
            for (const int literal : step.literals)
                builder.add_literal(variable_of(literal), literal < 0, batch);
            builder.end_step(step.deletion, step.place, batch);
            if (batch.literals.size() + 4 * batch.steps.size() >= batch_size) break;
        }
    }

    void cut_off_witness(ProofStep& step) {
        std::vector<int>& words = step.literals;
        const auto start = std::find(words.begin() + 1, words.end(), words[0]);
        if (start == words.end()) return;
        ++outcome_.witnesses;
        std::optional<Witness> witness = Witness::read({start, words.end()}, history_.variables);
        if (!witness)
            throw MalformedProof(reader_.describe(step.place) +
                                 ": the witness names a variable twice, or lacks an image");
        history_.witnesses.emplace(step.place.step, std::move(*witness));
        words.erase(start, words.end());
    }

    void check() {
        Derivations derivations(settings_.spool_bytes / 2);
        const bool converting = settings_.lrat != nullptr;
        if (const std::optional<BadLemma> bad =
                check_backwards(converting ? &derivations : nullptr))
            return reject_first_below(bad->id, describe(*bad));
        if (converting)
            write_lrat(history_, derivations, *settings_.lrat, settings_.binary_lrat, on_progress_);
        outcome_.verdict = ProofCheck::Verdict::verified;
    }

    BackwardPass::Settings for_backward_pass(Derivations* derivations) const {
        return {settings_.most_checkers, settings_.round_ticks, settings_.checker_bytes,
                settings_.keeps_checkers, derivations};
    }

    std::optional<BadLemma> check_backwards(Derivations* derivations) {
        BackwardPass pass(history_, for_backward_pass(derivations), pool_, stop_);
        std::optional<BadLemma> bad = pass.check_refutation(on_progress_);
        outcome_.checked_lemmas = pass.checked();
        outcome_.rat_lemmas = pass.rat_lemmas();
        for (ClauseId id = 1; !bad && id < history_.first_lemma; ++id)
            if (pass.core().contains(id)) outcome_.core.push_back(id);
        return bad;
    }

    void reject(std::string reason) {
        outcome_.verdict = ProofCheck::Verdict::rejected;
        outcome_.reason = std::move(reason);
    }

    /// The step at `end` is bad. The fault often lies with an earlier one, so all those are
    /// checked.
    void reject_first_below(ClauseId end, const std::string& reason) {
        reject(reason + " (earlier steps may be bad too)");
        try {
            BackwardPass pass(history_, for_backward_pass(nullptr), pool_, stop_);
            const std::optional<BadLemma> first = pass.check_all_below(end, on_progress_);
            reject(first ? describe(*first) : reason);
        } catch (const Stopped&) {  // the verdict stands, with the step that is known
        } catch (const std::bad_alloc&) {}
    }

    [[nodiscard]] std::string describe(const BadLemma& bad) const {
        return concat(reader_.describe(bad.place), ": the lemma ", describe(bad.literals),
                      " does not follow by unit propagation, nor does ",
                      history_.witnesses.contains(bad.place.step) ? "what its witness makes of "
                                                                  : "its resolvent with ",
                      describe(bad.obstacle));
    }

    /// In the order of the variables, since propagation has shuffled the literals.
    [[nodiscard]] std::string describe(Lits clause) const {
        constexpr std::size_t most_shown = 20;
        std::vector<int> literals;
        for (const Lit lit : clause) literals.push_back(history_.variables.to_dimacs(lit));
        std::sort(literals.begin(), literals.end(),
                  [](int a, int b) { return variable_of(a) < variable_of(b); });
        std::string text = "'";
        for (std::size_t i = 0; i < std::min(literals.size(), most_shown); ++i)
            text += concat(literals[i], ' ');
        return text + (literals.size() > most_shown ? "... 0'" : "0'");
    }

    DratReader& reader_;
    const Settings& settings_;
    TaskPool& pool_;
    const StopSignal& stop_;
    const OnProgress on_progress_ = [this](const Progress& progress) {
        settings_.on_progress(progress);
        stop_.throw_if_raised();
    };
    History history_;
    std::optional<Place> empty_clause_;
    ProofCheck outcome_;
};

}  // namespace

ProofCheck check_proof(std::span<const std::string_view> formula, ByteSource& proof,
                       const std::string& name, const Settings& settings, TaskPool& pool,
                       const StopSignal& stop) {
    DratReader reader(proof, name);
    return Certification(reader, settings, pool, stop).run(formula);
}

}  // namespace tutti::certify
