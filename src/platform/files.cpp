#include "platform/files.hpp"

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <string>

namespace tutti {
namespace {

constexpr const char* own_descriptors = "/proc/self/fd/";

}  // namespace

bool is_descriptor_link(const std::filesystem::path& link) {
    struct statfs system {};
    return statfs(link.parent_path().c_str(), &system) == 0 && system.f_type == PROC_SUPER_MAGIC;
}

bool is_mount_root(const std::filesystem::path& file) {
    struct statx details {};
    statx(AT_FDCWD, file.c_str(), 0, 0, &details);
    return (details.stx_attributes & STATX_ATTR_MOUNT_ROOT) != 0;
}

int open_nameless(const std::filesystem::path& folder, int access, mode_t mode) {
    return open(folder.c_str(), O_TMPFILE | O_CLOEXEC | access, mode);
}

bool can_give_names() { return access(own_descriptors, X_OK) == 0; }

bool give_name(int descriptor, const char* path) {
    const std::string link = own_descriptors + std::to_string(descriptor);
    return linkat(AT_FDCWD, link.c_str(), AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
}

void set_attribute(int descriptor, const char* name, std::uint64_t value) {
    fsetxattr(descriptor, name, &value, sizeof value, 0);
}

std::optional<std::uint64_t> attribute_of(const std::filesystem::path& file, const char* name) {
    std::uint64_t value = 0;
    if (getxattr(file.c_str(), name, &value, sizeof value) != sizeof value) return std::nullopt;
    return value;
}

}  // namespace tutti
