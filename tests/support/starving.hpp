#pragma once

#include <functional>

#include "simplify/round/workspace.hpp"
#include "support/formulas.hpp"

namespace tutti::test {

/// Is given the budget that it would have in a first round.
using Technique = std::function<void(Workspace&, Ticks)>;

enum class Proving { none, drat, sr };

/// Runs a technique alone, with whole budgets and then with starved ones from many seeds. Fails the
/// test unless each run leaves a formula with the same answer, whose model extends to the given
/// formula, and a valid proof that holds all its clauses. Also fails unless several runs were cut
/// after their start and before their end.
void expect_sound_when_starved(const Formula& formula, const Technique& technique,
                               std::initializer_list<Proving> ways = {Proving::none,
                                                                      Proving::drat});

}  // namespace tutti::test
