#include "io/temporary_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>

#include "base/text.hpp"
#include "platform/files.hpp"

namespace tutti {
namespace {

class TemporarySource final : public ByteSource {
public:
    explicit TemporarySource(const TemporaryFile& file) : file_(file) {}

private:
    std::size_t produce(std::span<char> into) override {
        const std::size_t count = std::min<std::uint64_t>(into.size(), file_.size() - position_);
        file_.read(position_, into.first(count));
        position_ += count;
        return count;
    }

    const TemporaryFile& file_;
    std::uint64_t position_ = 0;
};

std::string temporary_folder() {
    const char* const chosen = std::getenv("TMPDIR");  // NOLINT(concurrency-mt-unsafe): only read
    return chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
}

}  // namespace

TemporaryFile::TemporaryFile()
    : folder_(temporary_folder()), descriptor_(open_nameless(folder_, O_RDWR, 0600)) {
    if (descriptor_ >= 0) return;
    std::string path = folder_ + "/tutti-XXXXXX";
    descriptor_ = mkostemp(path.data(), O_CLOEXEC);
    if (descriptor_ < 0) fail("create");
    unlink(path.c_str());
}

TemporaryFile::~TemporaryFile() { close(descriptor_); }

void TemporaryFile::fail(const char* action) const {
    throw OutputError(concat(folder_, ": cannot ", action, " a temporary file: ",
                             describe_errno(errno), " (TMPDIR chooses the folder)"));
}

void TemporaryFile::write_all(int descriptor, std::string_view bytes) const {
    while (!bytes.empty()) {
        const ssize_t count = write(descriptor, bytes.data(), bytes.size());
        if (count >= 0) bytes.remove_prefix(static_cast<std::size_t>(count));
        else if (errno != EINTR) fail("write");
    }
}

void TemporaryFile::append(std::string_view bytes) {
    write_all(descriptor_, bytes);
    size_ += bytes.size();
}

void TemporaryFile::read(std::uint64_t offset, std::span<char> into) const {
    for (std::size_t done = 0; done < into.size();) {
        const ssize_t count =
            pread(descriptor_, &into[done], into.size() - done, static_cast<off_t>(offset + done));
        if (count == 0) errno = EIO;
        if (count > 0) done += static_cast<std::size_t>(count);
        else if (errno != EINTR) fail("read");
    }
}

std::unique_ptr<ByteSource> TemporaryFile::open() const {
    return std::make_unique<TemporarySource>(*this);
}

std::string TemporaryFile::keep(const std::string& suffix) const {
    std::string path = folder_ + "/tutti-XXXXXX" + suffix;
    std::string buffer(std::size_t{1} << 20, '\0');
    const std::unique_ptr<ByteSource> source = open();
    const int copy = mkostemps(path.data(), static_cast<int>(suffix.size()), O_CLOEXEC);
    if (copy < 0) fail("keep");
    try {
        while (const std::size_t count = source->read(buffer))
            write_all(copy, {buffer.data(), count});
    } catch (...) {
        close(copy);
        unlink(path.c_str());
        throw;
    }
    close(copy);
    return path;
}

}  // namespace tutti
