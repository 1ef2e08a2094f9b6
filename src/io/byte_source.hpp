#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>

#include "base/stop_signal.hpp"
#include "tutti/error.hpp"

namespace tutti {

/// A failure to produce bytes. The reader of the source puts the file's name before the message.
struct SourceError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// Runs `read`, and turns its `SourceError` into an `InputError` that names the file.
template <typename Read>
auto reading(const std::string& name, const Read& read) {
    try {
        return read();
    } catch (const SourceError& error) {
        throw InputError(name + ": " + error.what());
    }
}

/// A stream of bytes that can be looked into before it is read, as a pipe cannot.
class ByteSource {
public:
    ByteSource() = default;
    ByteSource(const ByteSource&) = delete;
    ByteSource& operator=(const ByteSource&) = delete;
    virtual ~ByteSource() = default;

    /// Reads at least one byte, or none at the end.
    std::size_t read(std::span<char> into);

    /// The next `count` bytes, or as many as there are, without consuming them.
    std::string_view peek(std::size_t count);
    void skip_peeked(std::size_t count) { peeked_.erase(0, count); }

private:
    virtual std::size_t produce(std::span<char> into) = 0;

    std::string peeked_;
};

/// Opens a file, or standard input for `-`. A read throws `Stopped` soon after `stop` is raised,
/// even from a silent pipe.
std::unique_ptr<ByteSource> open_file(const std::string& path, const StopSignal& stop);

std::unique_ptr<ByteSource> open_memory(std::string bytes);
/// All of `first`, and then `bytes`.
std::unique_ptr<ByteSource> followed_by(std::unique_ptr<ByteSource> first, std::string bytes);

std::string read_rest(ByteSource& source);
/// Throws `InputError`.
std::string read_whole(const std::string& path);
/// As many of these bytes as can be read.
std::string read_part(const std::string& path, std::uint64_t offset, std::size_t size);

}  // namespace tutti
