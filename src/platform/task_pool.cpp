#include "platform/task_pool.hpp"

#include <span>

namespace tutti {
namespace {

/// Has threads serve an arena for as long as it lives.
class Shift {
public:
    Shift(TaskArena& arena, std::span<const std::unique_ptr<StandingThread>> helpers)
        : arena_(arena), helpers_(helpers) {
        for (const auto& helper : helpers)
            if (!helper->start([&arena] { arena.serve(); })) break;
    }
    Shift(const Shift&) = delete;
    Shift& operator=(const Shift&) = delete;
    ~Shift() {
        arena_.dismiss();
        for (const auto& helper : helpers_) helper->wait();
    }

private:
    TaskArena& arena_;
    std::span<const std::unique_ptr<StandingThread>> helpers_;
};

}  // namespace

void TaskPool::with_arena(std::size_t width, const std::function<void(TaskArena&)>& work) {
    const auto threads = static_cast<std::uint32_t>(std::min<std::size_t>(width, slots_));
    while (helpers_.size() + 1 < threads) helpers_.push_back(std::make_unique<StandingThread>());
    TaskArena arena(threads);
    const Shift shift(arena, std::span(helpers_).first(threads - 1));
    work(arena);
}

void TaskPool::run(std::size_t count, const Task& task) {
    if (runner_ && count > 1) return runner_(count, task);
    if (slots_ == 1 || count <= 1) return TaskArena(1).for_each(count, task);
    with_arena(count, [&](TaskArena& arena) { arena.for_each(count, task); });
}

void TaskPool::run(const Pipeline& pipeline) {
    with_arena(pipeline.places, [&](TaskArena& arena) { arena.run(pipeline); });
}

}  // namespace tutti
