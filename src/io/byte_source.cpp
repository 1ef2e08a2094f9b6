#include "io/byte_source.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <vector>

#include "base/text.hpp"

namespace tutti {
namespace {

class FileSource final : public ByteSource {
public:
    // Without O_NONBLOCK, opening a named pipe would wait for its writer, deaf to the stop signal.
    FileSource(const std::string& path, const StopSignal& stop)
        : descriptor_(path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                  : open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)),
          stop_(stop) {
        if (descriptor_ < 0) throw SourceError("cannot open: " + describe_errno(errno));
    }
    ~FileSource() override { close(descriptor_); }

private:
    std::size_t produce(std::span<char> into) override {
        constexpr int patience_ms = 50;
        while (true) {
            stop_.throw_if_raised();
            pollfd wanted{descriptor_, POLLIN, 0};
            if (poll(&wanted, 1, patience_ms) <= 0) continue;
            const ssize_t count = ::read(descriptor_, into.data(), into.size());
            if (count >= 0) return static_cast<std::size_t>(count);
            if (errno != EINTR && errno != EAGAIN)
                throw SourceError("cannot read: " + describe_errno(errno));
        }
    }

    int descriptor_;
    const StopSignal& stop_;
};

class MemorySource final : public ByteSource {
public:
    explicit MemorySource(std::string bytes) : bytes_(std::move(bytes)) {}

private:
    std::size_t produce(std::span<char> into) override {
        const std::size_t count = bytes_.copy(into.data(), into.size(), position_);
        position_ += count;
        return count;
    }

    std::string bytes_;
    std::size_t position_ = 0;
};

}  // namespace

std::size_t ByteSource::read(std::span<char> into) {
    if (peeked_.empty()) return produce(into);
    const std::size_t count = peeked_.copy(into.data(), into.size());
    skip_peeked(count);
    return count;
}

std::string_view ByteSource::peek(std::size_t count) {
    while (peeked_.size() < count) {
        std::string more(count - peeked_.size(), '\0');
        more.resize(produce(more));
        if (more.empty()) break;
        peeked_ += more;
    }
    return std::string_view(peeked_).substr(0, count);
}

std::unique_ptr<ByteSource> open_file(const std::string& path, const StopSignal& stop) {
    return std::make_unique<FileSource>(path, stop);
}

std::unique_ptr<ByteSource> open_memory(std::string bytes) {
    return std::make_unique<MemorySource>(std::move(bytes));
}

std::unique_ptr<ByteSource> followed_by(std::unique_ptr<ByteSource> first, std::string bytes) {
    struct Sequence final : ByteSource {
        std::size_t produce(std::span<char> into) override {
            const std::size_t count = head->read(into);
            return count > 0 ? count : tail->read(into);
        }

        std::unique_ptr<ByteSource> head;
        std::unique_ptr<ByteSource> tail;
    };
    auto sequence = std::make_unique<Sequence>();
    sequence->head = std::move(first);
    sequence->tail = open_memory(std::move(bytes));
    return sequence;
}

std::string read_rest(ByteSource& source) {
    std::string bytes;
    std::vector<char> block(std::size_t{1} << 16);
    for (std::size_t count = 0; (count = source.read(block)) > 0;)
        bytes.append(block.data(), count);
    return bytes;
}

std::string read_whole(const std::string& path) {
    const StopSignal never;
    return reading(path, [&] { return read_rest(*open_file(path, never)); });
}

std::string read_part(const std::string& path, std::uint64_t offset, std::size_t size) {
    std::string part(size, '\0');
    std::ifstream file(path, std::ios::binary);
    file.seekg(static_cast<std::streamoff>(offset));
    file.read(part.data(), static_cast<std::streamsize>(size));
    part.resize(static_cast<std::size_t>(file.gcount()));
    return part;
}

}  // namespace tutti
