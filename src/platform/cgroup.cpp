#include "platform/cgroup.hpp"

#include <algorithm>
#include <fstream>
#include <vector>

#include "base/text.hpp"
#include "platform/recent.hpp"

namespace tutti {
namespace {

std::vector<std::string> lines_of(const std::string& path) {
    std::vector<std::string> lines;
    std::ifstream file(path);
    for (std::string line; std::getline(file, line);) lines.push_back(line);
    return lines;
}

/// A positive number. `max` and `-1` mean no limit.
std::optional<std::uint64_t> limit_in(std::string_view word) {
    const std::uint64_t number = parse_number<std::uint64_t>(word).value_or(0);
    // Version 1 writes "no memory limit" as the largest multiple of the page size.
    if (number == 0 || number >= std::uint64_t{1} << 62) return {};
    return number;
}

/// The limit in a word of a one-line file.
std::optional<std::uint64_t> number_in(const std::string& path, std::size_t word = 0) {
    const std::vector<std::string> lines = lines_of(path);
    if (lines.empty()) return {};
    const std::vector<std::string_view> words = words_of(lines[0]);
    return word < words.size() ? limit_in(words[word]) : std::nullopt;
}

/// The limit after a key in a file of `key number` lines.
std::optional<std::uint64_t> number_listed(const std::string& path, std::string_view key) {
    for (const std::string& line : lines_of(path))
        if (const auto words = words_of(line); words.size() == 2 && words[0] == key)
            return limit_in(words[1]);
    return {};
}

/// `mountinfo` writes a path's spaces, tabs, line feeds and backslashes in octal, such as `\040`.
std::string unescaped(std::string_view field) {
    std::string path;
    while (!field.empty()) {
        const bool escape = field.size() >= 4 && field[0] == '\\' &&
                            field.substr(1, 3).find_first_not_of("01234567") == std::string::npos;
        path += escape
                    ? static_cast<char>((field[1] & 7) << 6 | (field[2] & 7) << 3 | (field[3] & 7))
                    : field[0];
        field.remove_prefix(escape ? 4 : 1);
    }
    return path;
}

bool lists(std::string_view list, std::string_view name) {
    const std::vector<std::string_view> names = split(list, ',');
    return std::find(names.begin(), names.end(), name) != names.end();
}

/// This process's group for a version 1 controller, or the unified one for "".
std::optional<std::string> own_group(const std::string& root, std::string_view controller) {
    for (const std::string& line : lines_of(root + "/proc/self/cgroup")) {  // id:controllers:path
        const std::vector<std::string_view> fields = split(line, ':');
        if (fields.size() >= 3 && lists(fields[1], controller))
            return line.substr(fields[0].size() + fields[1].size() + 2);
    }
    return {};
}

/// The folders of that group and of its visible ancestors.
std::vector<std::string> folders_of(const std::string& root, std::string_view controller) {
    std::vector<std::string> folders;
    const std::optional<std::string> group = own_group(root, controller);
    if (!group) return folders;
    for (const std::string& line : lines_of(root + "/proc/self/mountinfo")) {
        // id parent device subtree mount-point options... - type source super-options
        const std::vector<std::string_view> words = split(line, ' ');  // the source may be empty
        if (words.size() < 10) continue;
        const std::string_view type = words[words.size() - 3];
        if (controller.empty() ? type != "cgroup2"
                               : type != "cgroup" || !lists(words.back(), controller))
            continue;
        // A container has only its own subtree mounted.
        const std::string subtree = words[3] == "/" ? "" : unescaped(words[3]);
        const std::string mount_point = root + unescaped(words[4]);
        std::string below = group->starts_with(subtree) ? group->substr(subtree.size()) : "";
        for (; below.starts_with('/'); below.erase(below.rfind('/')))
            folders.push_back(mount_point + below);
        folders.push_back(mount_point);
    }
    return folders;
}

template <typename T>
void tighten(std::optional<T>& limit, std::optional<T> other) {
    if (other && (!limit || *other < *limit)) limit = other;
}

std::optional<std::uint32_t> whole_cpus(std::optional<std::uint64_t> quota,
                                        std::optional<std::uint64_t> period) {
    if (!quota || !period) return {};
    return static_cast<std::uint32_t>(
        std::min<std::uint64_t>((*quota + *period - 1) / *period, UINT32_MAX));
}

}  // namespace

CgroupLimits read_cgroup_limits(const std::string& root) {
    CgroupLimits limits;
    for (const std::string& folder : folders_of(root, "")) {
        tighten(limits.cpus,
                whole_cpus(number_in(folder + "/cpu.max"), number_in(folder + "/cpu.max", 1)));
        tighten(limits.memory_bytes, number_in(folder + "/memory.max"));
        tighten(limits.memory_bytes, number_in(folder + "/memory.high"));
    }
    for (const std::string& folder : folders_of(root, "cpu"))
        tighten(limits.cpus, whole_cpus(number_in(folder + "/cpu.cfs_quota_us"),
                                        number_in(folder + "/cpu.cfs_period_us")));
    for (const std::string& folder : folders_of(root, "memory")) {
        tighten(limits.memory_bytes, number_in(folder + "/memory.limit_in_bytes"));
        // This one covers the ancestors that a container cannot see.
        tighten(limits.memory_bytes,
                number_listed(folder + "/memory.stat", "hierarchical_memory_limit"));
    }
    return limits;
}

CgroupLimits cgroup_limits() {
    static Recent<CgroupLimits> limits;
    return limits.get([] { return read_cgroup_limits(""); });
}

}  // namespace tutti
