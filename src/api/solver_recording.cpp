// How a solver begins to record or to replay.

#include "api/solver_state.hpp"
#include "base/settings.hpp"
#include "base/text.hpp"
#include "io/byte_source.hpp"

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

}  // namespace

void Solver::State::record(const std::string& path) {
    require_unstarted("a recording");
    outputs_.record(open_output(path, OutputKind::recording));
}

void Solver::State::replay(const std::string& path) {
    require_unstarted("a replay");
    auto recording =
        std::make_unique<Recording>(path, read_whole(path, StopSignal()), version(), stop_);
    set_options(parse_settings(recording->header().options));
    note_input(path);
    outputs_.replay(std::move(recording));
}

void Solver::State::check_recording() {
    const Options& options = configuration_.common();
    if (!options.one_shot)
        throw UsageError("only a single call without assumptions can be recorded or replayed");
    if (options.deterministic)
        throw UsageError(
            "a deterministic run repeats by itself, and is neither recorded nor replayed");
    if (outputs_.recording() != nullptr) outputs_.check_recording(recording_header(), options);
    if (verifies()) outputs_.require_provable_replay(options);
}

Recording::Header Solver::State::recording_header() {
    return {version(), configuration_.command_line(machine().workers(), false),
            fingerprint(formula_.input())};
}

}  // namespace tutti
