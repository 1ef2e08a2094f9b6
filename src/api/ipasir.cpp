#include "tutti/ipasir.h"

#include <array>
#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <utility>

#include "tutti/solver.hpp"

namespace {

struct Handle {
    tutti::Solver solver;
    std::vector<int> clause;
    std::vector<int> constraint;
    std::vector<int> assumptions;
    std::array<char, 512> error{};  // so that noting an error needs no memory
    bool spoilt = false;  // something that the user gave is lost, so no answer would be right
};

/// Runs `call` on the handle, and lets no exception out. Returns 0 if there was one.
template <typename Call>
int guarded(void* solver, const Call& call) noexcept {
    if (solver == nullptr) return 0;
    Handle& handle = *static_cast<Handle*>(solver);
    const auto note = [&](std::string_view message) {
        handle.error[message.copy(handle.error.data(), handle.error.size() - 1)] = '\0';
    };
    try {
        return call(handle);
    } catch (const std::exception& error) {
        note(error.what());
    } catch (...) {
        note("a callback threw an exception");
    }
    return 0;
}

/// For a call that cannot tell its caller that it failed.
template <typename Call>
void must_succeed(void* solver, const Call& call) noexcept {
    const int succeeded = guarded(solver, [&](Handle& handle) {
        call(handle);
        return 1;
    });
    if (succeeded == 0 && solver != nullptr) static_cast<Handle*>(solver)->spoilt = true;
}

const char* required(const char* text) {
    if (text == nullptr) throw tutti::UsageError("a string is NULL");
    return text;
}

/// A program that knows only IPASIR cannot ask what is wrong, and may make hundreds of solvers.
void tell_once_of_bad_options(const char* cause) {
    static std::atomic<bool> told{false};  // publishes nothing but itself
    if (!told.exchange(true))
        static_cast<void>(std::fprintf(stderr, "tutti: TUTTI_OPTIONS: %s\n", cause));
}

std::span<const int> literals_at(const int32_t* lits, size_t count) {
    if (lits == nullptr && count > 0) throw tutti::UsageError("the literals are a null pointer");
    return {lits, count};
}

}  // namespace

const char* ipasir_signature() { return "tutti-" TUTTI_VERSION; }

void* ipasir_init() {
    Handle* handle = nullptr;
    try {
        handle = new Handle;
    } catch (const std::bad_alloc&) {
        return nullptr;
    }
    must_succeed(handle, [](Handle& fresh) {
        fresh.solver.set_option("threads", "1");
        const char* const options =
            std::getenv("TUTTI_OPTIONS");  // NOLINT(concurrency-mt-unsafe): only read
        try {
            if (options != nullptr) fresh.solver.set_options(options);
        } catch (const tutti::UsageError& error) {
            tell_once_of_bad_options(error.what());
            throw;
        }
    });
    return handle;
}

void ipasir_release(void* solver) { delete static_cast<Handle*>(solver); }

void ipasir_add(void* solver, int32_t lit_or_zero) {
    must_succeed(solver, [=](Handle& handle) {
        if (lit_or_zero != 0) return handle.clause.push_back(lit_or_zero);
        handle.solver.add_clause(handle.clause);
        handle.clause.clear();
    });
}

void ipasir_assume(void* solver, int32_t lit) {
    must_succeed(solver, [=](Handle& handle) { handle.assumptions.push_back(lit); });
}

int ipasir_solve(void* solver) {
    return guarded(solver, [](Handle& handle) {
        const std::vector<int> assumptions = std::exchange(handle.assumptions, {});
        if (handle.spoilt) return 0;
        if (!handle.clause.empty()) throw tutti::UsageError("the last clause lacks its closing 0");
        if (!handle.constraint.empty())
            throw tutti::UsageError("the constraint lacks its closing 0");
        return static_cast<int>(handle.solver.solve(assumptions));
    });
}

int32_t ipasir_val(void* solver, int32_t lit) {
    return guarded(solver, [=](Handle& handle) { return handle.solver.value(lit) ? lit : -lit; });
}

int ipasir_failed(void* solver, int32_t lit) {
    return guarded(solver, [=](Handle& handle) { return handle.solver.failed(lit) ? 1 : 0; });
}

void ipasir_set_terminate(void* solver, void* data, int (*terminate)(void*)) {
    must_succeed(solver, [=](Handle& handle) {
        if (terminate == nullptr) handle.solver.on_poll(nullptr);
        else handle.solver.on_poll([=] { return terminate(data) != 0; });
    });
}

void ipasir_set_learn(void* solver, void* data, int max_length, void (*learn)(void*, int32_t*)) {
    must_succeed(solver, [=](Handle& handle) {
        if (learn == nullptr || max_length < 0) return handle.solver.on_learnt(0, nullptr);
        handle.solver.on_learnt(
            static_cast<std::size_t>(max_length),
            [=, ended = std::vector<int32_t>()](std::span<const int> clause) mutable {
                ended.assign(clause.begin(), clause.end());
                ended.push_back(0);
                learn(data, ended.data());
            });
    });
}

int tutti_set_option(void* solver, const char* name, const char* value) {
    return guarded(solver, [=](Handle& handle) {
        handle.solver.set_option(required(name), required(value));
        return 1;
    });
}

int tutti_set_options(void* solver, const char* options) {
    return guarded(solver, [=](Handle& handle) {
        handle.solver.set_options(required(options));
        return 1;
    });
}

void tutti_constrain(void* solver, int32_t lit_or_zero) {
    must_succeed(solver, [=](Handle& handle) {
        if (lit_or_zero != 0) return handle.constraint.push_back(lit_or_zero);
        handle.solver.constrain(handle.constraint);
        handle.constraint.clear();
    });
}

int tutti_constraint_failed(void* solver) {
    return guarded(solver,
                   [](Handle& handle) { return handle.solver.constraint_failed() ? 1 : 0; });
}

int tutti_add_at_most(void* solver, const int32_t* lits, size_t count, int64_t bound) {
    return guarded(solver, [=](Handle& handle) {
        handle.solver.add_at_most(literals_at(lits, count), bound);
        return 1;
    });
}

int tutti_add_at_least(void* solver, const int32_t* lits, size_t count, int64_t bound) {
    return guarded(solver, [=](Handle& handle) {
        handle.solver.add_at_least(literals_at(lits, count), bound);
        return 1;
    });
}

int tutti_freeze(void* solver, int32_t variable) {
    return guarded(solver, [=](Handle& handle) {
        handle.solver.freeze(variable);
        return 1;
    });
}

int tutti_melt(void* solver, int32_t variable) {
    return guarded(solver, [=](Handle& handle) {
        handle.solver.melt(variable);
        return 1;
    });
}

int tutti_simplify(void* solver) {
    return guarded(solver, [](Handle& handle) {
        return handle.spoilt ? 0 : static_cast<int>(handle.solver.simplify());
    });
}

int32_t tutti_fixed(void* solver, int32_t lit) {
    return guarded(solver, [=](Handle& handle) { return handle.solver.fixed(lit); });
}

int tutti_for_each_clause(void* solver, void* data, void (*visit)(void*, const int32_t*)) {
    return guarded(solver, [=](Handle& handle) {
        if (visit == nullptr) throw tutti::UsageError("the visitor is NULL");
        if (handle.spoilt) return 0;
        std::vector<int32_t> ended;
        handle.solver.for_each_clause([&](std::span<const int> clause) {
            ended.assign(clause.begin(), clause.end());
            ended.push_back(0);
            visit(data, ended.data());
        });
        return 1;
    });
}

int tutti_save(void* solver, const char* path) {
    return guarded(solver, [=](Handle& handle) {
        if (handle.spoilt) return 0;
        handle.solver.save(required(path));
        return 1;
    });
}

int tutti_load(void* solver, const char* path) {
    return guarded(solver, [=](Handle& handle) {
        handle.solver.load(required(path));
        return 1;
    });
}

const char* tutti_last_error(void* solver) {
    const auto* const handle = static_cast<const Handle*>(solver);
    return handle != nullptr && handle->error[0] != '\0' ? handle->error.data() : nullptr;
}
