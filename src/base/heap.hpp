#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <utility>

#include "base/maps.hpp"

namespace tutti {

/// A score for every variable, and a max-heap over some of them. The heap repeats each score
/// beside its variable, so that sifting reads consecutive memory only. A node has four children,
/// which halves the way up that every bump takes.
class ScoreHeap {
public:
    /// Adds variables to the heap, each with the score `first_score(var)`.
    template <typename Score>
    void grow(std::uint32_t variables, const Score& first_score) {
        const std::uint32_t known = slots_.variables();
        slots_.grow(variables, Slot{0, absent});
        for (const Var var : KeyRange<Var>(known, variables)) slots_[var].score = first_score(var);
        insert_from(known);
    }
    void grow(std::uint32_t variables) {
        grow(variables, [](Var /*var*/) { return 0.0; });
    }

    /// Keeps the scores, and puts every variable into the heap.
    void renumber(const Origins& origins) {
        tutti::renumber(slots_, origins, Slot{0, absent});
        entries_ = decltype(entries_)();
        for (Slot& slot : slots_) slot.position = absent;
        insert_from(0);
    }

    [[nodiscard]] std::uint32_t variables() const { return slots_.variables(); }
    [[nodiscard]] bool empty() const { return entries_.empty(); }
    [[nodiscard]] bool contains(Var var) const { return slots_[var].position != absent; }
    [[nodiscard]] double score(Var var) const { return slots_[var].score; }
    [[nodiscard]] Var top() const { return entries_.front().var; }

    void insert(Var var) {
        if (contains(var)) return;
        entries_.emplace_back();
        sift_up(size32(entries_) - 1, {score(var), var});
    }

    void pop() {
        slots_[top()].position = absent;
        const Entry last = entries_.back();
        entries_.pop_back();
        if (!empty()) sift_down(0, last);
    }

    void set_score(Var var, double value) {
        Slot& slot = slots_[var];
        const bool rises = value > slot.score;
        slot.score = value;
        if (slot.position == absent) return;
        if (rises) sift_up(slot.position, {value, var});
        else sift_down(slot.position, {value, var});
    }

    /// Multiplies every score by a positive factor, which keeps their order.
    void scale(double factor) {
        for (Slot& slot : slots_) slot.score *= factor;
        for (Entry& entry : entries_) entry.score *= factor;
    }

    /// The number of levels sifted through since the last call.
    std::uint64_t take_steps() { return std::exchange(steps_, 0); }

private:
    static constexpr std::uint32_t absent = UINT32_MAX;

#pragma pack(push, 4)  // padding would be a quarter of these
    struct Slot {
        double score;
        std::uint32_t position;
    };
    struct Entry {
        double score;
        Var var;
    };
#pragma pack(pop)

    /// Later variables mostly have the higher scores, and then nothing has to be sifted.
    void insert_from(std::uint32_t first) {
        if (first == 0) entries_.reserve(variables());
        for (std::uint32_t index = variables(); index-- > first;) insert(Var(index));
    }

    void put(std::uint32_t position, Entry entry) {
        entries_[position] = entry;
        slots_[entry.var].position = position;
        ++steps_;
    }

    void sift_up(std::uint32_t position, Entry entry) {
        while (position > 0) {
            const std::uint32_t parent = (position - 1) / 4;
            if (entries_[parent].score >= entry.score) break;
            put(position, entries_[parent]);
            position = parent;
        }
        put(position, entry);
    }

    void sift_down(std::uint32_t position, Entry entry) {
        const std::size_t last = entries_.size() - 1;
        const auto better = [&](std::size_t a, std::size_t b) {
            a = std::min(a, last);
            b = std::min(b, last);
            return a + (b - a) * static_cast<std::size_t>(entries_[b].score > entries_[a].score);
        };
        while (4 * std::size_t{position} < last) {
            const std::size_t first = 4 * std::size_t{position} + 1;
            const std::size_t child =
                better(better(first, first + 1), better(first + 2, first + 3));
            if (entries_[child].score <= entry.score) break;
            put(position, entries_[child]);
            position = static_cast<std::uint32_t>(child);
        }
        put(position, entry);
    }

    VarMap<Slot> slots_;
    BigVector<Entry> entries_;
    std::uint64_t steps_ = 0;
};

}  // namespace tutti
