#include "share/exchange.hpp"

namespace tutti {
namespace {

/// Beyond this the inbox takes no long clauses. It fills only while its worker simplifies.
constexpr std::size_t inbox_words = std::size_t{1} << 19;

}  // namespace

Exchange::Exchange(std::uint32_t workers, ImportSchedule its_schedule, std::uint64_t import_budget)
    : schedule(its_schedule),
      export_budget(static_cast<double>(import_budget) / std::max(workers - 1, 1U)) {
    const std::size_t capacity =
        4 * static_cast<std::size_t>(export_budget) + 4 * ExportFilter::longest;
    for (std::uint32_t i = 0; i < workers; ++i)
        buffers.emplace_back(schedule.ring_slots(), capacity);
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
    own().seal(outgoing_);
    lemmas.words.clear();
    export_filter_.end_period();
}

News Port::collect() {
    const std::uint64_t period = own().sealed() - 1;
    News news;
    for (std::uint32_t index = 0; index < cursors_.size(); ++index) {
        if (index == worker_) continue;
        ClauseBuffer& peer = exchange_.buffers[index];
        Cursor& cursor = cursors_[index];
        const auto [first, last] = exchange_.schedule.choose(period, cursor.batches, peer);
        counters_.batches_missed += first - cursor.batches;
        for (cursor.batches = first; cursor.batches < last; ++cursor.batches) {
            if (!peer.read(cursor.batches, incoming_)) {
                ++counters_.batches_missed;
                continue;
            }
            receive(peer, cursor);
            news = {std::max(news.generation, incoming_.news.generation),
                    news.answered || incoming_.news.answered};
        }
    }
    return news;
}

void Port::receive(const ClauseBuffer& peer, Cursor& cursor) {
    for (; cursor.units < incoming_.units; ++cursor.units) {
        const Lit unit = peer.units()[cursor.units];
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
