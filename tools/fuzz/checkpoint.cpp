// Fuzzes the reader of checkpoints, and a solver's first steps from one that it has accepted. A
// fuzzer cannot guess a checksum, so each input is also tried with the right one in place of its
// own.

#include "checkpoint/checkpoint.hpp"

#include "tutti/solver.hpp"

namespace {

void restore_and_load(const std::string& bytes) {
    try {
        tutti::Solver solver;
        solver.set_options("--threads 1 --conflicts 0 --ticks 100000");
        solver.restore(bytes);
        tutti::from_bytes(solver.snapshot(), "again");
        solver.solve();
    } catch (const tutti::InputError& error) {
        if (std::string_view(error.what()).starts_with("again")) throw;
    }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* data,
                                      std::size_t size) {  // NOLINT(readability-identifier-naming)
    restore_and_load({data, size});
    std::string sealed(data, size - std::min<std::size_t>(size, 8));
    const std::uint64_t checksum = tutti::crc64(sealed);
    for (unsigned shift = 0; shift < 64; shift += 8) sealed += static_cast<char>(checksum >> shift);
    restore_and_load(sealed);
    return 0;
}
