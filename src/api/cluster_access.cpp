#include "api/cluster_access.hpp"

#include "api/solver_state.hpp"

namespace tutti {

void ClusterAccess::join(Solver& solver, Leader& leader) { solver.state().engine.join(leader); }

}  // namespace tutti
