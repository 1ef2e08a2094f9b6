// How a solver begins to record or to replay.

#include "api/option_words.hpp"
#include "api/solver_state.hpp"
#include "base/text.hpp"
#include "io/byte_source.hpp"
#include "io/output_file.hpp"

namespace tutti {
namespace {

std::string read_whole(const std::string& path, const StopSignal& stop) {
    return reading(path, [&] {
        const std::unique_ptr<ByteSource> source = open_file(path, stop);
        std::string bytes;
        std::vector<char> block(std::size_t{1} << 16);
        for (std::size_t count = 0; (count = source->read(block)) > 0;)
            bytes.append(block.data(), count);
        return bytes;
    });
}

std::string fingerprint(const Input& input) {
    std::uint64_t checksum = 0;
    for (const PackedClauses& piece : input.pieces()) checksum = checksum_of(piece, checksum);
    checksum = checksum_of(input.xors(), checksum);
    return concat(input.variables().largest(), '-', std::hex, checksum);
}

struct DiscardedProof final : ProofSink {
    void write(std::string_view /*bytes*/) override {}
};

}  // namespace

void Solver::State::record(const std::string& path) {
    require_unstarted("a recording");
    record_file_ = std::make_unique<OutputFile>(path, stop);
    recording_.reset();
}

void Solver::State::replay(const std::string& path) {
    require_unstarted("a replay");
    auto recording = std::make_unique<Recording>(path, read_whole(path, StopSignal()), version());
    set_options(parse_option_words(recording->header().options));
    recording_ = std::move(recording);
    record_file_.reset();
}

void Solver::State::check_recording() {
    const Options& options = configuration.common();
    if (!options.one_shot)
        throw UsageError("only a single call without assumptions can be recorded or replayed");
    if (options.deterministic)
        throw UsageError(
            "a deterministic run repeats by itself, and is neither recorded nor replayed");
    if (!recording_) return;
    const Recording::Header header = recording_header();
    if (header.formula != recording_->header().formula)
        recording_->fail("this was recorded for another formula");
    if (header.options != recording_->header().options)
        recording_->fail("this was recorded with other options: " + recording_->header().options);
    if (proof_ != nullptr) require_provable_replay();
}

Recording::Header Solver::State::recording_header() {
    return {version(), configuration.command_line(machine().workers(), false), fingerprint(input)};
}

void Solver::State::prepare_recording() {
    check_recording();
    if (record_file_) {
        recording_ = std::make_unique<Recording>(recording_header(), std::move(record_file_));
    } else if (proof_ == nullptr && recording_->had_proof()) {
        // A proof turns some reasoning off, so the replay must write one too.
        owned_proof_ = std::make_unique<DiscardedProof>();
        proof_ = owned_proof_.get();
    }
}

void Solver::State::require_provable_replay() const {
    if (!recording_ || !recording_->replaying() || recording_->had_proof()) return;
    if (const Options& options = configuration.common(); options.simplify && options.structure)
        recording_->fail(
            "this run used reasoning that cannot be written as DRAT, so its replay can have no "
            "proof; record it with a proof or with --no-structure");
}

}  // namespace tutti
