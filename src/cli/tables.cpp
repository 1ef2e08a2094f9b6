#include "cli/tables.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>

namespace tutti::cli {
namespace {

template <typename... Values>
std::string format(const char* pattern, Values... values) {
    std::array<char, 256> line{};
    static_cast<void>(std::snprintf(line.data(), line.size(), pattern, values...));
    return line.data();
}

void print_workers(const Report& report, Console& console) {
    console.comment(
        "worker  mode       branching   decay  cpu   conflicts  exported  imported      used  "
        "waited");
    for (std::size_t index = 0; index < report.workers.size(); ++index) {
        const WorkerReport& worker = report.workers[index];
        console.comment(format(
            "%5zu%c  %-10s %-10s %6.3g %4s %11lu %9lu %9lu %9lu %6.2fs", index,
            report.winner == index ? '*' : ' ', worker.mode.c_str(), worker.branching.c_str(),
            worker.decay, worker.cpu ? std::to_string(*worker.cpu).c_str() : "-",
            worker.counter("conflicts"), worker.counter("exported"), worker.counter("imported"),
            worker.counter("imported_used"), worker.wait_seconds));
    }
}

std::string rough_duration(double seconds) {
    constexpr std::array<std::pair<double, const char*>, 4> units{
        {{365.25 * 86400, "years"}, {86400, "days"}, {3600, "hours"}, {60, "minutes"}}};
    for (const auto& [length, name] : units)
        if (seconds >= 2 * length) return format("%.3g %s", seconds / length, name);
    return format("%.0f seconds", seconds);
}

}  // namespace

std::string describe(const Progress& progress) {
    const char* const counted = progress.work == "cubes"     ? "settled"
                                : progress.work == "models"  ? "found"
                                : progress.work == "circuit" ? "inputs tried"
                                                             : nullptr;
    std::string text = format("%s: %.1f%% done", std::string(progress.work).c_str(),
                              std::floor(1000 * progress.share) / 10);
    if (counted != nullptr) text += format(", %lu %s", progress.count, counted);
    if (progress.seconds_left)
        text += ", about " + rough_duration(*progress.seconds_left) + " left";
    return text;
}

std::string with_bar(const Progress& progress) {
    constexpr std::size_t width = 12;
    std::string bar(static_cast<std::size_t>(std::clamp(progress.share, 0.0, 1.0) * width), '#');
    bar.resize(width, '.');
    return ('[' + bar + "] " + describe(progress)).substr(0, 79);
}

void print_progress(const Report& report, unsigned row, Console& console) {
    if (row % 20 == 0)
        console.comment(
            "  seconds       MB  generation   variables   conflicts  per second    imported");
    const std::uint64_t conflicts = report.total("conflicts");
    console.comment(
        format("%9.1f %8.0f %11u %11u %11lu %11.0f %11lu", report.wall_seconds,
               report.peak_memory_mb, report.generations,
               report.workers.empty() ? 0 : report.workers[0].open_variables, conflicts,
               static_cast<double>(conflicts - report.inherited_conflicts) / report.wall_seconds,
               report.total("imported")));
    if (report.progress && !console.is_watched()) console.comment(describe(*report.progress));
}

void print_statistics(const Report& report, Console& console) {
    if (!report.workers.empty()) {
        print_workers(report, console);
        for (const Counter& counter : report.workers[0].counters) {
            const std::uint64_t total = console.shows(1) ? report.total(counter.name) : 0;
            if (total > 0)
                console.comment(format("%-26s %14lu  %s", std::string(counter.name).c_str(), total,
                                       std::string(counter.meaning).c_str()),
                                1);
        }
    }
    console.comment(format("%lu conflicts, %u generations, %.2f s wall, %.2f s CPU, %.0f MB",
                           report.total("conflicts"), report.generations, report.wall_seconds,
                           report.cpu_seconds, report.peak_memory_mb));
}

}  // namespace tutti::cli
