#include "api/outputs.hpp"

#include "base/call_policy.hpp"
#include "tutti/error.hpp"

namespace tutti {
namespace {

struct DiscardedProof final : ProofSink {
    void write(std::string_view /*bytes*/) override {}
};

}  // namespace

void require_drat(const Options& options) {
    if (options.sr)
        throw UsageError(
            "option 'sr' cannot be combined with an LRAT proof or a core, which are made from "
            "DRAT");
}

void Outputs::note_input(const std::string& path) {
    std::error_code ignored;
    inputs_.push_back(std::filesystem::absolute(path == "-" ? "/dev/stdin" : path, ignored));
}

void Outputs::require_unread(const std::string& path) const {
    for (const std::string& input : inputs_)
        if (is_same_file(input, path))
            throw OutputError(path + ": the solver has read this file, and will not overwrite it");
}

std::unique_ptr<OutputFile> Outputs::open(const std::string& path, OutputKind kind,
                                          std::uint64_t kept_bytes) const {
    require_unread(path);
    return std::make_unique<OutputFile>(path, kind, options_.force || kept_bytes > 0, stop_,
                                        kept_bytes);
}

void Outputs::log(int level, std::string_view line) {
    const std::scoped_lock lock(log_mutex_);
    if (log_listener_) log_listener_(level, line);
}

void Outputs::write_proof(std::unique_ptr<ProofSink> file) {
    owned_proof_ = std::move(file);
    proof_ = owned_proof_.get();
}

void Outputs::write_proof(ProofSink& sink) {
    owned_proof_.reset();
    proof_ = &sink;
}

void Outputs::log_what_a_proof_rules_out() {
    if (!options_.simplify) return;
    if (options_.structure && options_.symmetry && CallPolicy::of(options_).formula_is_final)
        log(0, options_.sr ? "symmetry is broken in the first round only, and no search runs "
                             "before that: lemmas would spoil its SR steps"
                           : "symmetry is off: it cannot be written as DRAT, only with --sr");
    if (options_.structure && !may_add_variables(options_, true))
        log(0, "parity and counting are off: their proofs need added variables");
    if (options_.structure && options_.enumerate)
        log(0, "enumeration is off: it cannot be written as a proof");
    if (options_.add_variables && !may_add_variables(options_, true))
        log(0,
            "variable addition is off: a later call could name a variable that the proof had "
            "taken");
}

void Outputs::record(std::unique_ptr<ProofSink> file) {
    record_file_ = std::move(file);
    recording_.reset();
}

void Outputs::replay(std::unique_ptr<Recording> recording) {
    recording_ = std::move(recording);
    record_file_.reset();
}

void Outputs::check_recording(const Recording::Header& run) const {
    const Recording::Header& recorded = recording_->header();
    if (run.formula != recorded.formula) recording_->fail("this was recorded for another formula");
    if (run.options != recorded.options)
        recording_->fail("this was recorded with other options: " + recorded.options);
    if (proof_ != nullptr) require_provable_replay();
}

void Outputs::require_provable_replay() const {
    if (!recording_ || !recording_->replaying() || recording_->had_proof()) return;
    if (options_.structure && (options_.simplify || options_.enumerate))
        recording_->fail(
            "this run used reasoning that a proof would have changed, so its replay can have no "
            "proof; record it with a proof or with --no-structure");
}

void Outputs::begin_recording(Recording::Header run) {
    if (record_file_) {
        recording_ = std::make_unique<Recording>(std::move(run), std::move(record_file_));
    } else if (proof_ == nullptr && recording_->had_proof()) {
        // A proof turns some reasoning off, so the replay must write one too.
        write_proof(std::make_unique<DiscardedProof>());
    }
}

}  // namespace tutti
