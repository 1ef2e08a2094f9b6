#pragma once

#include <condition_variable>
#include <mutex>
#include <string>
#include <tuple>

#include "tutti/proof_sink.hpp"

namespace tutti {

/// What some ranks have added to the proof in one epoch. The steps are opaque, and rest only on
/// earlier epochs and on each other.
struct ProofSegment {
    std::string steps;
    bool refutes = false;  ///< they end in the empty clause, or an earlier segment did

    void append(const ProofSegment& later) {
        if (!refutes) steps += later.steps;
        refutes = refutes || later.refutes;
    }

    static auto fields(auto& self) { return std::tie(self.steps, self.refutes); }
};

/// The sink of one rank's proof stream. While other ranks take part, it keeps the steps until the
/// epoch is cut.
class ProofPart final : public ProofSink {
public:
    /// `whole` gets the merged proof, and is null on all ranks but the first. That one writes to it
    /// directly until `begin_epochs`.
    explicit ProofPart(ProofSink* whole) : whole_(whole) {}

    void write(std::string_view bytes) override;
    void flush() override;

    void begin_epochs() { in_epochs_ = true; }
    /// Writes this rank's last steps, and then directly again.
    void end_epochs();
    /// Takes the steps so far. Until `resume`, the workers can add only so many more: the memory of
    /// a run whose proof leaves slowly must not grow without bound.
    std::string cut();
    void resume();

    /// Writes a whole epoch, on the first rank.
    void write_merged(const ProofSegment& segment);

private:
    ProofSink* whole_;
    bool in_epochs_ = false;  // changes only while no worker runs
    bool refuted_ = false;    // belongs to the caller of `write_merged`

    std::mutex mutex_;  // guards the rest
    std::condition_variable resumed_;
    std::string steps_;
    bool limited_ = false;
};

}  // namespace tutti
