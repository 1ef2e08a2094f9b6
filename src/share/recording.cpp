#include "share/recording.hpp"

#include <lzma.h>

#include <algorithm>

#include "base/options.hpp"
#include "base/text.hpp"
#include "base/varint.hpp"
#include "tutti/error.hpp"

namespace tutti {
namespace {

constexpr std::string_view record_format = "1";
constexpr std::uint32_t end_frame = UINT32_MAX;
constexpr std::size_t frame_header = 8;
constexpr std::size_t checksum_size = 8;

std::string to_bytes(std::uint64_t number, std::size_t count) {
    std::string bytes;
    for (; bytes.size() < count; number >>= 8) bytes += static_cast<char>(number);
    return bytes;
}

std::uint64_t from_bytes(std::string_view bytes) {
    std::uint64_t number = 0;
    for (auto byte = bytes.rbegin(); byte != bytes.rend(); ++byte)
        number = number << 8 | static_cast<unsigned char>(*byte);
    return number;
}

}  // namespace

std::uint64_t checksum_of(std::string_view bytes, std::uint64_t so_far) {
    return lzma_crc64(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size(), so_far);
}

Recording::Recording(Header header, std::unique_ptr<ProofSink> file)
    : header_(std::move(header)), tracks_(track_of(max_workers)), file_(std::move(file)) {
    const std::string text =
        concat("tutti-record ", record_format, "\nversion ", header_.version, "\noptions ",
               header_.options, "\nformula ", header_.formula, '\n');
    file_->write(text);
    checksum_ = checksum_of(text);
}

Recording::Recording(std::string name, std::string_view bytes, std::string_view version)
    : name_(std::move(name)), tracks_(track_of(max_workers)) {
    const std::string_view whole = bytes;
    const std::string format = read_line(bytes, "tutti-record ");
    header_.version = read_line(bytes, "version ");
    if (header_.version != version || format != record_format)
        fail(concat("Tutti ", quote(header_.version), " recorded this in format ", quote(format),
                    ", and only that version can replay it; this is ", version));
    header_.options = read_line(bytes, "options ");
    header_.formula = read_line(bytes, "formula ");

    constexpr std::size_t trailer = frame_header + checksum_size;
    if (bytes.size() < trailer || checksum_of(whole.substr(0, whole.size() - trailer)) !=
                                      from_bytes(whole.substr(whole.size() - checksum_size)))
        fail("the recording is damaged or truncated");
    for (bytes.remove_suffix(trailer); !bytes.empty();) {
        if (bytes.size() < frame_header) fail("the recording is damaged");
        const std::uint64_t track = from_bytes(bytes.substr(0, 4));
        const std::uint64_t length = from_bytes(bytes.substr(4, 4));
        bytes.remove_prefix(frame_header);
        if (track >= tracks_.size() || length > bytes.size()) fail("the recording is damaged");
        tracks_[track].bytes += bytes.substr(0, length);
        bytes.remove_prefix(length);
    }
}

std::string Recording::read_line(std::string_view& bytes, std::string_view key) const {
    const std::size_t end = bytes.find('\n');
    if (!bytes.starts_with(key) || end == std::string_view::npos)
        fail("this is not a whole recording of a run: expected a line that begins with " +
             quote(key));
    std::string value(bytes.substr(key.size(), end - key.size()));
    bytes.remove_prefix(end + 1);
    return value;
}

void Recording::fail(std::string_view cause) const { throw InputError(concat(name_, ": ", cause)); }

void Recording::write(std::uint32_t track, std::uint32_t value) {
    constexpr std::size_t frame_size = std::size_t{1} << 16;
    std::string& bytes = tracks_[track].bytes;
    write_varint(value, std::back_inserter(bytes));
    if (bytes.size() < frame_size) return;
    write_frame(track, bytes);
    bytes.clear();
}

std::uint32_t Recording::read(std::uint32_t track) {
    Track& own = tracks_[track];
    const std::string_view ahead = std::string_view(own.bytes).substr(own.position, 5);
    if (std::all_of(ahead.begin(), ahead.end(), [](char byte) { return (byte & 0x80) != 0; }))
        fail("the recording does not fit this run");
    const char* at = ahead.data();
    const std::uint32_t value = read_varint(at);
    own.position += static_cast<std::size_t>(at - ahead.data());
    return value;
}

void Recording::write_frame(std::uint32_t track, std::string_view payload) {
    const std::string frame = (to_bytes(track, 4) + to_bytes(payload.size(), 4)).append(payload);
    const std::scoped_lock lock(file_mutex_);
    file_->write(frame);
    checksum_ = checksum_of(frame, checksum_);
}

void Recording::finish() {
    if (replaying()) return;
    for (std::uint32_t track = 0; track < tracks_.size(); ++track)
        if (!tracks_[track].bytes.empty()) write_frame(track, tracks_[track].bytes);
    write_frame(end_frame, to_bytes(checksum_, checksum_size));
    file_->flush();
}

}  // namespace tutti
