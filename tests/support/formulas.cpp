#include "support/formulas.hpp"

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <numeric>

namespace tutti::test {
namespace {

void append_shifted(const Formula& part, int shift, Formula& formula) {
    for (Literals clause : part) {
        for (int& literal : clause) literal += literal > 0 ? shift : -shift;
        formula.push_back(std::move(clause));
    }
}

int pick(Random& random, int bound) {
    return static_cast<int>(random.below(static_cast<std::uint32_t>(bound)));
}
std::size_t index_of(int literal) { return static_cast<std::size_t>(std::abs(literal)); }

struct Circuit {
    Formula clauses;
    int variables;

    int conjunction(int a, int b) {
        const int out = ++variables;
        clauses.insert(clauses.end(), {{-out, a}, {-out, b}, {out, -a, -b}});
        return out;
    }
    int choice(int condition, int a, int b) {
        const int out = ++variables;
        clauses.insert(clauses.end(), {{-condition, -a, out},
                                       {-condition, a, -out},
                                       {condition, -b, out},
                                       {condition, b, -out}});
        return out;
    }
    int choice_from_conjunctions(int condition, int a, int b) {
        const int then = conjunction(condition, a);
        return -conjunction(-then, -conjunction(-condition, b));
    }
    int gate(int kind, int a, int b, int c, bool restructured) {
        if (kind == 0) return conjunction(a, b);
        if (kind == 1) c = -b;  // a XOR is a choice between a literal and its negation
        return restructured ? choice_from_conjunctions(a, b, c) : choice(a, b, c);
    }
};

bool extends_to_model(const std::vector<Formula>& ending_at, std::vector<int>& values,
                      std::size_t variable) {
    if (variable == values.size()) return true;
    const auto satisfied = [&](const Literals& clause) {
        return std::any_of(clause.begin(), clause.end(),
                           [&](int lit) { return values[index_of(lit)] * lit > 0; });
    };
    for (const int value : {-1, 1}) {
        values[variable] = value;
        if (std::all_of(ending_at[variable].begin(), ending_at[variable].end(), satisfied) &&
            extends_to_model(ending_at, values, variable + 1))
            return true;
    }
    return false;
}

}  // namespace

int largest_variable(const Formula& formula) {
    int largest = 0;
    for (const Literals& clause : formula)
        for (const int literal : clause) largest = std::max(largest, std::abs(literal));
    return largest;
}

int random_literal(Random& random, int variables) {
    const int variable = 1 + pick(random, variables);
    return random.coin() ? variable : -variable;
}

Formula random_formula(Random& random, int variables, int clauses, int shortest, int longest) {
    Formula formula(static_cast<std::size_t>(clauses));
    for (Literals& clause : formula)
        for (int size = shortest + pick(random, longest - shortest + 1); size > 0; --size)
            clause.push_back(random_literal(random, variables));
    return formula;
}

Formula planted_formula(Random& random, int variables, int clauses) {
    Formula formula;
    while (std::ssize(formula) < clauses) {
        const Literals clause = random_formula(random, variables, 1)[0];
        if (std::count_if(clause.begin(), clause.end(), [](int lit) { return lit > 0; }) % 3 != 0)
            formula.push_back(clause);
    }
    return shuffled(formula, random);
}

Formula at_least(const Literals& literals, int bound) {
    Formula clauses;
    const int size = std::max(static_cast<int>(literals.size()) - bound + 1, 0);
    for (std::uint32_t chosen = 0; chosen < 1U << literals.size(); ++chosen) {
        if (std::popcount(chosen) != size) continue;
        Literals& clause = clauses.emplace_back();
        for (std::size_t at = 0; at < literals.size(); ++at)
            if ((chosen >> at & 1) != 0) clause.push_back(literals[at]);
    }
    return clauses;
}

Formula pigeonhole(int pigeons, int holes) {
    Formula formula;
    const auto in = [holes](int pigeon, int hole) { return pigeon * holes + hole + 1; };
    for (int pigeon = 0; pigeon < pigeons; ++pigeon) {
        Literals somewhere;
        for (int hole = 0; hole < holes; ++hole) {
            somewhere.push_back(in(pigeon, hole));
            for (int other = 0; other < pigeon; ++other)
                formula.push_back({-in(pigeon, hole), -in(other, hole)});
        }
        formula.push_back(somewhere);
    }
    return formula;
}

Formula copies_of(const Formula& block, int copies) {
    const int width = largest_variable(block);
    Formula formula;
    for (int copy = 0; copy < copies; ++copy) append_shifted(block, copy * width, formula);
    return formula;
}

Formula beside(Formula first, const Formula& second) {
    append_shifted(second, largest_variable(first), first);
    return first;
}

Formula miter(Random& random, int inputs, int gates, bool faulty) {
    Circuit circuit{{}, inputs};
    Literals left(static_cast<std::size_t>(inputs) + 1);
    std::iota(left.begin(), left.end(), 0);
    Literals right = left;
    const int fault = faulty ? pick(random, gates) : -1;
    Literals differences;
    for (int gate = 0; gate < gates; ++gate) {
        const Literals wires = random_formula(random, inputs + gate, 1)[0];
        const int kind = pick(random, 3);
        const auto build = [&](Literals& side, bool restructured) {
            const auto wire = [&](std::size_t i) {
                return side[index_of(wires[i])] * (wires[i] > 0 ? 1 : -1);
            };
            side.push_back(circuit.gate(kind, wire(0), wire(1), wire(2), restructured));
        };
        build(left, false);
        build(right, pick(random, 3) == 0);
        if (gate == fault) right.back() = -right.back();
        if (4 * gate >= 3 * gates)
            differences.push_back(circuit.choice(left.back(), -right.back(), right.back()));
    }
    circuit.clauses.push_back(differences);
    return circuit.clauses;
}

Formula shuffled(Formula formula, Random& random) {
    Literals names(static_cast<std::size_t>(largest_variable(formula)));
    std::iota(names.begin(), names.end(), 1);
    random.shuffle(std::span(names));
    for (int& name : names) name *= random.coin() ? 1 : -1;
    for (Literals& clause : formula) {
        for (int& literal : clause) literal = names[index_of(literal) - 1] * (literal > 0 ? 1 : -1);
        random.shuffle(std::span(clause));
    }
    random.shuffle(std::span(formula));
    return formula;
}

bool brute_force(const Formula& formula) {
    std::vector<int> values(index_of(largest_variable(formula)) + 1);
    std::vector<Formula> ending_at(values.size());
    for (const Literals& clause : formula)
        ending_at[index_of(largest_variable({clause}))].push_back(clause);
    return ending_at[0].empty() && extends_to_model(ending_at, values, 1);
}

std::string to_dimacs(const Formula& formula) {
    std::string text = "p cnf " + std::to_string(largest_variable(formula)) + ' ' +
                       std::to_string(formula.size()) + '\n';
    for (const Literals& clause : formula) {
        for (const int literal : clause) text += std::to_string(literal) + ' ';
        text += "0\n";
    }
    return text;
}

}  // namespace tutti::test
