#include "io/output_file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <tuple>
#include <utility>

#include "base/text.hpp"
#include "io/byte_source.hpp"
#include "platform/files.hpp"
#include "tutti/error.hpp"

namespace tutti {
namespace {

constexpr int patience_ms = 50;

}  // namespace

OutputFile::OutputFile(std::string path, OutputKind kind, bool force, const StopSignal& stop,
                       std::uint64_t kept_bytes)
    : path_(std::move(path)), kind_(kind), to_(check_output(path_, kind, force)), stop_(stop) {
    if (kept_bytes > 0) go_on_after(kept_bytes);
    else try_to_open();
    if (!is_written_aside()) return;
    // A kill would leave a name behind, so such a file is made again when there is work for it.
    if (!aside_.empty()) discard();
    // An empty file misleads nobody, and may be the caller's hold on the name.
    if (!to_.existing || to_.existing->st_size == 0 || kind_ == OutputKind::checkpoint) return;
    if (unlink(to_.file.c_str()) == 0 || errno == ENOENT) return;
    const int error = errno;
    discard();
    errno = error;
    fail("replace");
}

OutputFile::~OutputFile() {
    if (to_.way == Destination::Way::in_place && !is_stream(kind_) && !flushed_)
        std::ignore = ftruncate(descriptor_, 0);
    discard();
}

bool OutputFile::is_written_aside() const {
    return to_.way == Destination::Way::by_name && !is_stream(kind_);
}

void OutputFile::discard() {
    if (descriptor_ >= 0) close(std::exchange(descriptor_, -1));
    if (!aside_.empty()) unlink(std::exchange(aside_, {}).c_str());
}

/// Returns false for a named pipe that has no reader yet.
bool OutputFile::try_to_open() {
    constexpr int flags = O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NONBLOCK;
    if (is_written_aside()) open_aside();
    else if (to_.descriptor >= 0) descriptor_ = fcntl(to_.descriptor, F_DUPFD_CLOEXEC, 0);
    else descriptor_ = open(to_.file.c_str(), flags, 0666);
    if (descriptor_ >= 0) return true;
    if (errno != ENXIO || !to_.existing || !S_ISFIFO(to_.existing->st_mode)) fail("open");
    return false;
}

void OutputFile::go_on_after(std::uint64_t kept_bytes) {
    const auto length = static_cast<off_t>(kept_bytes);
    descriptor_ = open(to_.file.c_str(), O_WRONLY | O_CLOEXEC);
    if (descriptor_ < 0 || ftruncate(descriptor_, length) != 0 ||
        lseek(descriptor_, length, SEEK_SET) < 0) {
        const int error = errno;
        discard();
        errno = error;
        fail("open");
    }
    start_ = read_part(to_.file, 0, telling_bytes);
}

/// `create` makes a file of the given name, or fails and sets `errno`.
template <typename Create>
void OutputFile::name_aside(const Create& create) {
    for (unsigned attempt = 0; aside_.empty(); ++attempt) {
        std::string name = to_.file.parent_path() / concat(".tutti-", getpid(), '-', attempt);
        if (create(name.c_str())) aside_ = std::move(name);
        else if (errno != EEXIST) fail("open");
    }
}

void OutputFile::open_aside() {
    const mode_t mode = to_.existing ? to_.existing->st_mode & 0777 : 0666;
    if (can_give_names()) descriptor_ = open_nameless(to_.file.parent_path(), O_WRONLY, mode);
    if (descriptor_ < 0)
        name_aside([&](const char* name) {
            return (descriptor_ = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode)) >= 0;
        });
    if (!to_.existing) return;
    // As far as this user and this file system can.
    std::ignore = fchown(descriptor_, static_cast<uid_t>(-1), to_.existing->st_gid);
    fchmod(descriptor_, mode);
    std::ignore = fchown(descriptor_, to_.existing->st_uid, static_cast<gid_t>(-1));
}

/// A new name is not on the disk before its folder is. Not every file system can say so.
void OutputFile::sync_folder() const {
    const int folder = open(to_.file.parent_path().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0) return;
    fsync(folder);
    close(folder);
}

void OutputFile::publish() {
    const bool durable = kind_ == OutputKind::checkpoint;
    if (durable && fsync(descriptor_) != 0) fail("write");
    name_aside([&](const char* name) { return give_name(descriptor_, name); });
    // NFS tells of a full disk only here.
    if (close(std::exchange(descriptor_, -1)) != 0) fail("write");
    if (std::rename(aside_.c_str(), to_.file.c_str()) != 0) fail("replace");
    aside_.clear();
    if (durable) sync_folder();
}

void OutputFile::fail(const char* action) const {
    throw OutputError(concat(path_, ": cannot ", action, ": ", describe_errno(errno)));
}

void OutputFile::write(std::string_view bytes) {
    constexpr std::size_t buffer_size = std::size_t{1} << 18;
    if (buffer_.size() + bytes.size() > buffer_size) write_through(std::exchange(buffer_, {}));
    if (bytes.size() > buffer_size) write_through(bytes);
    else buffer_ += bytes;
}

void OutputFile::flush() {
    write_through(std::exchange(buffer_, {}));
    if (is_written_aside()) publish();
    flushed_ = true;
}

std::uint64_t OutputFile::sync() {
    flush();
    if (fsync(descriptor_) != 0) fail("write");
    sync_folder();
    return static_cast<std::uint64_t>(lseek(descriptor_, 0, SEEK_CUR));
}

void OutputFile::write_through(std::string_view bytes) {
    while (descriptor_ < 0 && !try_to_open()) {
        stop_.throw_if_raised();
        poll(nullptr, 0, patience_ms);
    }
    while (!bytes.empty()) {
        const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
        if (count >= 0) {
            const std::string_view written = bytes.substr(0, static_cast<std::size_t>(count));
            if (is_proof(kind_) && start_.size() < telling_bytes)
                mark_as_proof(descriptor_,
                              start_ += written.substr(0, telling_bytes - start_.size()));
            bytes.remove_prefix(written.size());
            continue;
        }
        if (errno != EAGAIN && errno != EINTR) fail("write");
        pollfd wanted{descriptor_, POLLOUT, 0};
        if (poll(&wanted, 1, patience_ms) <= 0) stop_.throw_if_raised();
    }
}

}  // namespace tutti
