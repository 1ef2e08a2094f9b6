// Fuzzes the reader of `--record` files. A fuzzer cannot guess a checksum, so each input is also
// tried with the right one.

#include "share/recording.hpp"

#include "tutti/error.hpp"

namespace {

void read_all(const std::string& bytes) {
    try {
        tutti::StopSignal stop;
        tutti::Recording recording("input", bytes, "1", stop);
        for (std::uint32_t track = 0; track < tutti::Recording::track_of(4); ++track)
            while (!recording.exhausted(track)) recording.read(track);
    } catch (const tutti::InputError&) {}
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* data,
                                      std::size_t size) {  // NOLINT(readability-identifier-naming)
    read_all({data, size});
    std::string sealed =
        "tutti-record 2\nversion 1\noptions \nformula \n" + std::string(data, size);
    const std::uint64_t checksum = tutti::checksum_of(sealed);
    sealed.append("\xff\xff\xff\xff\x08\0\0\0", 8);
    for (unsigned shift = 0; shift < 64; shift += 8) sealed += static_cast<char>(checksum >> shift);
    read_all(sealed);
    return 0;
}
