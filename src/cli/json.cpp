#include "cli/json.hpp"

#include <cmath>
#include <iomanip>
#include <nlohmann/json.hpp>

#include "base/text.hpp"
#include "cli/commit.hpp"
#include "cli/console.hpp"

namespace tutti::cli {
namespace {

using Json = nlohmann::ordered_json;

template <typename Value>
Json or_null(const std::optional<Value>& value) {
    return value ? Json(*value) : Json();
}

/// There may be millions, and the clock has no digits beyond the nanoseconds.
Json seconds_json(const std::vector<double>& times) {
    Json list = Json::array();
    for (const double seconds : times) list.push_back(std::round(seconds * 1e9) / 1e9);
    return list;
}

Json options_json(const Arguments& arguments) {
    Json options = Json::object();
    for (const auto& [name, value] : arguments.options) options[name] = value;
    return options;
}

std::string hexadecimal(std::uint64_t number) {
    return concat(std::hex, std::setfill('0'), std::setw(16), number);
}

Json worker_json(const WorkerReport& worker) {
    Json fields{{"mode", worker.mode},
                {"branching", worker.branching},
                {"decay", worker.decay},
                {"phase", worker.phase},
                {"restart", worker.restart},
                {"reduce", worker.reduce},
                {"cpu", or_null(worker.cpu)},
                {"busy_seconds", worker.busy_seconds},
                {"task_seconds", worker.task_seconds},
                {"wait_seconds", worker.wait_seconds}};
    for (const Counter& counter : worker.counters)
        fields[std::string(counter.name)] = counter.value;
    if (!worker.period_seconds.empty())
        fields["period_seconds"] = seconds_json(worker.period_seconds);
    return fields;
}

Json service_json(const ServiceReport& service) {
    Json steps = Json::array();
    for (const ServiceReport::Step& step : service.steps)
        steps.push_back({step.period, step.slots, seconds_json(step.seconds)});
    return {{"first_period", service.first_period}, {"steps", std::move(steps)}};
}

}  // namespace

std::string to_json(const Report& report, const Arguments& arguments, const Solver& solver,
                    std::optional<std::uint64_t> formula_hash, const std::optional<Listed>& listed,
                    const Queries::Summary& queries) {
    // By the first three fields, `holds_output` knows the document again.
    Json document{{"version", version()},
                  {"input", arguments.input},
                  {"deterministic", solver.option("deterministic") == "true"},
                  {"seed", parse_number<std::uint64_t>(solver.option("seed")).value_or(UINT64_MAX)},
                  {"commit", commit()},
                  {"command_line", arguments.command_line},
                  {"options", options_json(arguments)},
                  {"formula_hash", formula_hash ? Json(hexadecimal(*formula_hash)) : Json()},
                  {"result", name_of(report.result)},
                  {"reason", report.reason.empty() ? Json() : Json(report.reason)},
                  {"wall_seconds", report.wall_seconds},
                  {"cpu_seconds", report.cpu_seconds},
                  {"peak_memory_mb", report.peak_memory_mb},
                  {"winner", or_null(report.winner)},
                  {"generations", report.generations}};
    if (listed) document.update({{"models", listed->models}, {"complete", listed->complete}});
    if (queries.asked > 0)
        document.update({{"cubes", queries.asked},
                         {"open_cubes", queries.open},
                         {"satisfiable_cube", or_null(queries.satisfiable)},
                         {"covered", or_null(queries.covered)}});
    document["workers"] = Json::array();
    for (const WorkerReport& worker : report.workers)
        document["workers"].push_back(worker_json(worker));
    for (const ServiceReport& service : report.services)
        document["services"].push_back(service_json(service));
    return document.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace tutti::cli
