#include "platform/task_arena.hpp"

#include <dlfcn.h>
#include <oneapi/tbb/flow_graph.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>
#include <oneapi/tbb/version.h>
#include <unistd.h>

#include <atomic>
#include <exception>
#include <vector>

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
    template <typename Body>
    void run_in(tbb::task_arena& arena, const Body& body) {
        note_handover(this);
        arena.execute(body);
        note_handover(this);
        if (error_) std::rethrow_exception(error_);
    }

    /// Does nothing once a step has thrown.
    template <typename Body>
    void step(const Body& body) {
        note_handover(this);
        try {
            if (!failed_.load(std::memory_order_relaxed)) body();
        } catch (...) {
            if (!failed_.exchange(true)) error_ = std::current_exception();
        }
        note_handover(this);
    }

private:
    std::atomic<bool> failed_{false};  // publishes nothing: the error is read after the end
    std::exception_ptr error_;
};

}  // namespace

/// Threads that wait at it run the arena's tasks meanwhile. It is a group with one task, which is
/// never run but dropped.
class TaskGate {
public:
    void close() {
        bar_ = group_.defer([] {});
    }
    void open() { const tbb::task_handle dropped = std::move(bar_); }
    void wait() { group_.wait(); }

private:
    tbb::task_group group_;
    tbb::task_handle bar_;
};

struct TaskArena::Scheduler {
    struct Count {
        Count() { ++arenas_in_use; }
        Count(const Count&) = delete;
        Count& operator=(const Count&) = delete;
        ~Count() { --arenas_in_use; }
    };

    explicit Scheduler(std::uint32_t threads) : arena(static_cast<int>(threads), threads) {
        arena.execute([this] { dismissal.close(); });
    }

    Count count;
    tbb::task_arena arena;
    TaskGate dismissal;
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
    algorithm.run_in(scheduler_->arena, [&] {
        tbb::parallel_for(std::size_t{0}, count, body, tbb::simple_partitioner());
    });
}

/// `parallel_pipeline` would pass the first stage from thread to thread, and a decompressor would
/// lose its cache with every item.
void TaskArena::run(const Pipeline& pipeline) {
    if (!scheduler_) {
        while (pipeline.produce(0)) {
            pipeline.transform(0);
            pipeline.consume(0);
        }
        return;
    }
    Algorithm algorithm;
    algorithm.run_in(scheduler_->arena, [&] {
        namespace flow = tbb::flow;
        const std::size_t places = pipeline.places;
        std::vector<TaskGate> vacancies(places);
        flow::graph graph;
        flow::function_node<std::size_t, std::size_t> transform(
            graph, flow::unlimited, [&](std::size_t item) {
                algorithm.step([&] { pipeline.transform(item % places); });
                return item;
            });
        flow::sequencer_node<std::size_t> order(graph, [](std::size_t item) { return item; });
        flow::function_node<std::size_t> consume(graph, flow::serial, [&](std::size_t item) {
            algorithm.step([&] { pipeline.consume(item % places); });
            vacancies[item % places].open();
        });
        flow::make_edge(transform, order);
        flow::make_edge(order, consume);

        for (std::size_t item = 0;; ++item) {
            vacancies[item % places].wait();
            bool produced = false;
            algorithm.step([&] { produced = pipeline.produce(item % places); });
            if (!produced) break;
            vacancies[item % places].close();
            transform.try_put(item);
        }
        graph.wait_for_all();
    });
}

void TaskArena::serve() noexcept {
    if (!scheduler_) return;
    try {
        scheduler_->arena.execute([this] { scheduler_->dismissal.wait(); });
    } catch (const std::exception&) {  // the others do its share
    }
}

void TaskArena::dismiss() {
    if (scheduler_) scheduler_->dismissal.open();
}

}  // namespace tutti
