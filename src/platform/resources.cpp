#include "platform/resources.hpp"

#include <malloc.h>
#include <unistd.h>

#include <algorithm>
#include <ctime>
#include <fstream>
#include <string>

#include "platform/cgroup.hpp"

namespace tutti {
namespace {

double seconds_on(clockid_t clock) {
    timespec now{};
    clock_gettime(clock, &now);
    return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

/// The number after a key in a file of `key: number kB` lines, in bytes.
std::uint64_t bytes_listed(const char* path, std::string_view key) {
    std::ifstream file(path);
    std::uint64_t kilobytes = 0;
    for (std::string word; file >> word;)
        if (word == key && file >> kilobytes) break;
    return kilobytes << 10;
}

}  // namespace

double wall_seconds() { return seconds_on(CLOCK_MONOTONIC); }
double thread_cpu_seconds() { return seconds_on(CLOCK_THREAD_CPUTIME_ID); }
double process_cpu_seconds() { return seconds_on(CLOCK_PROCESS_CPUTIME_ID); }

std::uint64_t resident_bytes() {
    std::uint64_t pages = 0;
    std::ifstream("/proc/self/statm") >> pages >> pages;
    return pages * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
}

std::uint64_t memory_limit_bytes() {
    const auto machine =
        static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
    return std::min(machine, cgroup_limits().memory_bytes.value_or(machine));
}

// `getrusage` would count the memory of the process that started this one.
std::uint64_t peak_resident_bytes() { return bytes_listed("/proc/self/status", "VmHWM:"); }

bool MemoryWatch::is_short() {
    // Pages of files do not count, since the kernel can drop them.
    const std::uint64_t bytes = bytes_listed("/proc/self/status", "RssAnon:");
    const std::uint64_t limit = memory_limit_bytes();
    return last_seen_.exchange(bytes) < bytes && bytes > limit - limit / 16;
}

void release_free_heap() {
#if defined(__GLIBC__)
    malloc_trim(0);
#endif
}

}  // namespace tutti
