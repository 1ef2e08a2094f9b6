#include "share/clause_buffer.hpp"

#include <cassert>

namespace tutti {
namespace {

enum Field : std::size_t { length_field, shorts_field, generation_field, over_field, header_words };

}  // namespace

ClauseBuffer::ClauseBuffer(std::size_t slots, std::size_t capacity)
    : capacity_(capacity), slots_(slots) {}

void ClauseBuffer::reopen() {
    for (Slot& slot : slots_) slot.number.store(being_written, std::memory_order_relaxed);
    shorts_.clear();
    latest_ = 0;
    state_.store(0, std::memory_order_relaxed);
}

void ClauseBuffer::seal(std::uint64_t number, const Batch& batch) {
    const std::vector<Lit>& words = batch.lemmas.words;
    assert(words.size() <= capacity_);
    assert(number >= horizon());
    Slot& slot = slots_[number % slots_.size()];
    if (slot.words.empty())
        slot.words = std::vector<std::atomic<std::uint32_t>>(header_words + capacity_);

    const auto put = [&](std::size_t index, std::uint32_t word) {
        slot.words[index].store(word, std::memory_order_release);
    };
    slot.number.store(being_written, std::memory_order_relaxed);
    put(length_field, size32(words));
    put(shorts_field, batch.shorts);
    put(generation_field, batch.news.generation);
    put(over_field, batch.news.over ? 1 : 0);
    for (std::size_t i = 0; i < words.size(); ++i) put(header_words + i, words[i].index());
    slot.number.store(number, std::memory_order_release);
    latest_ = number;
    skip_to(number + 1);
}

void ClauseBuffer::skip_to(std::uint64_t number) {
    std::uint64_t state = state_.load();
    while (state < 2 * number && !state_.compare_exchange_weak(state, 2 * number | (state & 1))) {}
    bell_.ring();
}

void ClauseBuffer::close() {
    state_ |= 1;
    bell_.ring();
}

bool ClauseBuffer::read(std::uint64_t number, Batch& batch) const {
    const Slot& slot = slots_[number % slots_.size()];
    if (slot.number.load(std::memory_order_acquire) != number) return false;
    const auto get = [&](std::size_t index) {
        return slot.words[index].load(std::memory_order_acquire);
    };
    std::vector<Lit>& words = batch.lemmas.words;
    words.resize(get(length_field));
    batch.shorts = get(shorts_field);
    batch.news = {get(generation_field), get(over_field) != 0};
    for (std::size_t i = 0; i < words.size(); ++i)
        words[i] = Lit::from_index(get(header_words + i));
    return slot.number.load(std::memory_order_relaxed) == number;
}

}  // namespace tutti
