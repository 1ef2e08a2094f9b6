#include "search/watch_lists.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

namespace tutti {
namespace {

std::uint32_t checked(std::size_t pool_size) {
    if (pool_size > UINT32_MAX) throw std::bad_alloc();
    return static_cast<std::uint32_t>(pool_size);
}

}  // namespace

void WatchLists::grow(std::uint32_t variables) {
    const std::size_t known = lists_.size();
    lists_.resize(2 * std::size_t{variables} + 1);
    for (const Lit lit : KeyRange<Lit>(known, lists_.size()))
        lists_[lit.index()] = {0, 0, 0, shorts_->start(lit)};
}

/// It works in place, since all workers may come to it at once. The lists that have not moved since
/// the last time are in literal order. They slide together, and all then spread out from the back.
void WatchLists::compact(bool keep_capacity) {
    std::size_t total = 0;
    std::uint32_t packed = 0;
    for (List& list : lists_) {
        const std::uint32_t needed = keep_capacity ? list.capacity : list.size;
        list.capacity = needed + (needed + 2) / 4;
        total += list.capacity;
        if (list.start < compacted_size_) move(list, std::exchange(packed, packed + list.size));
    }

    // Those that have moved must be out of the way.
    const std::uint32_t shift = checked(std::max(total, compacted_size_) - compacted_size_);
    if (total > pool_.capacity()) pool_.reserve(2 * total);  // untouched pages cost nothing
    pool_.resize(checked(pool_.size() + shift));
    Watch* const end = pool_.data() + pool_.size();
    if (shift > 0) std::copy_backward(pool_.data() + compacted_size_, end - shift, end);

    std::uint32_t start = checked(total);
    for (auto list = lists_.rbegin(); list != lists_.rend(); ++list) {
        if (list->start >= compacted_size_) list->start += shift;
        move(*list, start -= list->capacity);
    }
    pool_.resize(compacted_size_ = total);
    if (total > small_pool) release_spare(pool_);
}

void WatchLists::move(List& list, std::uint32_t start) {
    if (list.size > 0) std::memmove(&pool_[start], &pool_[list.start], list.size * sizeof(Watch));
    list.start = start;
}

void WatchLists::enlarge(List& list) {
    const std::size_t start = pool_.size();
    const std::size_t capacity = std::max<std::size_t>(2 * std::size_t{list.capacity}, 2);
    pool_.resize(checked(start + capacity));
    move(list, static_cast<std::uint32_t>(start));
    list.capacity = static_cast<std::uint32_t>(capacity);
}

void WatchLists::remove(Lit lit, ClauseRef ref) {
    filter(lit, [ref](const Watch& watch) { return watch.ref != ref; });
}

}  // namespace tutti
