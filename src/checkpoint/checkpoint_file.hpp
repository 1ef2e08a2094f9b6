#pragma once

#include <optional>
#include <string>

#include "checkpoint/checkpoint.hpp"
#include "io/file_lock.hpp"

namespace tutti {

/// Nothing if there is no such file, or an empty one. Throws `InputError`.
std::optional<Checkpoint> find_checkpoint(const std::string& path);

/// The place of a checkpoint, which no other run can write to while this lives.
class CheckpointFile {
public:
    /// Throws `OutputError` if the place is in use, or cannot or may not be written.
    CheckpointFile(std::string path, bool force);

    [[nodiscard]] const std::string& path() const { return path_; }
    /// Returns the size. Whenever it fails or is killed, the file is the old one or the new one.
    /// Throws `OutputError`.
    std::size_t write(const Checkpoint& checkpoint) const;

private:
    std::string path_;
    FileLock lock_;
};

}  // namespace tutti
