#include "share/clause_buffer.hpp"

#include <cassert>

namespace tutti {
namespace {

enum Field : std::size_t {
    length_field,
    units_field,
    generation_field,
    answered_field,
    header_words
};

}  // namespace

ClauseBuffer::ClauseBuffer(std::size_t slots, std::size_t capacity)
    : capacity_(capacity), slots_(slots) {}

void ClauseBuffer::seal(const Batch& batch) {
    const std::vector<Lit>& words = batch.lemmas.words;
    assert(words.size() <= capacity_);
    const std::uint64_t number = sealed();
    Slot& slot = slots_[number % slots_.size()];
    if (number < slots_.size())
        slot.words = std::vector<std::atomic<std::uint32_t>>(header_words + capacity_);

    const auto put = [&](std::size_t index, std::uint32_t word) {
        slot.words[index].store(word, std::memory_order_release);
    };
    slot.number.store(being_written, std::memory_order_relaxed);
    put(length_field, size32(words));
    put(units_field, batch.units);
    put(generation_field, batch.news.generation);
    put(answered_field, batch.news.answered ? 1 : 0);
    for (std::size_t i = 0; i < words.size(); ++i) put(header_words + i, words[i].index());
    slot.number.store(number, std::memory_order_release);
    publish(2 * (number + 1));
}

void ClauseBuffer::close() { publish(2 * sealed() + 1); }

void ClauseBuffer::publish(std::uint64_t state) {
    state_.store(state);
    if (sleepers_.load() == 0) return;
    const std::scoped_lock lock(bed_);
    alarm_.notify_all();
}

bool ClauseBuffer::await(std::uint64_t number) {
    const auto settled = [&] {
        const std::uint64_t state = state_.load();
        return (state >> 1) > number || (state & 1) != 0;
    };
    if (!settled()) {
        std::unique_lock lock(bed_);
        ++sleepers_;
        alarm_.wait(lock, settled);
        --sleepers_;
    }
    return sealed() > number;
}

bool ClauseBuffer::read(std::uint64_t number, Batch& batch) const {
    const Slot& slot = slots_[number % slots_.size()];
    if (slot.number.load(std::memory_order_acquire) != number) return false;
    const auto get = [&](std::size_t index) {
        return slot.words[index].load(std::memory_order_acquire);
    };
    std::vector<Lit>& words = batch.lemmas.words;
    words.resize(get(length_field));
    batch.units = get(units_field);
    batch.news = {get(generation_field), get(answered_field) != 0};
    for (std::size_t i = 0; i < words.size(); ++i)
        words[i] = Lit::from_index(get(header_words + i));
    return slot.number.load(std::memory_order_relaxed) == number;
}

}  // namespace tutti
