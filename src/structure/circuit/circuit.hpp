#pragma once

#include <span>
#include <vector>

#include "structure/circuit/gate_graph.hpp"
#include "structure/circuit/residue.hpp"

namespace tutti::circuit {

/// A formula as gates that compute its variables from inputs. The formula has a model exactly if
/// the computed values are one under some assignment of the inputs.
class Circuit {
public:
    using Word = GateGraph::Word;

    Circuit(const Residue& formula, std::span<const Var> inputs, const Charge& charge);

    /// Whether the inputs did determine every variable. Otherwise the circuit is of no use.
    [[nodiscard]] bool complete() const { return complete_; }
    [[nodiscard]] const GateGraph& graph() const { return graph_; }
    [[nodiscard]] const WalkClauses& clauses() const { return clauses_; }
    [[nodiscard]] Signal signal(Lit lit) const { return signals_[lit.var()] ^ lit.negative(); }

    /// These read the words of a simulation of the graph.
    [[nodiscard]] Word satisfying(ClauseIndex clause, const VarMap<Word>& words) const;
    [[nodiscard]] Word satisfying_all(const VarMap<Word>& words, Ticks& ticks) const;
    [[nodiscard]] VarMap<Flag> assignment(const VarMap<Word>& words, int bit) const;

    [[nodiscard]] Ticks simulation_cost() const { return 2 * Ticks{graph_.size()}; }

private:
    const WalkClauses& clauses_;
    GateGraph graph_;
    VarMap<Signal> signals_;
    bool complete_;
};

}  // namespace tutti::circuit
