#include "tutti/report.hpp"

#include "base/text.hpp"
#include "tutti/error.hpp"

namespace tutti {

std::uint64_t WorkerReport::counter(std::string_view name) const {
    for (const Counter& entry : counters)
        if (entry.name == name) return entry.value;
    throw UsageError("unknown counter " + quote(name));
}

std::uint64_t Report::total(std::string_view name) const {
    std::uint64_t sum = 0;
    for (const WorkerReport& worker : workers) sum += worker.counter(name);
    return sum;
}

}  // namespace tutti
