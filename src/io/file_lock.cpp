#include "io/file_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <utility>

#include "base/text.hpp"
#include "tutti/error.hpp"

namespace tutti {

/// The last holder may remove the file between this one's opening and locking it.
FileLock::FileLock(std::string path) : path_(std::move(path)) {
    for (bool taken = false; !taken;) {
        descriptor_ = open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
        if (descriptor_ < 0) throw OutputError(path_ + ": cannot open: " + describe_errno(errno));
        taken = flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
        if (!taken && still_has_its_name()) return;
        close(std::exchange(descriptor_, -1));
    }
}

/// A file with contents is not one that a lock has made.
FileLock::~FileLock() {
    if (!held()) return;
    if (lseek(descriptor_, 0, SEEK_END) == 0) unlink(path_.c_str());
    close(descriptor_);
}

bool FileLock::still_has_its_name() const {
    struct stat named {};
    struct stat opened {};
    return stat(path_.c_str(), &named) == 0 && fstat(descriptor_, &opened) == 0 &&
           named.st_ino == opened.st_ino;
}

}  // namespace tutti
