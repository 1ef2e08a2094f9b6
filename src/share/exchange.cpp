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

Exchange::Exchange(std::uint32_t its_workers, std::uint32_t services, ImportSchedule its_schedule,
                   Budgets budgets, Recording* its_recording)
    : workers(its_workers),
      schedule(its_schedule),
      export_budget(export_budget_of(std::max(workers - 1, 1U), budgets.offered)),
      import_budget(budgets.per_conflict),
      recording(its_recording) {
    const std::size_t capacity =
        4 * static_cast<std::size_t>(export_budget * schedule.stride()) + 4 * LbdFilter::longest;
    for (std::uint32_t i = 0; i < workers + services; ++i) {
        buffers.emplace_back(schedule.ring_slots(), capacity);
        if (recording != nullptr && recording->replaying())
            archives.emplace_back(workers + services, i);
    }
}

bool Exchange::reopen(std::uint32_t its_workers, std::uint32_t services, Budgets budgets) {
    if (recording != nullptr || gateway || its_workers != workers ||
        workers + services != buffers.size() ||
        export_budget != export_budget_of(std::max(workers - 1, 1U), budgets.offered))
        return false;
    for (ClauseBuffer& buffer : buffers) buffer.reopen();
    return true;
}

void Exchange::close(std::uint32_t peer) {
    buffers[peer].close();
    for (Archive& archive : archives) archive.dismiss(peer);
    if (Gateway* const its_gateway = gateway_of(peer)) its_gateway->close(peer);
}

void Exchange::ring() {
    for (ClauseBuffer& buffer : buffers) buffer.bell().ring();
    if (gateway) gateway->bell().ring();
}

}  // namespace tutti
