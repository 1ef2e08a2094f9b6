#include "share/port.hpp"

#include <algorithm>
#include <utility>

#include "base/stop_signal.hpp"

namespace tutti {
namespace {

/// Beyond this the inbox takes no long clauses. It fills only while its worker does not search.
constexpr std::size_t inbox_words = std::size_t{1} << 19;

/// The more workers there are, the more clauses come between two copies of one.
std::size_t filter_slots(const Exchange& exchange) {
    return std::clamp<std::size_t>(exchange.gateway ? SIZE_MAX : exchange.workers, 4, 32) << 12;
}

/// To a worker, a replacement is a lemma like any other of its size.
Lbd rank_of(Lits lemma, Lbd lbd) {
    return lemma.size() <= 2 || lbd == replacement_lbd ? size32(lemma) : lbd;
}

}  // namespace

Port::Port(Exchange& exchange, std::uint32_t index, Diet diet, Counters& counters, Wait wait,
           std::function<void(Lits)> on_taken)
    : exchange_(exchange),
      gateway_(exchange.gateway_of(index)),
      index_(index),
      diet_(diet),
      counters_(counters),
      wait_(std::move(wait)),
      on_taken_(std::move(on_taken)),
      conflicts_seen_(counters.conflicts),
      duplicate_filter_(diet == Diet::none ? 1 : filter_slots(exchange)),
      cursors_(exchange.buffers.size()),
      conflicts_at_delivery_(counters.conflicts) {}

bool Port::wants(std::size_t size, Lbd lbd) {
    if (size <= 2) return true;
    const std::size_t words = outgoing_.lemmas.words.size() + Lemmas::overhead + size;
    if (lbd == replacement_lbd) return size <= LbdFilter::longest && 2 * words <= own().capacity();
    return export_filter_.admits(size, lbd) && words <= own().capacity();
}

void Port::put(Lits permanent, Lbd lbd) {
    ++counters_.exported;
    duplicate_filter_.admits(permanent);
    if (permanent.size() <= 2) own().shorts().append(permanent);
    else outgoing_.lemmas.add(permanent, lbd);
    if (gateway_ != nullptr) for_gateway_.add(permanent, rank_of(permanent, lbd));
}

void Port::seal(std::uint64_t period, News news, bool last) {
    const std::uint32_t stride = exchange_.schedule.stride();
    const bool due = last || index_ >= exchange_.workers || period % stride == index_ % stride;
    if (due) {
        outgoing_.shorts = own().shorts().size();
        outgoing_.news = news;
        if (!exchange_.archives.empty()) exchange_.archives[index_].add(outgoing_);
        own().seal(batch_of(period), outgoing_);
        ++sealed_;
    } else if (exchange_.schedule.is_deterministic()) {
        own().skip_to(period + 1);
    }
    // It may have jumped over its turn, and the proof keeps a lemma for its readers only so long.
    if (due || ++periods_held_ == stride) {
        outgoing_.lemmas.words.clear();
        periods_held_ = 0;
    }
    export_filter_.end_period(exchange_.export_budget);
    const std::uint64_t conflicts =
        counters_.conflicts - std::exchange(conflicts_seen_, counters_.conflicts);
    import_filter_.end_period(static_cast<double>(exchange_.import_budget * conflicts));
}

void Port::post(std::uint64_t period, News news, std::uint32_t generation, bool last) {
    if (gateway_ != nullptr)
        gateway_->post(index_,
                       {period, std::exchange(for_gateway_, {}), news.generation, generation,
                        deliveries_taken_, last, std::exchange(letters_out_, {})});
}

template <typename Visit>
void Port::for_each_due(std::uint64_t period, const Visit& visit) const {
    // One that only wants the news sleeps through most periods, and must not miss a peer for good.
    const std::uint32_t stride = diet_ == Diet::none ? 1 : exchange_.schedule.stride();
    for (auto peer = static_cast<std::uint32_t>(period % stride); peer < exchange_.workers;
         peer += stride)
        visit(peer);
    for (std::uint32_t peer = exchange_.workers; peer < cursors_.size(); ++peer) visit(peer);
}

bool Port::await_batch(ClauseBuffer& buffer, std::uint64_t number) {
    if (!buffer.settled(number)) wait_(buffer.bell(), [&] { return buffer.settled(number); });
    return buffer.horizon() > number;
}

void Port::await(std::uint64_t period) {
    if (const std::optional<std::uint64_t> awaited = exchange_.schedule.awaited(period))
        for (ClauseBuffer& peer : exchange_.buffers) await_batch(peer, *awaited);
    await_gateway(period);
}

void Port::await_gateway(std::uint64_t period) {
    if (gateway_ != nullptr && !gateway_->ready(period))
        wait_(gateway_->bell(), [&] { return gateway_->ready(period); });
}

/// A service waits for all, since `deserted` rests on that.
News Port::collect(std::uint64_t period) {
    const std::optional<std::uint64_t> awaited = exchange_.schedule.awaited(period);
    if (index_ >= exchange_.workers) await(period);
    News news;
    for_each_due(awaited.value_or(period), [&](std::uint32_t peer) {
        if (peer == index_) return;
        if (awaited) await_batch(exchange_.buffers[peer], *awaited);
        if (exchange_.archives.empty()) collect_from(peer, period, news);
        else replay_from(peer, news);
    });
    await_gateway(period);
    if (gateway_ != nullptr) collect_deliveries(*gateway_, period, news);
    return news;
}

/// In a deterministic run only a peer that has left lacks the awaited batch.
bool Port::deserted(std::uint64_t period) const {
    const std::optional<std::uint64_t> awaited = exchange_.schedule.awaited(period);
    const auto has_left = [&](const ClauseBuffer& worker) {
        if (!exchange_.schedule.is_deterministic()) return worker.closed();
        return awaited && worker.horizon() <= *awaited;
    };
    return std::all_of(exchange_.buffers.begin(), exchange_.buffers.begin() + exchange_.workers,
                       has_left);
}

void Port::collect_from(std::uint32_t peer, std::uint64_t period, News& news) {
    ClauseBuffer& buffer = exchange_.buffers[peer];
    std::uint64_t& cursor = cursors_[peer].batches;
    const auto [first, last] =
        exchange_.schedule.choose(period, cursors_[peer].wanted_from, buffer);
    const auto missed = static_cast<std::uint32_t>(first - cursor);
    // A batch that is lapped while it is read ends the visit. The rest are not read later either:
    // the proof keeps a clause for its readers only so long.
    for (cursor = first; cursor < last && buffer.read(cursor, incoming_); ++cursor)
        receive(peer, news);
    cursors_[peer].wanted_from = last;
    if (exchange_.schedule.is_deterministic()) return;

    counters_.batches_missed += missed;
    if (exchange_.recording == nullptr) return;
    const std::uint32_t track = Recording::track_of(index_);
    exchange_.recording->write(
        track, 2 * static_cast<std::uint32_t>(cursor - first) + (missed > 0 ? 1 : 0));
    if (missed > 0) exchange_.recording->write(track, missed);
}

void Port::replay_from(std::uint32_t peer, News& news) {
    Recording& recording = *exchange_.recording;
    const std::uint32_t code = recording.read(Recording::track_of(index_));
    const std::uint32_t missed = code % 2 == 1 ? recording.read(Recording::track_of(index_)) : 0;
    std::uint64_t& cursor = cursors_[peer].batches;
    counters_.batches_missed += missed;
    cursor += missed;
    for (const std::uint64_t last = cursor + code / 2; cursor < last; ++cursor) {
        if (!await_batch(exchange_.buffers[peer], cursor)) throw Stopped();  // it was interrupted
        exchange_.archives[peer].read(index_, cursor, incoming_);
        receive(peer, news);
    }
}

void Port::receive(std::uint32_t peer, News& news) {
    news.add(incoming_.news);
    if (diet_ == Diet::none) return;
    const ShortLog& log = std::as_const(exchange_.buffers[peer]).shorts();
    for (std::uint32_t& next = cursors_[peer].shorts; next < incoming_.shorts; ++next)
        if (const Lits lemma = log[next]; duplicate_filter_.admits(lemma))
            inbox_.add(lemma, size32(lemma));
    incoming_.lemmas.for_each([&](Lits lemma, Lbd lbd) {
        if (diet_ == Diet::good) return take(lemma, lbd, lbd <= good_lbd);
        take(lemma, rank_of(lemma, lbd), import_filter_.admits(lemma.size(), rank_of(lemma, lbd)));
    });
}

/// A delivery has the best lemmas first, so it needs no filter: it is taken up to the budget.
void Port::collect_deliveries(Gateway& gateway, std::uint64_t period, News& news) {
    if (gateway.is_shut()) return news.add({.over = true});
    const std::uint64_t due = gateway.due(period);
    if (deliveries_taken_ == due) return;
    const std::uint64_t conflicts =
        counters_.conflicts - std::exchange(conflicts_at_delivery_, counters_.conflicts);
    // Peers on this machine bring lemmas too.
    const std::uint64_t budget = exchange_.import_budget * conflicts /
                                 (exchange_.workers > 1 ? 2 : 1) / (due - deliveries_taken_);
    const Lbd always_taken = diet_ == Diet::good ? good_lbd : LbdFilter::lowest_limit;
    for (; deliveries_taken_ < due; ++deliveries_taken_) {
        const std::shared_ptr<const Batch> batch = gateway.delivery(deliveries_taken_);
        news.add(batch->news);
        if (index_ < exchange_.workers)
            letters_in_.insert(letters_in_.end(), batch->letters.begin(), batch->letters.end());
        std::uint64_t literals = 0;
        batch->lemmas.for_each([&](Lits lemma, Lbd lbd) {
            literals += lemma.size();
            if (lemma.size() > 2) take(lemma, lbd, lbd <= always_taken || literals <= budget);
            else if (duplicate_filter_.admits(lemma)) inbox_.add(lemma, lbd);
        });
    }
}

void Port::take(Lits lemma, Lbd lbd, bool affordable) {
    if (!affordable || inbox_.words.size() >= inbox_words || !duplicate_filter_.admits(lemma))
        return;
    inbox_.add(lemma, lbd);
    on_taken_(lemma);
}

}  // namespace tutti
