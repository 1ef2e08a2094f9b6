#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "base/stop_signal.hpp"
#include "tutti/proof_sink.hpp"

namespace tutti {

/// Every choice that timing made in a free-running run: where each worker stopped, which batches it
/// imported, the order of the proof's chunks, and who won. All else follows from those.
///
/// The file is four lines of text, then frames of (track, length, varints), each of the first two
/// in four bytes, lowest first. A **seal** is a frame of no track with the CRC-64 of all that
/// precedes. A few times a second all tracks are saved and sealed, so that a run which is killed
/// can be replayed up to there. A seal of another kind ends the file.
/// Later formats keep the first two lines, so that any version can say who wrote a file.
class Recording {
public:
    struct Header {
        std::string version;
        std::string options;
        std::string formula;  ///< a hash
    };

    /// Each track is written, or read, by one thread at a time.
    static constexpr std::uint32_t winner_track = 0;
    static constexpr std::uint32_t proof_track = 1;
    static constexpr std::uint32_t track_of(std::uint32_t peer) { return 2 + peer; }

    /// Begins to record.
    Recording(Header header, std::unique_ptr<ProofSink> file);
    /// Begins to replay. Throws `InputError` if the bytes are no recording by `version`. If they
    /// lack their end, `stop` is raised where they run out.
    Recording(std::string name, std::string_view bytes, std::string_view version, StopSignal& stop);

    [[nodiscard]] bool replaying() const { return file_ == nullptr; }
    [[nodiscard]] const Header& header() const { return header_; }
    /// Whether the replayed run wrote a proof. Its track then begins with the number of workers.
    [[nodiscard]] bool had_proof() const { return !tracks_[proof_track].bytes.empty(); }

    void write(std::uint32_t track, std::uint32_t value);
    /// Throws `InputError` if the track has no more, or `Stopped` if the file was cut short.
    std::uint32_t read(std::uint32_t track);
    [[nodiscard]] bool exhausted(std::uint32_t track) const {
        return tracks_[track].position == tracks_[track].bytes.size();
    }

    /// Whether the file was cut short, and the track has no more. That stops the replay.
    bool runs_out(std::uint32_t track);
    /// Why a replay has stopped, if that was for lack of more to replay.
    [[nodiscard]] std::string reason_to_stop() const;

    /// Completes the file that is being written.
    void finish();
    [[noreturn]] void fail(std::string_view cause) const;

private:
    using Clock = std::chrono::steady_clock;

    struct alignas(64) Track {
        std::mutex mutex;  ///< guards the bytes against whoever saves them
        std::string bytes;
        std::size_t position = 0;
    };

    std::string read_line(std::string_view& bytes, std::string_view key) const;
    void read_frames(std::string_view bytes, std::uint64_t checksum);
    void save(std::uint32_t seal);
    void write_frame(std::uint32_t track, std::string_view payload);

    std::string name_;
    Header header_;
    std::vector<Track> tracks_;
    StopSignal* stop_ = nullptr;
    bool cut_short_ = false;
    // These two publish nothing but themselves.
    std::atomic<bool> ran_out_{false};
    std::atomic<Clock::time_point> next_save_{};

    std::mutex file_mutex_;  // guards the rest, and is taken before a track's
    std::unique_ptr<ProofSink> file_;
    std::uint64_t checksum_ = 0;
};

/// Continues a CRC-64.
std::uint64_t checksum_of(std::string_view bytes, std::uint64_t so_far = 0);

}  // namespace tutti
