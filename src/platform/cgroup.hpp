#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace tutti {

/// The tightest limits of this process's control groups and their ancestors, version 1 or 2.
/// hwloc does not read them.
struct CgroupLimits {
    std::optional<std::uint32_t> cpus;          ///< the CPU quota, rounded up to whole processors
    std::optional<std::uint64_t> memory_bytes;  ///< above which it is killed or throttled
};

/// `root` is put before every path, so that a test can supply its own `/proc` and `/sys`.
CgroupLimits read_cgroup_limits(const std::string& root);

/// This process's, as they were at most a second ago.
CgroupLimits cgroup_limits();

}  // namespace tutti
