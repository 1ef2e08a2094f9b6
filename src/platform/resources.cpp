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

struct Residence {
    std::uint64_t all = 0;
    std::uint64_t of_files = 0;
};

Residence read_residence() {
    Residence pages;
    std::ifstream("/proc/self/statm") >> pages.all >> pages.all >> pages.of_files;
    const auto page = static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
    return {pages.all * page, pages.of_files * page};
}

}  // namespace

double wall_seconds() { return seconds_on(CLOCK_MONOTONIC); }
double thread_cpu_seconds() { return seconds_on(CLOCK_THREAD_CPUTIME_ID); }
double process_cpu_seconds() { return seconds_on(CLOCK_PROCESS_CPUTIME_ID); }

std::uint64_t resident_bytes() { return read_residence().all; }

std::uint64_t memory_limit_bytes() {
    const auto machine =
        static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
    return std::min(machine, cgroup_limits().memory_bytes.value_or(machine));
}

// `getrusage` would count the memory of the process that started this one.
std::uint64_t peak_resident_bytes() { return bytes_listed("/proc/self/status", "VmHWM:"); }

bool MemoryWatch::is_short() {
    const Residence residence = read_residence();
    const std::uint64_t bytes = residence.all - residence.of_files;  // the kernel can drop those
    const std::uint64_t limit = memory_limit_bytes();
    return last_seen_.exchange(bytes) < bytes && bytes > limit - limit / 16;
}

void release_free_heap() {
#if defined(__GLIBC__)
    malloc_trim(0);
#endif
}

}  // namespace tutti
