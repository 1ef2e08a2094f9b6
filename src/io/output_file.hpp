#pragma once

#include <string>

#include "base/stop_signal.hpp"
#include "io/destination.hpp"
#include "tutti/proof_sink.hpp"

namespace tutti {

/// Every output of the command and the library, buffered.
///
/// A pipe, a device and a kind that `is_stream` get their bytes as they come. Any other file is
/// whole or absent: what it replaces goes at once, and it is written aside and gets its name from
/// `flush`, which must be the last call. Only a checkpoint stays until the next is on the disk.
///
/// It throws `OutputError` if `check_output` or a write fails, and `Stopped` if `stop` is raised
/// while a pipe has no reader or no room.
class OutputFile final : public ProofSink {
public:
    /// A stream in a plain file may keep so many of the bytes that are there, and go on after them.
    OutputFile(std::string path, OutputKind kind, bool force, const StopSignal& stop,
               std::uint64_t kept_bytes = 0);
    ~OutputFile() override;

    void write(std::string_view bytes) override;
    void flush() override;
    /// Puts all of a stream in a plain file on the disk, and returns its length.
    std::uint64_t sync();

private:
    [[nodiscard]] bool is_written_aside() const;
    bool try_to_open();
    void open_aside();
    template <typename Create>
    void name_aside(const Create& create);
    void go_on_after(std::uint64_t kept_bytes);
    void sync_folder() const;
    void publish();
    void discard();
    void write_through(std::string_view bytes);
    [[noreturn]] void fail(const char* action) const;

    std::string path_;
    OutputKind kind_;
    Destination to_;
    const StopSignal& stop_;
    int descriptor_ = -1;
    std::string aside_;  // the passing name of a file that is not whole yet, if it has one
    bool flushed_ = false;
    std::string buffer_;
    std::string start_;  // of a proof, for its mark
};

}  // namespace tutti
