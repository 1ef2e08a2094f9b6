#include "cli/json.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "base/text.hpp"
#include "cli/console.hpp"

namespace tutti::cli {
namespace {

using Json = nlohmann::ordered_json;

Json number_or_null(std::optional<std::uint32_t> value) { return value ? Json(*value) : Json(); }

Json worker_json(const WorkerReport& worker) {
    Json fields{{"mode", worker.mode},
                {"branching", worker.branching},
                {"decay", worker.decay},
                {"phase", worker.phase},
                {"restart", worker.restart},
                {"reduce", worker.reduce},
                {"cpu", number_or_null(worker.cpu)},
                {"busy_seconds", worker.busy_seconds},
                {"wait_seconds", worker.wait_seconds}};
    for (const Counter& counter : worker.counters)
        fields[std::string(counter.name)] = counter.value;
    // There may be millions, and the clock has no digits beyond the nanoseconds.
    for (const double seconds : worker.period_seconds)
        fields["period_seconds"].push_back(std::round(seconds * 1e9) / 1e9);
    return fields;
}

}  // namespace

std::string to_json(const Report& report, const std::string& input, const Solver& solver) {
    // By the first three fields, `holds_output` knows the document again.
    Json document{{"version", version()},
                  {"input", input},
                  {"deterministic", solver.option("deterministic") == "true"},
                  {"seed", parse_number<std::uint64_t>(solver.option("seed")).value_or(UINT64_MAX)},
                  {"result", name_of(report.result)},
                  {"reason", report.reason.empty() ? Json() : Json(report.reason)},
                  {"wall_seconds", report.wall_seconds},
                  {"cpu_seconds", report.cpu_seconds},
                  {"peak_memory_mb", report.peak_memory_mb},
                  {"winner", number_or_null(report.winner)},
                  {"generations", report.generations},
                  {"workers", Json::array()}};
    for (const WorkerReport& worker : report.workers)
        document["workers"].push_back(worker_json(worker));
    return document.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace tutti::cli
