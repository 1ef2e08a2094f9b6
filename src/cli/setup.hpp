#pragma once

#include "cli/arguments.hpp"
#include "cli/console.hpp"
#include "cli/monitor.hpp"
#include "tutti/solver.hpp"

// How a run begins, whether it solves or checks.
namespace tutti::cli {

/// Gives the solver its options and its log. Returns the limits that the monitor keeps for it.
Monitor::Limits configure(Solver& solver, const Arguments& arguments, Console& console);

/// Reads the input and tells of it. Returns false if that was interrupted, or if the input had
/// queries, which went to `on_query`.
bool read_formula(Solver& solver, const Arguments& arguments, Console& console,
                  const Solver::CubeHandler& on_cubes);

}  // namespace tutti::cli
