#include "simplify/round/clause_store.hpp"

#include <utility>

#include "platform/scatter.hpp"

namespace tutti {
namespace {

/// A literal of a clause, on its way to that literal's list.
struct Mention {
    Lit lit;

    [[nodiscard]] std::size_t key() const { return lit.var().index(); }
};
struct Link : Mention {
    Occurrence occurrence;
};

/// Fewer clauses are not worth waking a thread for.
constexpr std::size_t fewest_for_tasks = 1024;

}  // namespace

void ClauseStore::grow(std::uint32_t variables) {
    lists_.grow(variables, OccurrenceList{nullptr, 0, 0, 0});
    changed.grow(variables, true);
    gained.grow(variables, true);
}

/// Has `consume` visit what `produce(ref, emit)` emits for each clause, and charges for each
/// literal. It goes in waves, which bound both the items in transit and the time between charges.
template <typename Item, typename Produce, typename Consume>
void ClauseStore::scatter(std::span<const ClauseRef> refs, Ticks ticks_per_literal,
                          const Produce& produce, const Consume& consume) {
    constexpr std::size_t pieces = 128;
    constexpr std::size_t wave = 1024 * pieces;
    TaskPool serial;
    const bool spread = refs.size() >= fewest_for_tasks;
    Scatter<Item> scatter(spread ? context_.pool : serial);
    const Ticks ticks_per_clause = ticks_per_literal * 5 / 2;
    for (std::size_t start = 0; start < refs.size(); start += wave) {
        const auto part = refs.subspan(start, std::min(wave, refs.size() - start));
        const std::size_t piece = std::max<std::size_t>(256, (part.size() + pieces - 1) / pieces);
        scatter.run(
            0, (part.size() + piece - 1) / piece,
            [&](std::size_t index, const auto& emit) {
                const std::size_t last = std::min(part.size(), (index + 1) * piece);
                for (std::size_t i = index * piece; i < last; ++i) {
                    heap_.prefetch(part[std::min(i + 8, last - 1)]);
                    produce(part[i], emit);
                }
            },
            [&](std::span<const Item> items, std::uint32_t slot) {
                for (const Item& item : items) __builtin_prefetch(&lists_[item.lit], 1);
                if constexpr (std::is_same_v<Item, Link>)
                    for (const Item& item : items)
                        __builtin_prefetch(lists_[item.lit].data + lists_[item.lit].size, 1);
                for (const Item& item : items) consume(item, slot);
            });
        if (spread) context_.clock.charge_spread(ticks_per_clause * part.size());
        else context_.clock.charge(ticks_per_clause * part.size());
    }
}

void ClauseStore::apply(std::span<const Update> updates) {
    spaces_.resize(std::max<std::size_t>(spaces_.size(), context_.pool.slots()));
    const std::size_t known = refs_.size();
    place(updates);
    const std::span<const ClauseRef> added = refs().subspan(known);
    if (known == 0) return index_afresh();

    removed_.clear();
    for (const Update& update : updates)
        removed_.insert(removed_.end(), update.removed.begin(), update.removed.end());
    unlink(removed_);
    link(added, true);
}

void ClauseStore::compact() {
    spaces_.clear();
    release_scratch(size_);
    std::size_t kept = 0;
    std::size_t end = 0;
    for (const ClauseRef ref : refs_) {
        context_.clock.charge(alive(ref) ? 1 + cost::occurrence : 1);
        if (alive(ref))
            refs_[kept++] = ClauseHeap::at(std::exchange(end, heap_.place(end, heap_[ref])));
    }
    refs_.resize(kept);
    heap_.resize(end);
    release_spare(refs_);
    alive_.assign(slot_of(ClauseHeap::at(end)) + 1, true);
    release_spare(alive_);
    index_afresh();
}

void ClauseStore::place(std::span<const Update> updates) {
    struct Extent {
        std::size_t words = 0;
        std::size_t clauses = 0;
    };
    std::size_t clauses = 0;
    for (const Update& update : updates) clauses += update.added->size() + update.removed.size();
    TaskPool serial;
    TaskPool& pool = clauses < fewest_for_tasks ? serial : context_.pool;

    std::vector<Extent> starts(updates.size() + 1);
    pool.run(updates.size(), [&](std::size_t index, std::uint32_t /*slot*/) {
        Extent extent;
        for (const Lits clause : *updates[index].added)
            if (clause.size() >= 2)
                extent = {extent.words + ClauseHeap::words_for(clause.size()), extent.clauses + 1};
        starts[index + 1] = extent;
    });
    for (std::size_t i = 0; i < updates.size(); ++i) {
        size_ += starts[i + 1].clauses - updates[i].removed.size();
        starts[i + 1] = {starts[i].words + starts[i + 1].words,
                         starts[i].clauses + starts[i + 1].clauses};
    }

    const std::size_t known = refs_.size();
    if (known == 0) {  // untouched pages cost nothing, and spare the arrays a move
        heap_.reserve(3 * starts.back().words);
        refs_.reserve(3 * starts.back().clauses);
        alive_.reserve(3 * starts.back().words / ClauseHeap::words_for(2));
    }
    const std::size_t base = heap_.size();
    heap_.resize(base + starts.back().words);
    refs_.resize(known + starts.back().clauses);
    alive_.resize(slot_of(ClauseHeap::at(heap_.size())) + 1);
    const auto fill = [&](std::size_t index, std::uint32_t /*slot*/) {
        const ClauseList& added = *updates[index].added;
        std::size_t offset = base + starts[index].words;
        std::size_t position = known + starts[index].clauses;
        for (const Lits clause : added) {
            if (clause.size() < 2) continue;
            const ClauseRef ref =
                ClauseHeap::at(std::exchange(offset, heap_.place(offset, clause)));
            alive_[slot_of(ref)] = true;
            refs_[position++] = ref;
        }
        for (const ClauseRef removed : updates[index].removed) hide(removed);
        // Lists are updated at a price for each clause. A long one pays the rest here.
        const std::size_t beyond = added.literals() - std::min(added.literals(), 3 * added.size());
        return cost::occurrence * added.literals() + cost::clause_read * beyond;
    };
    if (clauses >= fewest_for_tasks) return context_.clock.run(pool, updates.size(), fill);
    for (std::size_t index = 0; index < updates.size(); ++index)
        context_.clock.charge(fill(index, 0));
}

/// Counts first, so that each list gets exactly the room that it needs.
void ClauseStore::index_afresh() {
    spaces_.resize(context_.pool.slots());
    const auto for_each_list = [&](const auto& visit) {
        context_.pool.run_pieces(2 * std::size_t{lists_.variables()}, 16384,
                                 [&](std::size_t first, std::size_t last, std::uint32_t slot) {
                                     for (const Lit lit : KeyRange<Lit>(first, last))
                                         visit(lists_[lit], spaces_[slot]);
                                 });
    };
    for_each_list([](OccurrenceList& list, OccurrenceSpace& /*space*/) { list = {}; });
    scatter<Mention>(
        refs_, cost::occurrence,
        [&](ClauseRef ref, const auto& emit) {
            for (const Lit lit : (*this)[ref]) emit(Mention{lit});
        },
        [&](Mention mention, std::uint32_t /*slot*/) { ++lists_[mention.lit].capacity; });
    for_each_list([](OccurrenceList& list, OccurrenceSpace& space) {
        list.data = space.take(list.capacity);
    });
    link(refs_, false);
}

void ClauseStore::unlink(std::span<const ClauseRef> removed) {
    scatter<Mention>(
        removed, cost::updated_literal,
        [&](ClauseRef ref, const auto& emit) {
            for (const Lit lit : (*this)[ref]) emit(Mention{lit});
        },
        [&](Mention mention, std::uint32_t /*slot*/) {
            OccurrenceList& list = lists_[mention.lit];
            changed[mention.lit.var()] = true;
            if (list.size > 2 * --list.live + 8) purge(list);
        });
}

void ClauseStore::purge(OccurrenceList& list) const {
    const auto removed = [this](Occurrence occurrence) { return !alive(occurrence.ref); };
    list.size = static_cast<std::uint32_t>(
        std::remove_if(list.data, list.data + list.size, removed) - list.data);
}

void ClauseStore::link(std::span<const ClauseRef> added, bool are_new) {
    scatter<Link>(
        added, are_new ? cost::updated_literal : 2 * cost::occurrence,
        [&](ClauseRef ref, const auto& emit) {
            const Lits clause = (*this)[ref];
            if (clause.size() == 2) {
                emit(Link{{clause[0]}, Occurrence::of_binary(ref, clause[1])});
                emit(Link{{clause[1]}, Occurrence::of_binary(ref, clause[0])});
                return;
            }
            const Occurrence occurrence = Occurrence::of_long(ref, clause);
            for (const Lit lit : clause) emit(Link{{lit}, occurrence});
        },
        [&](const Link& link, std::uint32_t slot) {
            OccurrenceList& list = lists_[link.lit];
            if (list.size == list.capacity && list.size - list.live > list.size / 8) purge(list);
            list.append(link.occurrence, spaces_[slot]);
            if (are_new) changed[link.lit.var()] = gained[link.lit.var()] = true;
        });
}

}  // namespace tutti
