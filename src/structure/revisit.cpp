// Units, equivalences and strengthened clauses can uncover structure that the input hid: a parity
// system or a pigeonhole problem behind a selector, say.

#include "structure/structure.hpp"

namespace tutti {

void revisit_structure(Workspace& workspace, Ticks budget) {
    // Both begin with arrays and scans that follow the formula's size.
    if (cost::clause_read * (workspace.variables() + workspace.clauses.size()) > budget) return;
    const Options& options = workspace.context.options;
    // Clauses that the first round added may have been factored since, and must not come back.
    if (options.counting) reason_by_counting(workspace, false, budget / 4);
    // Without a projection, the rows that the first round gave the search stay as they are.
    if (options.parity && !workspace.refuted()) reason_about_parity(workspace, false, budget);
}

}  // namespace tutti
