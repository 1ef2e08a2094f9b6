#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <string_view>
#include <utility>
#include <vector>

#include "base/options.hpp"
#include "io/output_file.hpp"
#include "share/recording.hpp"
#include "tutti/proof_sink.hpp"

namespace tutti {

/// Throws `UsageError` if the options ask for a proof from which no LRAT proof or core can be made.
void require_drat(const Options& options);

/// What a solver writes besides its answer: the log, the proof and the recording. A replay takes
/// the recording's place, and has a say in whether there is a proof.
class Outputs {
public:
    using LogListener = std::function<void(int level, std::string_view line)>;

    Outputs(const Options& options, const StopSignal& stop) : options_(options), stop_(stop) {}

    /// No file that is opened from now on may replace this one.
    void note_input(const std::string& path);
    /// Throws `OutputError`. `kept_bytes` is as for `OutputFile`, and the caller vouches for them.
    [[nodiscard]] std::unique_ptr<OutputFile> open(const std::string& path, OutputKind kind,
                                                   std::uint64_t kept_bytes = 0) const;
    /// Throws `OutputError` if the solver has read this file.
    void require_unread(const std::string& path) const;

    void on_log(LogListener listener) { log_listener_ = std::move(listener); }
    /// Any thread may call this.
    void log(int level, std::string_view line);

    void write_proof(std::unique_ptr<ProofSink> file);
    void write_proof(ProofSink& sink);
    /// Null if there is none.
    [[nodiscard]] ProofSink* proof() const { return proof_; }

    /// Says which of the techniques that are on must stay off while a proof is written.
    void log_what_a_proof_rules_out();

    /// Each of these two undoes the other.
    void record(std::unique_ptr<ProofSink> file);
    void replay(std::unique_ptr<Recording> recording);
    [[nodiscard]] bool records_or_replays() const { return record_file_ || recording_; }
    /// Null until a replay is set or the recording has begun.
    [[nodiscard]] Recording* recording() const { return recording_.get(); }

    /// Throws `InputError` if the recording is not of this run, or rules out the proof.
    void check_recording(const Recording::Header& run) const;
    /// Throws `InputError` if a replay rules out a proof.
    void require_provable_replay() const;
    /// Called once the formula and the options are final.
    void begin_recording(Recording::Header run);

private:
    const Options& options_;
    const StopSignal& stop_;
    std::vector<std::string> inputs_;
    std::mutex log_mutex_;  // lets one thread at a time into the listener
    LogListener log_listener_;
    std::unique_ptr<ProofSink> owned_proof_;
    ProofSink* proof_ = nullptr;
    std::unique_ptr<ProofSink> record_file_;  // until the recording begins
    std::unique_ptr<Recording> recording_;
};

}  // namespace tutti
