#pragma once

#include <sys/types.h>

#include <cstdint>
#include <filesystem>
#include <optional>

// What Linux can do with files beyond POSIX.
namespace tutti {

/// Whether a symbolic link stands for an open file. Its text then need not be a path.
bool is_descriptor_link(const std::filesystem::path& link);
/// Whether something is mounted on just this name.
bool is_mount_root(const std::filesystem::path& file);

/// Opens a new file that has no name, and so goes however the process ends. Returns -1 if the file
/// system cannot, as NFS for one.
int open_nameless(const std::filesystem::path& folder, int access, mode_t mode);
/// Whether `give_name` can work in this process.
bool can_give_names();
/// Links a nameless file into its folder. Returns false, with `errno`, if it cannot.
bool give_name(int descriptor, const char* path);

/// A number that is kept beside a file's contents, where the file system can.
void set_attribute(int descriptor, const char* name, std::uint64_t value);
std::optional<std::uint64_t> attribute_of(const std::filesystem::path& file, const char* name);

}  // namespace tutti
