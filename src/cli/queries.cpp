#include "cli/queries.hpp"

#include <algorithm>

#include "base/options.hpp"
#include "base/text.hpp"

namespace tutti::cli {
namespace {

std::string_view in_words(Coverage coverage) {
    switch (coverage) {
        case Coverage::whole: return "the cubes cover the formula, so it is unsatisfiable";
        case Coverage::gaps_refuted:
            return "the cubes cover the formula, since their gaps have no model; so it is "
                   "unsatisfiable";
        case Coverage::no_model:
            return "the formula is unsatisfiable by itself, so any cubes cover it";
        case Coverage::model_outside:
            return "the cubes do not cover the formula: they are refuted, but it has a model "
                   "outside them";
        default:
            return "the cubes do not cover the formula: they are refuted, but it may have a model "
                   "outside them";
    }
}

}  // namespace

void Queries::prepare(const Cubes& queries, bool last) {
    if (arguments_.models || arguments_.split || !arguments_.simplified.empty())
        throw UsageError("--models, --split and --simplified do not apply to incremental CNF");
    if (!last &&
        (arguments_.cube_range || !(arguments_.cubes + arguments_.checkpoint + arguments_.lrat +
                                    arguments_.core + arguments_.expansion)
                                       .empty()))
        throw UsageError(
            "--cube-range, --cubes, --checkpoint, --lrat, --core and --expansion need a file that "
            "has all its clauses before its first query");
    const auto [first, end] = arguments_.cube_range.value_or(Range{1, UINT64_MAX});
    if (first > queries.size())
        throw UsageError(concat("--cube-range begins at ", first, ", but there are only ",
                                queries.size(), " cubes"));

    cubes_.clear();
    for (std::uint64_t number = first; number <= std::min<std::uint64_t>(end, queries.size());
         ++number) {
        std::vector<int>& cube = cubes_.emplace_back(arguments_.assumptions);
        cube.insert(cube.end(), queries[number - 1].begin(), queries[number - 1].end());
    }
    if (seen_ == 0 && last && !portfolio_suits()) solver_.set_option("one-shot", "true");
    first_number_ = seen_ + first;
    seen_ += queries.size();

    const auto together = console_.hold();
    summary_ = {summary_.asked + cubes_.size(), cubes_.size(), {}, {}, {}};
}

/// On one query, workers gain more from their different heuristics than from splitting it.
bool Queries::portfolio_suits() const {
    return cubes_.size() == 1 && solver_.option("conquer") == "false" &&
           solver_.option("cube-time") == "0" &&
           parse_number<Count>(solver_.option("cube-conflicts")).value_or(no_limit) == no_limit;
}

CubeOutcome Queries::solve() {
    if (!portfolio_suits()) return solver_.solve_cubes(cubes_);
    const Result result = solver_.solve(cubes_[0]);
    if (result == Result::unknown) return {result, {}, {0}};
    if (result == Result::satisfiable) return {result, 0, {}};
    return {result,
            {},
            {},
            solver_.failed_assumptions().empty() ? Coverage::no_model : Coverage::gaps_open};
}

Result Queries::answer() {
    const CubeOutcome outcome = solve();
    tell_of(outcome);
    if (!arguments_.cubes.empty()) {
        Cubes open;
        for (const std::size_t index : outcome.open) open.push_back(cubes_[index]);
        solver_.write_cubes(arguments_.cubes, open);
    }
    sum_up(outcome);
    return outcome.result;
}

void Queries::tell_of(const CubeOutcome& outcome) {
    constexpr std::size_t few = 100;
    const int level = cubes_.size() <= few ? 0 : 1;
    for (std::size_t index = 0;
         console_.shows(level) && index < outcome.satisfied.value_or(cubes_.size()); ++index) {
        const bool open = std::ranges::binary_search(outcome.open, index);
        console_.comment(concat("query ", first_number_ + index, ": ",
                                name_of(open ? Result::unknown : Result::unsatisfiable)),
                         level);
    }
    if (outcome.satisfied)
        console_.comment(concat("query ", first_number_ + *outcome.satisfied, ": SATISFIABLE"));
}

void Queries::sum_up(const CubeOutcome& outcome) {
    const auto together = console_.hold();
    summary_.open = outcome.open.size();
    if (outcome.satisfied) {
        summary_.satisfiable = first_number_ + *outcome.satisfied;
        const auto earlier =
            std::ranges::lower_bound(outcome.open, *outcome.satisfied) - outcome.open.begin();
        if (earlier > 0)
            summary_.caveat = concat("cubes left open before the satisfiable one: ", earlier);
    } else if (outcome.result == Result::unknown) {
        summary_.caveat = concat("cubes left open: ", summary_.open, " of ", summary_.asked);
    } else {
        summary_.covered = outcome.covered();
        summary_.caveat = in_words(outcome.coverage);
    }
}

}  // namespace tutti::cli
