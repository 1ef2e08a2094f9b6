// Finds cardinality constraints in the clauses that encoders write for them: PySAT, CPMpy and Tutti
// itself. They all number a counter's own variables above its inputs, and have each say that
// something is reached. That tells which clauses form one counter, and which way they point. A
// wrong guess only loses a constraint, since `CounterCircuit` proves each bound.

#include <algorithm>
#include <map>

#include "base/disjoint_sets.hpp"
#include "structure/counting/counter_circuit.hpp"
#include "structure/counting/pigeons.hpp"

namespace tutti {
namespace {

constexpr std::size_t longest_rule = 3;

/// The literal whose variable the encoder made last. Those without a number are the newest.
Lit newest_in(Lits clause, std::span<const std::uint32_t> numbers) {
    return std::ranges::max(clause, {}, [&](Lit lit) {
        const std::uint32_t index = lit.var().index();
        const std::uint32_t number = index < numbers.size() ? numbers[index] : 0;
        return std::pair(number == 0 ? UINT32_MAX : number, index);
    });
}

/// A gate is defined in both directions, so two of its clauses differ in the signs of two
/// variables. No clause of a counter has such a twin.
bool is_mostly_gates(Workspace& workspace, std::span<const std::uint32_t> numbers) {
    constexpr std::uint32_t samples = 64;
    constexpr std::uint32_t longest_list = 200;
    const ClauseStore& clauses = workspace.clauses;
    std::uint32_t rules = 0;
    for (std::size_t sample = 0; sample < samples; ++sample) {
        const ClauseRef ref = clauses.refs()[sample * clauses.refs().size() / samples];
        if (!clauses.alive(ref) || clauses[ref].size() > longest_rule) continue;
        const Lits clause = clauses[ref];
        const Lit top = newest_in(clause, numbers);
        bool has_twin = false;
        std::uint32_t read = 0;
        for (const Occurrence other : clauses.of(~top)) {
            if (has_twin || ++read > longest_list) break;
            has_twin = std::ranges::any_of(clauses[other.ref], [&](Lit lit) {
                return lit != ~top && std::ranges::find(clause, ~lit) != clause.end();
            });
        }
        workspace.charge(cost::clause_read * read);
        rules += has_twin ? 0U : 1U;
    }
    return rules < samples / 4;
}

class CounterFinder {
public:
    CounterFinder(Workspace& workspace, std::span<const std::uint32_t> numbers)
        : workspace_(workspace),
          numbers_(numbers),
          clauses_(workspace.clauses),
          is_own_(workspace.variables(), false),
          counters_(workspace.variables()) {
        for (const ClauseRef ref : clauses_.refs())
            if (clauses_.alive(ref) && clauses_[ref].size() <= longest_rule)
                rules_.push_back(clauses_[ref]);
    }

    std::vector<Cardinality> find(Ticks budget) && {
        mark_own_variables();
        join_counters();
        adopt_first_wires();
        std::map<std::uint32_t, std::vector<Lits>> by_counter;
        for (const Lits rule : rules_)
            if (const Var var = own_variable_in(rule); var != Var::none())
                by_counter[counters_.root_of(var.index())].push_back(rule);
        workspace_.charge(3 * cost::clause_read * rules_.size());

        std::vector<Cardinality> bounds;
        Ticks end = workspace_.deadline(budget);
        for (const auto& [root, rules] : by_counter) {
            if (workspace_.now() + ticks_per_rule * rules.size() > end) continue;
            const std::size_t before = bounds.size();
            read(rules, end + earned_per_rule * rules.size(), bounds);
            if (bounds.size() > before) end += earned_per_rule * rules.size();
        }
        return bounds;
    }

private:
    static constexpr Ticks ticks_per_rule = 60;
    static constexpr Ticks earned_per_rule = 300;

    void mark_own_variables() {
        for (const Lits rule : rules_)
            if (std::ranges::any_of(rule, &Lit::negative) &&
                !std::ranges::all_of(rule, &Lit::negative))
                is_own_[newest_in(rule, numbers_).var()] = true;
        for (const ClauseRef ref : clauses_.refs())
            if (clauses_.alive(ref) && clauses_[ref].size() > longest_rule)
                for (const Lit lit : clauses_[ref]) is_own_[lit.var()] = false;
    }

    [[nodiscard]] Var own_variable_in(Lits rule) const {
        const auto own = std::ranges::find_if(rule, [this](Lit lit) { return is_own_[lit.var()]; });
        return own == rule.end() ? Var::none() : own->var();
    }

    void join_counters() {
        for (const Lits rule : rules_)
            for (const Lit lit : rule)
                if (is_own_[lit.var()])
                    counters_.join(lit.var().index(), own_variable_in(rule).index());
    }

    /// The first wires over negated inputs stand in clauses without a negative literal, as an input
    /// may. But they lead into just one counter.
    void adopt_first_wires() {
        for (const Lits rule : rules_) {
            const Lit top = newest_in(rule, numbers_);
            if (is_own_[top.var()] || std::ranges::any_of(rule, &Lit::negative)) continue;
            const std::uint32_t counter = sole_counter_of(top.var());
            if (counter == nobody) continue;
            is_own_[top.var()] = true;
            counters_.join(top.var().index(), counter);
        }
    }

    std::uint32_t sole_counter_of(Var var) {
        constexpr std::uint32_t most_clauses = 32;
        if (clauses_.count(var) > most_clauses) return nobody;
        workspace_.charge(cost::clause_read * clauses_.count(var));
        std::uint32_t counter = nobody;
        for (const Lit lit : {Lit(var), ~Lit(var)})
            for (const Occurrence occurrence : clauses_.of(lit)) {
                const Lits clause = clauses_[occurrence.ref];
                const Var other = own_variable_in(clause);
                if (clause.size() > longest_rule || (other != Var::none() && !lit.negative()))
                    return nobody;
                if (other == Var::none()) continue;
                const std::uint32_t root = counters_.root_of(other.index());
                if (counter != nobody && counter != root) return nobody;
                counter = root;
            }
        return counter;
    }

    /// A clause with a pure literal only derives an output that nothing reads.
    void read(const std::vector<Lits>& rules, Ticks end, std::vector<Cardinality>& bounds) {
        CounterCircuit circuit(workspace_);
        std::array<Lit, longest_rule> causes{};
        std::array<bool, longest_rule> is_input{};
        for (const Lits rule : rules) {
            std::size_t count = 0;
            Lit effect = Lit::none();
            for (const Lit lit : rule) {
                if (is_own_[lit.var()] && !lit.negative()) {
                    effect = lit;
                } else if (clauses_.count(~lit) > 0) {
                    is_input.at(count) = !is_own_[lit.var()];
                    causes.at(count++) = ~lit;
                }
            }
            if (count + (effect != Lit::none() ? 1 : 0) == rule.size())
                circuit.add(Lits(causes).first(count), is_input, effect);
        }
        workspace_.charge(ticks_per_rule * rules.size());
        circuit.find_bounds(end, bounds);
    }

    Workspace& workspace_;
    std::span<const std::uint32_t> numbers_;
    const ClauseStore& clauses_;
    std::vector<Lits> rules_;
    VarMap<Flag> is_own_;  // a counter's
    DisjointSets counters_;
};

}  // namespace

std::vector<Cardinality> find_counters(Workspace& workspace, std::span<const std::uint32_t> numbers,
                                       Ticks budget) {
    if (workspace.clauses.size() == 0 || is_mostly_gates(workspace, numbers)) return {};
    return CounterFinder(workspace, numbers).find(budget);
}

}  // namespace tutti
