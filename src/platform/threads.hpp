#pragma once

#include <unistd.h>

#include <cstddef>
#include <new>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

namespace tutti {

/// The first thread of the process. Python, for one, runs signal handlers on no other.
inline bool on_main_thread() { return gettid() == getpid(); }

/// Threads that are joined when this goes, so that none outlives its owner.
class Threads {
public:
    Threads() = default;
    Threads(const Threads&) = delete;
    Threads& operator=(const Threads&) = delete;
    ~Threads() {
        for (std::thread& thread : threads_) thread.join();
    }

    /// Returns false if the system has no more threads to give.
    template <typename Body>
    bool start(Body body) {
        try {
            threads_.emplace_back(std::move(body));
        } catch (const std::system_error&) {
            return false;
        } catch (const std::bad_alloc&) {
            return false;
        }
        return true;
    }

    [[nodiscard]] std::size_t size() const { return threads_.size(); }

private:
    std::vector<std::thread> threads_;
};

}  // namespace tutti
