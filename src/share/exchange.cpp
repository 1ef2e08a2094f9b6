#include "share/exchange.hpp"

#include <algorithm>

#include "share/lbd_filter.hpp"

namespace tutti {
namespace {

/// The peers split the budget. A share below an eighth would hold back clauses that are well worth
/// their cost, so from there on the budget grows instead, up to four times.
double export_budget_of(std::uint32_t peers, std::uint64_t offered) {
    return static_cast<double>(offered) * std::clamp(peers / 8.0, 1.0, 4.0) / peers;
}

}  // namespace

Exchange::Exchange(std::uint32_t workers, ImportSchedule its_schedule, Budgets budgets,
                   Recording* its_recording)
    : schedule(its_schedule),
      export_budget(export_budget_of(std::max(workers - 1, 1U), budgets.offered)),
      import_budget(budgets.per_conflict),
      recording(its_recording) {
    const std::size_t capacity =
        4 * static_cast<std::size_t>(export_budget) + 4 * LbdFilter::longest;
    for (std::uint32_t i = 0; i < workers; ++i) {
        buffers.emplace_back(schedule.ring_slots(), capacity);
        if (recording != nullptr && recording->replaying()) archives.emplace_back(workers, i);
    }
}

bool Exchange::reopen(std::uint32_t workers, Budgets budgets) {
    if (recording != nullptr || gateway || workers != buffers.size() ||
        export_budget != export_budget_of(std::max(workers - 1, 1U), budgets.offered))
        return false;
    for (ClauseBuffer& buffer : buffers) buffer.reopen();
    return true;
}

void Exchange::close(std::uint32_t worker) {
    buffers[worker].close();
    for (Archive& archive : archives) archive.dismiss(worker);
    if (gateway) gateway->close(worker);
}

}  // namespace tutti
