// Fuzzes decompression, decoding, scanning and assembly. Besides crashes, it looks for a file whose
// reading depends on where the blocks are cut, or that strict reading accepts and reads otherwise.

#include "io/dimacs.hpp"

#include <cstdlib>
#include <optional>

#include "formula/input.hpp"

namespace {

using namespace tutti;

/// Gives up on a small archive of a huge text, which is valid and only slow.
constexpr double patience_seconds = 2;

std::optional<std::string> reading_of(const std::string& bytes, const DimacsSettings& settings) {
    TaskPool pool;
    StopSignal stop;
    stop.stop_after(patience_seconds);
    try {
        DimacsFile file = read_dimacs(open_memory(bytes), "input", settings, pool, stop);
        Input input;
        std::string reading;
        for (DimacsFile::Query& query : file.queries) {
            input.add(std::move(query.clauses_before), pool);
            reading += std::to_string(input.size()) + ' ';
            pack_clause(query.assumptions, reading);
        }
        if (file.projection) pack_clause(*file.projection, reading);
        input.add(std::move(file.formula), pool);
        for (const PackedClauses& piece : input.pieces()) reading += piece;
        input.take_new(pool, stop);
        return reading + input.xors() + input.bounds();
    } catch (const InputError&) {
        return std::nullopt;
    }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* data,
                                      std::size_t size) {  // NOLINT(readability-identifier-naming)
    const std::string bytes(data, size);
    try {
        const std::optional<std::string> whole = reading_of(bytes, {false, false, 4096});
        const std::optional<std::string> strict = reading_of(bytes, {true, false, 4096});
        if (reading_of(bytes, {false, false, 1 + size % 23}) != whole ||
            (strict && strict != whole))
            std::abort();
    } catch (const Stopped&) {}
    return 0;
}
