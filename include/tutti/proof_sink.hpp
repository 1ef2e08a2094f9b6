#pragma once

#include <string_view>

#include "tutti/export.h"

namespace tutti {

/// Receives the bytes of a DRAT proof. Calls come from any of the solver's threads, one at a
/// time. An exception thrown here ends the search and leaves `Solver::solve`.
class TUTTI_API ProofSink {
public:
    ProofSink() = default;
    ProofSink(const ProofSink&) = delete;
    ProofSink& operator=(const ProofSink&) = delete;
    virtual ~ProofSink() = default;

    virtual void write(std::string_view bytes) = 0;

    /// Called before `Solver::solve` returns.
    virtual void flush() {}
};

}  // namespace tutti
