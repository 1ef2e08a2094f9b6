#include "structure/circuit/circuit.hpp"

#include "structure/circuit/closure.hpp"
#include "structure/circuit/synthesis.hpp"

namespace tutti::circuit {

Circuit::Circuit(const Residue& formula, std::span<const Var> inputs, const Charge& charge)
    : clauses_(formula.clauses()),
      graph_(size32(inputs)),
      signals_(formula.variables(), Signal::none()) {
    // A clause forces the output where all its other literals are false.
    const auto cubes_of = [&](const std::vector<ClauseIndex>& clauses, Var output) {
        std::vector<Cube> cubes;
        for (const ClauseIndex index : clauses) {
            Cube& cube = cubes.emplace_back();
            for (const Lit lit : clauses_[index])
                if (lit.var() != output) cube.push_back(signal(~lit));
        }
        return cubes;
    };
    Closure closure(formula, [&](const Closure::Definition& definition) {
        const Var var = definition.output.var();
        Ticks ticks = 0;
        signals_[var] = synthesise(graph_, cubes_of(definition.forcing, var),
                                   cubes_of(definition.opposing, var), ticks) ^
                        definition.output.negative();
        charge(ticks);
    });
    for (std::uint32_t index = 0; index < inputs.size(); ++index) {
        if (closure.known(inputs[index])) continue;
        signals_[inputs[index]] = GateGraph::input(index);
        closure.add_input(inputs[index]);
    }
    complete_ = closure.complete();
    charge(closure.ticks());
}

Circuit::Word Circuit::satisfying(ClauseIndex clause, const VarMap<Word>& words) const {
    Word word = 0;
    for (const Lit lit : clauses_[clause]) word |= GateGraph::value(words, signal(lit));
    return word;
}

Circuit::Word Circuit::satisfying_all(const VarMap<Word>& words, Ticks& ticks) const {
    Word word = ~Word{0};
    for (ClauseIndex clause = 0; clause < clauses_.size() && word != 0; ++clause) {
        word &= satisfying(clause, words);
        ticks += clauses_[clause].size();
    }
    return word;
}

VarMap<Flag> Circuit::assignment(const VarMap<Word>& words, int bit) const {
    VarMap<Flag> values(signals_.variables());
    for (const Var var : all_vars(values.variables()))
        values[var] = (GateGraph::value(words, signals_[var]) >> bit & 1) != 0;
    return values;
}

}  // namespace tutti::circuit
