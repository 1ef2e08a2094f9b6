#pragma once

#include <string>

namespace tutti {

/// An empty file that one holder at a time can lock. The lock goes however its process ends, and
/// the file goes with this object.
class FileLock {
public:
    /// Does not wait. Throws `OutputError` if the file cannot be made.
    explicit FileLock(std::string path);
    FileLock(const FileLock&) = delete;
    FileLock& operator=(const FileLock&) = delete;
    ~FileLock();

    /// False if somebody else has it. A file system without locks gives it to all.
    [[nodiscard]] bool held() const { return descriptor_ >= 0; }

private:
    [[nodiscard]] bool still_has_its_name() const;

    std::string path_;
    int descriptor_ = -1;
};

}  // namespace tutti
