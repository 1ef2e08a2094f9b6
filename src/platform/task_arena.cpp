#include "platform/task_arena.hpp"

#include <dlfcn.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>
#include <oneapi/tbb/version.h>
#include <unistd.h>

#include <atomic>
#include <exception>

#if defined(TUTTI_THREAD_SANITIZER)
#include <sanitizer/tsan_interface.h>
#endif

namespace tutti {
namespace {

/// ThreadSanitizer cannot see how oneTBB hands work from thread to thread. So it does not watch
/// this file, and is told here that all that came before a point precedes all that comes after.
void note_handover([[maybe_unused]] void* algorithm) {
#if defined(TUTTI_THREAD_SANITIZER)
    __tsan_release(algorithm);
    __tsan_acquire(algorithm);
#endif
}

/// A thread that has used oneTBB calls it again as it ends, which may be after Tutti is unloaded.
void keep_onetbb_loaded() {
    Dl_info library{};
    if (dladdr(TBB_runtime_version(), &library) != 0)
        dlopen(library.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
}

// The arenas that exist, and the process that they are in. Both publish nothing but themselves.
std::atomic<std::uint32_t> arenas_in_use{0};
std::atomic<pid_t> process_of_arenas{0};

/// A process that was forked off while an arena existed has oneTBB's locks and wait lists without
/// the threads in them, and must do without it.
bool may_use_onetbb() {
    const pid_t process = getpid();
    if (arenas_in_use == 0 && process_of_arenas.exchange(process) == 0) keep_onetbb_loaded();
    return process_of_arenas == process;
}

/// One run of a parallel algorithm. It carries the first exception past oneTBB, which may have been
/// built for another C++ runtime.
class Algorithm {
public:
    /// `start` is given the context to run it in.
    template <typename Start>
    void run_in(tbb::task_arena& arena, const Start& start) {
        note_handover(this);
        arena.execute([&] { start(context_); });
        note_handover(this);
        if (error_) std::rethrow_exception(error_);
    }

    template <typename Body>
    void step(const Body& body) {
        note_handover(this);
        try {
            body();
        } catch (...) {
            if (context_.cancel_group_execution()) error_ = std::current_exception();
        }
        note_handover(this);
    }

private:
    tbb::task_group_context context_{tbb::task_group_context::isolated};
    std::exception_ptr error_;  // written by the one step that cancels the others
};

}  // namespace

struct TaskArena::Scheduler {
    struct Count {
        Count() { ++arenas_in_use; }
        Count(const Count&) = delete;
        Count& operator=(const Count&) = delete;
        ~Count() { --arenas_in_use; }
    };

    explicit Scheduler(std::uint32_t threads) : arena(static_cast<int>(threads), threads) {
        arena.execute([this] { latch = shift.defer([] {}); });
    }

    Count count;
    tbb::task_arena arena;
    // A thread that waits for a group runs the arena's tasks meanwhile. This group's one task is
    // never run, so they wait until it is dropped.
    tbb::task_group shift;
    tbb::task_handle latch;
};

TaskArena::TaskArena(std::uint32_t threads) {
    if (threads > 1 && may_use_onetbb()) scheduler_ = std::make_unique<Scheduler>(threads);
}

TaskArena::~TaskArena() = default;

void TaskArena::for_each(std::size_t count, const Task& task) {
    if (!scheduler_) {
        for (std::size_t index = 0; index < count; ++index) task(index, 0);
        return;
    }
    Algorithm algorithm;
    const auto body = [&](std::size_t index) {
        const auto slot = static_cast<std::uint32_t>(tbb::this_task_arena::current_thread_index());
        algorithm.step([&] { task(index, slot); });
    };
    algorithm.run_in(scheduler_->arena, [&](tbb::task_group_context& context) {
        tbb::parallel_for(std::size_t{0}, count, body, tbb::simple_partitioner(), context);
    });
}

void TaskArena::run(const Pipeline& pipeline) {
    if (!scheduler_) {
        while (pipeline.produce(0)) {
            pipeline.transform(0);
            pipeline.consume(0);
        }
        return;
    }
    Algorithm algorithm;
    std::size_t produced = 0;
    const auto produce = [&](tbb::flow_control& flow) {
        const std::size_t place = produced++ % pipeline.places;
        bool more = false;
        algorithm.step([&] { more = pipeline.produce(place); });
        if (!more) flow.stop();
        return place;
    };
    const auto transform = [&](std::size_t place) {
        algorithm.step([&] { pipeline.transform(place); });
        return place;
    };
    const auto consume = [&](std::size_t place) {
        algorithm.step([&] { pipeline.consume(place); });
    };
    using Mode = tbb::filter_mode;
    algorithm.run_in(scheduler_->arena, [&](tbb::task_group_context& context) {
        tbb::parallel_pipeline(
            pipeline.places,
            tbb::make_filter<void, std::size_t>(Mode::serial_in_order, produce) &
                tbb::make_filter<std::size_t, std::size_t>(Mode::parallel, transform) &
                tbb::make_filter<std::size_t, void>(Mode::serial_in_order, consume),
            context);
    });
}

void TaskArena::serve() noexcept {
    if (!scheduler_) return;
    try {
        scheduler_->arena.execute([this] { scheduler_->shift.wait(); });
    } catch (const std::bad_alloc&) {  // the others do its share
    }
}

void TaskArena::dismiss() {
    if (scheduler_) scheduler_->latch = {};
}

}  // namespace tutti
