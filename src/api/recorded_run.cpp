#include "api/recorded_run.hpp"

#include "base/text.hpp"
#include "io/byte_source.hpp"
#include "tutti/options.hpp"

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

std::unique_ptr<Recording> read_recording(const std::string& path, StopSignal& stop) {
    return std::make_unique<Recording>(path, read_whole(path, StopSignal()), version(), stop);
}

Recording::Header identify_run(const Configuration& configuration, std::uint32_t workers,
                               const Input& input) {
    return {version(), configuration.command_line(workers, false), fingerprint(input)};
}

}  // namespace tutti
