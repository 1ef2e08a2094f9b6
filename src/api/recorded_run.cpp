#include "api/recorded_run.hpp"

#include "base/text.hpp"
#include "io/byte_source.hpp"
#include "tutti/options.hpp"

namespace tutti {
namespace {

std::string fingerprint(const Input& input) {
    std::uint64_t checksum = 0;
    for (const PackedClauses& piece : input.pieces()) checksum = checksum_of(piece, checksum);
    checksum = checksum_of(input.bounds(), checksum_of(input.xors(), checksum));
    return concat(input.variables().largest(), '-', std::hex, checksum);
}

}  // namespace

std::unique_ptr<Recording> read_recording(const std::string& path, StopSignal& stop) {
    return std::make_unique<Recording>(path, read_whole(path), version(), stop);
}

Recording::Header identify_run(const Configuration& configuration, std::uint32_t workers,
                               const Input& input) {
    return {version(), configuration.command_line(workers, false), fingerprint(input)};
}

}  // namespace tutti
