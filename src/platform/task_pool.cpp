#include "platform/task_pool.hpp"

#if defined(TUTTI_PLAIN_THREADS)
#include <atomic>
#include <future>
#include <vector>
#else
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#endif

namespace tutti {

#if defined(TUTTI_PLAIN_THREADS)

/// Stands in for oneTBB under ThreadSanitizer, which cannot see inside an uninstrumented library.
struct TaskPool::Backend {
    std::uint32_t slots;

    explicit Backend(std::uint32_t count) : slots(count) {}

    void run(std::size_t count, const Task& task) const {
        std::atomic<std::size_t> next{0};  // hands out indices; the futures publish the results
        const auto drain = [&](std::uint32_t slot) {
            for (std::size_t index = 0; (index = next++) < count;) task(index, slot);
        };
        std::vector<std::future<void>> helpers;
        for (std::uint32_t slot = 1; slot < slots; ++slot)
            helpers.push_back(std::async(std::launch::async, drain, slot));
        drain(0);
        for (std::future<void>& helper : helpers) helper.get();
    }
};

#else

struct TaskPool::Backend {
    tbb::task_arena arena;

    explicit Backend(std::uint32_t slots) : arena(static_cast<int>(slots)) {}

    void run(std::size_t count, const Task& task) {
        arena.execute([&] {
            tbb::parallel_for(
                std::size_t{0}, count,
                [&](std::size_t index) {
                    task(index,
                         static_cast<std::uint32_t>(tbb::this_task_arena::current_thread_index()));
                },
                tbb::simple_partitioner());
        });
    }
};

#endif

TaskPool::TaskPool(std::uint32_t slots) : slots_(slots) {}
TaskPool::~TaskPool() = default;

void TaskPool::run(std::size_t count, const Task& task) {
    if (slots_ == 1 || count <= 1) {
        for (std::size_t index = 0; index < count; ++index) task(index, 0);
        return;
    }
    if (!backend_) backend_ = std::make_unique<Backend>(slots_);
    backend_->run(count, task);
}

}  // namespace tutti
