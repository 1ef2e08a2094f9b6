#include "search/watch_lists.hpp"

#include <algorithm>
#include <utility>

namespace tutti {
namespace {

/// A small pool is compacted often, and fresh pages would stall the worker each time.
constexpr std::size_t largest_spare = std::size_t{1} << 20;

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

void WatchLists::compact(bool keep_capacity) {
    std::size_t total = 0;
    for (List& list : lists_) {
        const std::uint32_t needed = keep_capacity ? list.capacity : list.size;
        list.capacity = needed + (needed + 2) / 4;
        total += list.capacity;
    }
    BigVector<Watch> pool = std::exchange(spare_, BigVector<Watch>(pool_.get_allocator()));
    pool.clear();
    pool.reserve(2 * total);  // untouched pages cost nothing, and spare the pool a move
    pool.resize(checked(total));
    std::uint32_t start = 0;
    for (List& list : lists_) {
        std::copy_n(pool_.data() + list.start, list.size, pool.data() + start);
        list.start = start;
        start += list.capacity;
    }
    std::swap(pool_, pool);
    if (pool.size() <= largest_spare) spare_ = std::move(pool);
    compacted_size_ = total;
}

void WatchLists::enlarge(List& list) {
    const std::size_t start = pool_.size();
    const std::size_t capacity = std::max<std::size_t>(2 * std::size_t{list.capacity}, 2);
    pool_.resize(checked(start + capacity));
    std::copy_n(pool_.data() + list.start, list.size, pool_.data() + start);
    list.start = static_cast<std::uint32_t>(start);
    list.capacity = static_cast<std::uint32_t>(capacity);
}

void WatchLists::remove(Lit lit, ClauseRef ref) {
    filter(lit, [ref](const Watch& watch) { return watch.ref != ref; });
}

}  // namespace tutti
