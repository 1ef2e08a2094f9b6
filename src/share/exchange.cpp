#include "share/exchange.hpp"

#include <algorithm>

#include "base/stop_signal.hpp"

namespace tutti {
namespace {

/// Beyond this the inbox takes no long clauses. It fills only while its worker simplifies.
constexpr std::size_t inbox_words = std::size_t{1} << 19;

/// The peers split the import budget. A share below an eighth would hold back clauses that are well
/// worth their cost, so from there on the budget grows instead, up to four times.
double export_budget_of(std::uint32_t peers, std::uint64_t import_budget) {
    return static_cast<double>(import_budget) * std::clamp(peers / 8.0, 1.0, 4.0) / peers;
}

}  // namespace

Exchange::Exchange(std::uint32_t workers, ImportSchedule its_schedule, std::uint64_t import_budget,
                   Recording* its_recording)
    : schedule(its_schedule),
      export_budget(export_budget_of(std::max(workers - 1, 1U), import_budget)),
      recording(its_recording) {
    const std::size_t capacity =
        4 * static_cast<std::size_t>(export_budget) + 4 * ExportFilter::longest;
    for (std::uint32_t i = 0; i < workers; ++i) {
        buffers.emplace_back(schedule.ring_slots(), capacity);
        if (recording != nullptr && recording->replaying()) archives.emplace_back(workers, i);
    }
}

void Exchange::close(std::uint32_t worker) {
    buffers[worker].close();
    for (Archive& archive : archives) archive.dismiss(worker);
}

Port::Port(Exchange& exchange, std::uint32_t worker, Counters& counters,
           std::function<void(Lits)> on_refused)
    : exchange_(exchange),
      worker_(worker),
      counters_(counters),
      on_refused_(std::move(on_refused)),
      export_filter_(exchange.export_budget),
      cursors_(exchange.buffers.size()) {}

bool Port::wants(std::size_t size, Lbd lbd) {
    if (size <= 2) return true;
    return export_filter_.admits(size, lbd) &&
           outgoing_.lemmas.words.size() + Lemmas::overhead + size <= own().capacity();
}

void Port::put(Lits permanent, Lbd lbd) {
    ++counters_.exported;
    if (permanent.size() == 1) return own().units().append(permanent[0]);
    duplicate_filter_.admits(permanent);
    if (permanent.size() == 2) waiting_binaries_.push_back({permanent[0], permanent[1]});
    else outgoing_.lemmas.add(permanent, lbd);
}

void Port::seal(News news) {
    Lemmas& lemmas = outgoing_.lemmas;
    for (; !waiting_binaries_.empty() &&
           lemmas.words.size() + Lemmas::overhead + 2 <= own().capacity();
         waiting_binaries_.pop_front())
        lemmas.add(waiting_binaries_.front(), 2);
    outgoing_.units = own().units().size();
    outgoing_.news = news;
    if (!exchange_.archives.empty()) exchange_.archives[worker_].add(outgoing_);
    own().seal(outgoing_);
    lemmas.words.clear();
    export_filter_.end_period();
}

bool Port::ready() const {
    const std::uint64_t period = exchange_.buffers[worker_].sealed() - 1;
    return std::all_of(
        exchange_.buffers.begin(), exchange_.buffers.end(),
        [&](const ClauseBuffer& peer) { return exchange_.schedule.ready(period, peer); });
}

News Port::collect() {
    News news;
    for (std::uint32_t peer = 0; peer < cursors_.size(); ++peer) {
        if (peer == worker_) continue;
        if (exchange_.archives.empty()) collect_from(peer, news);
        else replay_from(peer, news);
    }
    return news;
}

void Port::collect_from(std::uint32_t peer, News& news) {
    ClauseBuffer& buffer = exchange_.buffers[peer];
    std::uint64_t& cursor = cursors_[peer].batches;
    const auto [first, last] = exchange_.schedule.choose(own().sealed() - 1, cursor, buffer);
    const auto missed = static_cast<std::uint32_t>(first - cursor);
    counters_.batches_missed += missed;
    // A batch that is lapped while it is read ends the visit, and counts as missed at the next.
    for (cursor = first; cursor < last && buffer.read(cursor, incoming_); ++cursor)
        receive(peer, news);

    if (exchange_.recording == nullptr) return;
    const std::uint32_t track = Recording::track_of(worker_);
    exchange_.recording->write(
        track, 2 * static_cast<std::uint32_t>(cursor - first) + (missed > 0 ? 1 : 0));
    if (missed > 0) exchange_.recording->write(track, missed);
}

void Port::replay_from(std::uint32_t peer, News& news) {
    Recording& recording = *exchange_.recording;
    const std::uint32_t code = recording.read(Recording::track_of(worker_));
    const std::uint32_t missed = code % 2 == 1 ? recording.read(Recording::track_of(worker_)) : 0;
    std::uint64_t& cursor = cursors_[peer].batches;
    counters_.batches_missed += missed;
    cursor += missed;
    for (const std::uint64_t last = cursor + code / 2; cursor < last; ++cursor) {
        if (!exchange_.buffers[peer].await(cursor)) throw Stopped();  // the peer was interrupted
        exchange_.archives[peer].read(worker_, cursor, incoming_);
        receive(peer, news);
    }
}

void Port::receive(std::uint32_t peer, News& news) {
    news = {std::max(news.generation, incoming_.news.generation),
            news.answered || incoming_.news.answered};
    const ClauseBuffer& buffer = exchange_.buffers[peer];
    for (std::uint32_t& units = cursors_[peer].units; units < incoming_.units; ++units) {
        const Lit unit = buffer.units()[units];
        inbox_.add({&unit, 1}, 1);
    }
    incoming_.lemmas.for_each([&](Lits lits, Lbd lbd) {
        const bool fresh = duplicate_filter_.admits(lits);
        counters_.import_duplicates += fresh ? 0 : 1;
        if (fresh && (lits.size() == 2 || inbox_.words.size() < inbox_words)) inbox_.add(lits, lbd);
        else if (lits.size() > 2) on_refused_(lits);
    });
}

}  // namespace tutti
