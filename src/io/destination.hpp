#pragma once

#include <sys/stat.h>

#include <filesystem>
#include <optional>
#include <string>

#include "io/output_kind.hpp"

namespace tutti {

/// Where the path of an output leads.
struct Destination {
    enum class Way {
        device,     ///< or a pipe
        inherited,  ///< a descriptor that others write to as well, such as standard output
        in_place,   ///< a file whose name cannot be given to another, such as `/dev/fd/3`
        by_name,    ///< a file, or a name for a new one
    };

    /// Throws `OutputError` if the path cannot be written. Nothing is created or changed.
    explicit Destination(const std::string& path);

    Way way = Way::by_name;
    std::filesystem::path file;  ///< absolute, and at the end of all symbolic links
    std::optional<struct stat> existing;
    int descriptor = -1;  ///< the inherited one
};

/// Throws `OutputError` if the path cannot be written, or if that would destroy anything but an
/// empty file or an earlier output of this kind. `force` allows the latter.
Destination check_output(const std::string& path, OutputKind kind, bool force);

/// Removes an earlier output of this kind, if there is one and it can, so that nobody takes it for
/// that of a run which has made none.
void withdraw_output(const std::string& path, OutputKind kind);

/// Whether two paths lead to one regular file, or will when it is made.
bool is_same_file(const std::string& a, const std::string& b);

}  // namespace tutti
