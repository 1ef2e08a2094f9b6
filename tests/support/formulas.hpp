#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/random.hpp"

namespace tutti::test {

using Literals = std::vector<int>;
using Formula = std::vector<Literals>;

int largest_variable(const Formula& formula);
int random_literal(Random& random, int variables);

/// Clauses of `shortest` to `longest` literals, in which a variable may repeat.
Formula random_formula(Random& random, int variables, int clauses, int shortest = 3,
                       int longest = 3);
/// Random ternary clauses that a hidden assignment and its complement both satisfy.
Formula planted_formula(Random& random, int variables, int clauses);
Formula pigeonhole(int pigeons, int holes);
/// A clause for each set of the literals that may not all be false.
Formula at_least(const Literals& literals, int bound);

/// So many copies of a formula, each on variables of its own.
Formula copies_of(const Formula& block, int copies);
/// Both formulas, the second on variables above those of the first.
Formula beside(Formula first, const Formula& second);

/// Compares two copies of a random circuit of AND, XOR and if-then-else gates, the second built
/// partly from other gates. Unsatisfiable, unless it is `faulty`, when it may be either.
Formula miter(Random& random, int inputs, int gates, bool faulty = false);

/// The same formula with variables renamed, signs flipped and clauses reordered.
Formula shuffled(Formula formula, Random& random);

/// Tries all assignments, pruning those that already falsify a clause.
bool brute_force(const Formula& formula);

std::string to_dimacs(const Formula& formula);

}  // namespace tutti::test
