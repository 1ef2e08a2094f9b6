#include "checkpoint/checkpoint_file.hpp"

#include <utility>

#include "io/byte_source.hpp"
#include "io/output_file.hpp"

namespace tutti {
namespace {

/// The checkpoint itself cannot bear the lock, since each save replaces it.
std::string lock_for(const std::string& path, bool force) {
    const Destination to = check_output(path, OutputKind::checkpoint, force);
    if (to.way != Destination::Way::by_name)
        throw OutputError(path +
                          ": a checkpoint must be a plain file in a folder that can be written");
    return to.file.native() + ".lock";
}

}  // namespace

std::optional<Checkpoint> find_checkpoint(const std::string& path) {
    std::error_code error;
    const bool is_empty = std::filesystem::is_empty(path, error);
    if (is_empty || error == std::errc::no_such_file_or_directory) return std::nullopt;
    return from_bytes(read_whole(path), path);
}

CheckpointFile::CheckpointFile(std::string path, bool force)
    : path_(std::move(path)), lock_(lock_for(path_, force)) {
    if (!lock_.held()) throw OutputError(path_ + ": this checkpoint is in use by another run");
}

std::size_t CheckpointFile::write(const Checkpoint& checkpoint) const {
    const std::string bytes = to_bytes(checkpoint);
    const StopSignal never;
    OutputFile file(path_, OutputKind::checkpoint, true, never);
    file.write(bytes);
    file.flush();
    return bytes.size();
}

}  // namespace tutti
