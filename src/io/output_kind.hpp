#pragma once

#include <string>
#include <string_view>

// What Tutti writes, and how it knows such a file again.
namespace tutti {

enum class OutputKind {
    proof,
    lrat,
    recording,
    core,
    expansion,
    result,
    statistics,
    checkpoint,
    simplified,
    cubes
};

inline constexpr std::string_view core_banner = "c an unsatisfiable core, written by Tutti\n";
inline constexpr std::string_view expansion_banner = "c an expansion, written by Tutti\n";
inline constexpr std::string_view cubes_banner = "c cubes, written by Tutti\n";
inline constexpr std::string_view simplified_banner = "c a simplified formula, written by Tutti\n";
inline constexpr std::string_view checkpoint_banner = "tutti-checkpoint ";

std::string_view name_of(OutputKind kind);

/// Whether each part of it is of use by itself, and must be there to read while the run goes on.
inline bool is_stream(OutputKind kind) {
    return kind == OutputKind::proof || kind == OutputKind::recording;
}
inline bool is_formula(OutputKind kind) {
    return kind == OutputKind::core || kind == OutputKind::expansion ||
           kind == OutputKind::simplified || kind == OutputKind::cubes;
}
inline bool is_proof(OutputKind kind) {
    return kind == OutputKind::proof || kind == OutputKind::lrat;
}

/// Whether a regular file holds such an output of any release, whole or cut short. Proofs of all
/// formats are one kind.
bool holds_output(const std::string& path, OutputKind kind);

/// Whether a file that holds a proof has it as LRAT.
bool holds_lrat(const std::string& path);

/// So many bytes at its start tell what a file is.
inline constexpr std::size_t telling_bytes = std::size_t{1} << 16;

/// A text proof with no deletion and no empty clause reads like a formula without a header, and its
/// format has no safe place for a banner. So this notes in an extended attribute, where the file
/// system has them, that the proof which begins with `start` is Tutti's.
void mark_as_proof(int descriptor, std::string_view start);

}  // namespace tutti
