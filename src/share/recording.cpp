#include "share/recording.hpp"

#include <lzma.h>

#include <algorithm>
#include <utility>

#include "base/options.hpp"
#include "base/text.hpp"
#include "base/varint.hpp"
#include "tutti/error.hpp"

namespace tutti {
namespace {

constexpr std::string_view record_format = "2";
constexpr std::uint32_t last_seal = UINT32_MAX;
constexpr std::uint32_t interim_seal = UINT32_MAX - 1;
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
    : header_(std::move(header)), tracks_(track_of(max_peers)), file_(std::move(file)) {
    const std::string text =
        concat("tutti-record ", record_format, "\nversion ", header_.version, "\noptions ",
               header_.options, "\nformula ", header_.formula, '\n');
    file_->write(text);
    file_->flush();
    checksum_ = checksum_of(text);
}

Recording::Recording(std::string name, std::string_view bytes, std::string_view version,
                     StopSignal& stop)
    : name_(std::move(name)), tracks_(track_of(max_peers)), stop_(&stop) {
    const std::string_view whole = bytes;
    const std::string format = read_line(bytes, "tutti-record ");
    header_.version = read_line(bytes, "version ");
    if (header_.version != version || format != record_format)
        fail(concat("Tutti ", quote(header_.version), " recorded this in format ", quote(format),
                    ", and only that version can replay it; this is ", version));
    header_.options = read_line(bytes, "options ");
    header_.formula = read_line(bytes, "formula ");
    read_frames(bytes, checksum_of(whole.substr(0, whole.size() - bytes.size())));
}

/// What follows the last seal of a file that was cut short is dropped.
void Recording::read_frames(std::string_view bytes, std::uint64_t checksum) {
    constexpr std::size_t seal_size = frame_header + checksum_size;
    // A wrong length would look like a cut, but for the seal that still ends the file.
    const bool has_end = bytes.size() >= seal_size &&
                         from_bytes(bytes.substr(bytes.size() - seal_size, 4)) == last_seal;
    std::vector<std::pair<std::uint64_t, std::string_view>> unsealed;
    while (bytes.size() >= frame_header) {
        const std::uint64_t track = from_bytes(bytes.substr(0, 4));
        const std::uint64_t length = from_bytes(bytes.substr(4, 4));
        if (length > bytes.size() - frame_header) break;
        const std::string_view payload = bytes.substr(frame_header, length);
        if (track < tracks_.size()) {
            unsealed.emplace_back(track, payload);
        } else {
            if (track < interim_seal || payload != to_bytes(checksum, checksum_size))
                fail("the recording is damaged");
            for (const auto& [number, part] : std::exchange(unsealed, {}))
                tracks_[number].bytes += part;
        }
        checksum = checksum_of(bytes.substr(0, frame_header + length), checksum);
        bytes.remove_prefix(frame_header + length);
        if (track != last_seal) continue;
        if (bytes.empty()) return;
        fail("the recording is damaged");
    }
    if (has_end) fail("the recording is damaged");
    cut_short_ = true;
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
    constexpr std::chrono::milliseconds between_saves{250};
    {
        const std::scoped_lock lock(tracks_[track].mutex);
        write_varint(value, std::back_inserter(tracks_[track].bytes));
    }
    const Clock::time_point now = Clock::now();
    Clock::time_point due = next_save_.load(std::memory_order_relaxed);
    if (now >= due &&
        next_save_.compare_exchange_strong(due, now + between_saves, std::memory_order_relaxed))
        save(interim_seal);
}

bool Recording::runs_out(std::uint32_t track) {
    // The winner is of use only with all that has led to it.
    if (!cut_short_ || (track != winner_track && !exhausted(track))) return false;
    if (!stop_->raised()) ran_out_.store(true, std::memory_order_relaxed);
    stop_->request();
    return true;
}

std::string Recording::reason_to_stop() const {
    return ran_out_.load(std::memory_order_relaxed)
               ? "the recording ends here: its run was killed, or the file was cut"
               : "";
}

std::uint32_t Recording::read(std::uint32_t track) {
    if (runs_out(track)) throw Stopped();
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
    file_->write(frame);
    checksum_ = checksum_of(frame, checksum_);
}

void Recording::save(std::uint32_t seal) {
    const std::scoped_lock lock(file_mutex_);
    for (std::uint32_t track = 0; track < tracks_.size(); ++track) {
        std::unique_lock track_lock(tracks_[track].mutex);
        const std::string bytes = std::exchange(tracks_[track].bytes, {});
        track_lock.unlock();
        if (!bytes.empty()) write_frame(track, bytes);
    }
    write_frame(seal, to_bytes(checksum_, checksum_size));
    file_->flush();
}

void Recording::finish() { save(last_seal); }

}  // namespace tutti
