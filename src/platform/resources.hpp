#pragma once

#include <atomic>
#include <cstdint>

// Measurements for reports and limits. No heuristic may read them.
namespace tutti {

double wall_seconds();
double thread_cpu_seconds();
double process_cpu_seconds();

std::uint64_t resident_bytes();
std::uint64_t peak_resident_bytes();
/// The least of the machine's memory and the cgroup's limit.
std::uint64_t memory_limit_bytes();

/// Tells when this process is about to be killed for its memory. Linux grants allocations that it
/// cannot back, so none fails before that.
class MemoryWatch {
public:
    /// Whether the process is near `memory_limit_bytes`, and has grown since the last look. Any
    /// thread may ask.
    bool is_short();

private:
    std::atomic<std::uint64_t> last_seen_{UINT64_MAX};  // publishes nothing but itself
};

/// Has the C library return its free pages to the system, if it can.
void release_free_heap();

}  // namespace tutti
