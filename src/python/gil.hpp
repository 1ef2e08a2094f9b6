// Giving up the GIL, and getting it back while the interpreter may be ending.

#pragma once

#include <nanobind/nanobind.h>
#include <unistd.h>

#include <type_traits>

namespace tutti::python {

/// Makes a call of Python's C interface that takes the GIL, or that may run Python code, which can
/// pass the GIL on at any step.
///
/// Before 3.14, an interpreter that is ending answers a daemon thread's wish for the GIL with
/// `pthread_exit`. That would unwind our frames without the GIL, and abort at the first that may
/// not throw. So the thread sleeps here until the process ends, as it does from 3.14 on.
template <typename Call>
std::invoke_result_t<Call> call_python(const Call& call) {
    try {
        return call();
    } catch (...) {  // C throws nothing else
        for (;;) pause();
    }
}

/// Lets other threads run Python for as long as it lives.
class WithoutGil {
public:
    WithoutGil() = default;
    WithoutGil(const WithoutGil&) = delete;
    WithoutGil& operator=(const WithoutGil&) = delete;
    ~WithoutGil() {
        call_python([this] { PyEval_RestoreThread(state_); });
    }

private:
    PyThreadState* state_ = PyEval_SaveThread();
};

/// The same as `call_python` for a call that returns a new reference, or null with an exception.
template <typename Call>
nanobind::object object_from(const Call& call) {
    nanobind::object object = nanobind::steal(call_python(call));
    if (!object.is_valid()) throw nanobind::python_error();
    return object;
}

}  // namespace tutti::python
