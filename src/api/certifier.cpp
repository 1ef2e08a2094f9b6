#include "api/certifier.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <iomanip>
#include <utility>

#include "base/text.hpp"
#include "io/decompress.hpp"
#include "io/encoding.hpp"
#include "io/formula_files.hpp"
#include "platform/resources.hpp"

namespace tutti {
namespace {

/// Says when a line of progress is due: after a second, and then ever more rarely.
class ProgressTimer {
public:
    [[nodiscard]] double elapsed() const { return wall_seconds() - start_; }
    bool due() {
        const double now = elapsed();
        if (now < next_) return false;
        next_ = now + std::clamp(now / 4, 1.0, 60.0);
        return true;
    }

private:
    double start_ = wall_seconds();
    double next_ = 1;
};

std::string describe_progress(const certify::Progress& progress) {
    if (progress.stage == certify::Progress::Stage::reading)
        return concat("reading the proof: ", progress.done >> 20, " MB");
    return concat(progress.stage == certify::Progress::Stage::checking ? "checking the proof: "
                  : progress.stage == certify::Progress::Stage::locating
                      ? "looking for the first bad step: "
                      : "writing LRAT: ",
                  100 * progress.done / progress.total, '%');
}

/// What is free, or how many cores there are, must not steer a run that is to be repeated.
certify::Settings checker_settings(const Certifier::Surroundings& surroundings) {
    constexpr std::uint32_t few_checkers = 4;
    const Options& options = surroundings.options;
    certify::Settings settings;
    settings.most_checkers =
        surroundings.repeatable ? surroundings.workers : surroundings.pool.slots();
    settings.keeps_checkers = !surroundings.repeatable || surroundings.workers <= few_checkers;
    if (options.memory > 0 || !surroundings.repeatable) {
        const std::uint64_t bytes =
            options.memory > 0 ? options.memory << 20 : memory_limit_bytes();
        settings.checker_bytes = bytes / 4;
        settings.spool_bytes = std::min<std::uint64_t>(settings.spool_bytes, bytes / 32);
    }
    settings.binary_lrat = options.binary;
    return settings;
}

class FlagWhileHere {
public:
    explicit FlagWhileHere(std::atomic<bool>& flag) : flag_(flag) { flag_ = true; }
    FlagWhileHere(const FlagWhileHere&) = delete;
    FlagWhileHere& operator=(const FlagWhileHere&) = delete;
    ~FlagWhileHere() { flag_ = false; }

private:
    std::atomic<bool>& flag_;
};

PackedClauses packed(const ClauseList& permanent, const Numbering& numbering) {
    PackedClauses bytes;
    for (const Lits clause : permanent) {
        for (const Lit lit : clause)
            write_varint(2 * numbering(lit.var()) + (lit.negative() ? 1 : 0),
                         std::back_inserter(bytes));
        bytes += '\0';
    }
    return bytes;
}

}  // namespace

void Certifier::write_lrat(std::unique_ptr<ProofSink> file) {
    write_lrat(*file);
    owned_lrat_ = std::move(file);
}

void Certifier::write_lrat(ProofSink& sink) {
    owned_lrat_.reset();
    lrat_ = &sink;
    lrat_begun_ = false;
}

Numbering Certifier::numbering_for(const Input& input) {
    if (!input.has_constraints()) return input.variables().numbering();
    expansion_.update(input);
    return expansion_.numbering();
}

void Certifier::write_expansion(const Input& input, ProofSink& file) {
    expansion_.update(input);
    tutti::write_expansion(expansion_.clauses(input) + packed(extension_, expansion_.numbering()),
                           expansion_.numbering().largest, expansion_.renamed(), file);
}

void Certifier::verify(const ClauseList& premises, const Surroundings& surroundings) {
    verify_claim({.premises = premises, .may_be_sr = surroundings.options.sr}, surroundings);
}

/// Each cube gets a variable that implies it, and one of those is true.
void Certifier::verify_cubes(std::span<const std::vector<Lit>> cubes, std::uint32_t first_unused,
                             const Surroundings& surroundings) {
    const DratFormat format{surroundings.options.binary, numbering_for(surroundings.input)};
    Claim claim{"refutation of the cubes"};
    std::vector<Lit> selectors;
    for (const std::vector<Lit>& cube : cubes) {
        const Lit unselected = ~selectors.emplace_back(Var(first_unused + size32(selectors)));
        for (const Lit lit : cube) claim.premises.add({unselected, lit});
        format.append(DratFormat::Step::add, {&unselected, 1}, claim.last_steps);
    }
    claim.premises.add(selectors);
    verify_claim(claim, surroundings);
}

void Certifier::verify_claim(const Claim& claim, const Surroundings& surroundings) {
    const TemporaryFile* const file = kept_ ? &kept_->file() : nullptr;
    reading(proof_path_, [&] {
        run(*followed_by(file != nullptr ? file->open() : open_file(proof_path_, surroundings.stop),
                         claim.last_steps),
            "proof", claim, surroundings);
    });
    latest_.warnings.clear();  // under assumptions there is no empty clause, and need be none
    if (latest_.verified()) return;
    std::string whereabouts;
    try {
        whereabouts = "is kept in " + (file != nullptr ? file->keep(".drat") : proof_path_);
    } catch (const OutputError& error) {
        whereabouts = concat("is lost (", error.what(), ')');
    }
    throw Error(concat("internal error: the proof of unsatisfiability fails its check (",
                       latest_.reason, "); please report this with the formula; the proof ",
                       whereabouts));
}

/// A DRAT lemma that repeats its first literal reads like one with a witness. So a proof that fails
/// as SR gets a second reading as DRAT. One that cannot be read twice is SR only if the user says
/// so.
void Certifier::check(const std::string& path, const Surroundings& surroundings) {
    std::error_code ignored;
    const bool is_file = path != "-" && std::filesystem::is_regular_file(path, ignored);
    const bool says_sr = surroundings.options.sr;
    read_and_run(path, says_sr || (is_file && !has_outputs()), surroundings);
    if (says_sr || latest_.witnesses == 0 || latest_.verified()) return;
    ProofCheck as_sr = latest_;
    read_and_run(path, false, surroundings);
    if (!latest_.verified()) latest_ = std::move(as_sr);
}

void Certifier::read_and_run(const std::string& path, bool may_be_sr,
                             const Surroundings& surroundings) {
    const std::string name = path == "-" ? "<stdin>" : path;
    auto file = reading(name, [&] { return open_file(path, surroundings.stop); });
    latest_ = {};
    try {
        std::string trailing_bytes;  // of no concern: the proof ends at its empty clause
        std::string encoding;
        run(*decoded(decompressed(std::move(file), trailing_bytes), encoding), name,
            {.may_be_sr = may_be_sr}, surroundings);
    } catch (const SourceError& error) {
        latest_.verdict = ProofCheck::Verdict::rejected;
        latest_.reason = name + ": " + error.what();
    }
}

void Certifier::run(ByteSource& proof, const std::string& name, const Claim& claim,
                    const Surroundings& surroundings) {
    const ClauseList& premises = claim.premises;
    const FlagWhileHere flag(busy_);
    latest_ = {};
    certify::Settings settings = checker_settings(surroundings);
    settings.reads_witnesses = claim.may_be_sr;
    if (premises.empty()) settings.lrat = lrat_;
    if (settings.lrat != nullptr && lrat_begun_)
        throw OutputError("the LRAT proof was cut short by an earlier call, and cannot go on");
    ProgressTimer timer;
    settings.on_progress = [&](const certify::Progress& progress) {
        lrat_begun_ |= progress.stage == certify::Progress::Stage::writing;
        if (surroundings.poll) surroundings.poll();
        if (timer.due()) surroundings.log(0, describe_progress(progress));
    };

    const Input& input = surroundings.input;
    const Numbering numbering = numbering_for(input);
    const bool expands = input.has_constraints();
    const PackedClauses expanded = expands ? expansion_.clauses(input) : PackedClauses();
    const auto pieces = expands ? std::span(&expanded, 1) : std::span(input.pieces());
    const std::array more{packed(extension_, numbering), packed(premises, numbering)};
    std::vector<std::string_view> formula(pieces.begin(), pieces.end());
    formula.insert(formula.end(), more.begin(), more.end());
    ProofCheck check =
        certify::check_proof(formula, proof, name, settings, surroundings.pool, surroundings.stop);
    check.clauses -= premises.size();
    std::erase_if(check.core, [&](std::uint64_t number) { return number > check.clauses; });
    latest_ = std::move(check);
    if (!latest_.verified()) return;

    if (premises.empty()) finish_outputs(formula, numbering.largest);
    surroundings.log(
        0, concat(claim.subject, " verified in ", std::fixed, std::setprecision(2), timer.elapsed(),
                  " s: it needs ", latest_.checked_lemmas, " of ", latest_.lemmas, " lemmas (",
                  latest_.rat_lemmas, latest_.witnesses > 0 ? " RAT or SR) and " : " RAT) and ",
                  latest_.core.size(), " of ", latest_.clauses, " input clauses"));
}

void Certifier::finish_outputs(std::span<const std::string_view> clauses, std::uint32_t variables) {
    owned_lrat_.reset();
    lrat_ = nullptr;
    if (const std::unique_ptr<ProofSink> file = std::move(core_))
        tutti::write_core(clauses, variables, latest_.core, *file);
}

}  // namespace tutti
