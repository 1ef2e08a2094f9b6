#include "platform/cgroup.hpp"

#include <algorithm>
#include <charconv>
#include <fstream>
#include <vector>

#include "base/text.hpp"

namespace tutti {
namespace {

std::vector<std::string> lines_of(const std::string& path) {
    std::vector<std::string> lines;
    std::ifstream file(path);
    for (std::string line; std::getline(file, line);) lines.push_back(line);
    return lines;
}

/// The positive number in a word of a one-line file. `max` and `-1` mean no limit.
std::optional<std::uint64_t> number_in(const std::string& path, std::size_t word = 0) {
    const std::vector<std::string> lines = lines_of(path);
    if (lines.empty()) return {};
    const std::vector<std::string_view> words = words_of(lines[0]);
    std::uint64_t number = 0;
    if (word < words.size()) std::from_chars(words[word].begin(), words[word].end(), number);
    // Version 1 writes "no memory limit" as the largest multiple of the page size.
    if (number == 0 || number >= std::uint64_t{1} << 62) return {};
    return number;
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
        const std::vector<std::string_view> words = words_of(line);
        if (words.size() < 10) continue;
        const std::string_view type = words[words.size() - 3];
        if (controller.empty() ? type != "cgroup2"
                               : type != "cgroup" || !lists(words.back(), controller))
            continue;
        // A container has only its own subtree mounted.
        const std::string_view subtree = words[3] == "/" ? "" : words[3];
        std::string below = group->starts_with(subtree) ? group->substr(subtree.size()) : "";
        for (; below.starts_with('/'); below.erase(below.rfind('/')))
            folders.push_back(concat(root, words[4], below));
        folders.push_back(concat(root, words[4]));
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
    }
    for (const std::string& folder : folders_of(root, "cpu"))
        tighten(limits.cpus, whole_cpus(number_in(folder + "/cpu.cfs_quota_us"),
                                        number_in(folder + "/cpu.cfs_period_us")));
    for (const std::string& folder : folders_of(root, "memory"))
        tighten(limits.memory_bytes, number_in(folder + "/memory.limit_in_bytes"));
    return limits;
}

}  // namespace tutti
