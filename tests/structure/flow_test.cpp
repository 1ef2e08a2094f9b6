#include <gtest/gtest.h>

#include "formula/cardinality_clauses.hpp"
#include "structure/structure.hpp"
#include "support/starving.hpp"
#include "support/structured.hpp"

namespace tutti::test {
namespace {

struct Bound {
    Literals literals;
    int most;
};

/// The shifts need `excess` more people than there are to give. Each person works `most` shifts,
/// and only one of the first two.
std::vector<Bound> roster(int people, int shifts, int most, int excess) {
    std::vector<Bound> bounds;
    const int total = people * most + excess;
    for (int shift = 0; shift < shifts; ++shift) {
        Bound& absent = bounds.emplace_back(
            Bound{{}, people - total / shifts - (shift < total % shifts ? 1 : 0)});
        for (int person = 0; person < people; ++person)
            absent.literals.push_back(-(person * shifts + shift + 1));
    }
    for (int first = 1; first <= people * shifts; first += shifts) {
        Bound& own = bounds.emplace_back(Bound{{}, most});
        for (int shift = 0; shift < shifts; ++shift) own.literals.push_back(first + shift);
        bounds.push_back({{first, first + 1}, 1});
    }
    return bounds;
}

enum class Encoding { sequential, own };

Formula encoded(const std::vector<Bound>& bounds, Encoding encoding) {
    Formula formula;
    int last = 0;
    for (const Bound& bound : bounds) last = std::max(last, largest_variable({bound.literals}));
    for (const auto& [literals, most] : bounds) {
        if (encoding == Encoding::own) {
            Cardinality constraint{{}, most};
            for (const int each : literals)
                constraint.lits.emplace_back(Var(static_cast<std::uint32_t>(std::abs(each))),
                                             each < 0);
            ClauseList clauses;
            encode_cardinality(
                constraint, [&] { return Var(static_cast<std::uint32_t>(++last)); }, clauses);
            for (const Lits clause : clauses)
                std::ranges::transform(
                    clause, std::back_inserter(formula.emplace_back()), [](Lit lit) {
                        return static_cast<int>(lit.var().index()) * (lit.negative() ? -1 : 1);
                    });
            continue;
        }
        for (std::size_t at = 0; at < literals.size(); ++at, last += most) {
            formula.push_back({-literals[at], last + 1});
            for (int before = last - most + 1; at > 0 && before <= last; ++before) {
                formula.push_back({-before, before + most});
                formula.push_back({-literals[at], -before});
                if (before < last) formula.back().push_back(before + most + 1);
            }
        }
    }
    return formula;
}

Report solved_natively(const std::vector<Bound>& bounds, const std::string& settings) {
    Solver solver;
    configure(solver, "threads=1 one-shot=true opening-conflicts=0 symmetry=false " + settings);
    for (const auto& [literals, most] : bounds) solver.add_at_most(literals, most);
    solver.solve();
    return solver.report();
}

TEST(Flow, RefutesARosterInAnyEncodingAndNotItsTwin) {
    const std::string settings = "threads=1 symmetry=false conflicts=1";
    for (const int excess : {0, 1}) {
        const std::vector<Bound> bounds = roster(40, 9, 3, excess);
        EXPECT_EQ(solved_natively(bounds, settings).total("counting_refutations"), excess);
        for (const Encoding encoding : {Encoding::sequential, Encoding::own})
            EXPECT_EQ(solve(encoded(bounds, encoding), settings, false)
                          .report.total("counting_refutations"),
                      excess);
    }
}

TEST(Flow, FindsTheBoundOfAMergingNetwork) {
    const Formula formula = encoded(roster(260, 4, 2, 1), Encoding::own);
    EXPECT_EQ(solve(formula, "threads=1 symmetry=false conflicts=1", false).result,
              Result::unsatisfiable);
}

TEST(Flow, ProvesASmallRosterStepByStep) {
    for (const Encoding encoding : {Encoding::sequential, Encoding::own}) {
        EXPECT_EQ(solve_both_ways(encoded(roster(9, 5, 2, 1), encoding))
                      .report.total("counting_refutations"),
                  1U);
        EXPECT_EQ(solve_both_ways(encoded(roster(9, 5, 2, 0), encoding)).result,
                  Result::satisfiable);
    }
    EXPECT_EQ(solved_natively(roster(6, 5, 2, 1), "verify=true").total("counting_refutations"), 1U);
}

/// Two shifts that need more than everybody, though each person has room for both.
TEST(Flow, SeesAnInnerBound) {
    std::vector<Bound> bounds = roster(30, 6, 4, -60);
    bounds[0].most = 15;
    bounds[1].most = 14;
    EXPECT_EQ(solved_natively(bounds, "conflicts=1").total("counting_refutations"), 1U);
}

TEST(Flow, ATightFitLeavesNobodyForAnotherShift) {
    std::vector<Bound> bounds = roster(8, 6, 3, 0);
    bounds[6].literals.push_back(100);  // which nothing demands
    bounds.push_back({{-100, -101, -102}, 2});
    const Report report = solved_natively(bounds, "lucky=false");
    EXPECT_EQ(report.result, Result::satisfiable);
    EXPECT_GT(report.total("counting_units"), 0U);
}

TEST(Starved, CountingWithCounters) {
    for (const int excess : {0, 1})
        expect_sound_when_starved(encoded(roster(4, 4, 2, excess), Encoding::sequential),
                                  [](Workspace& workspace, Ticks budget) {
                                      reason_by_counting(workspace, true, budget);
                                  });
}

}  // namespace
}  // namespace tutti::test
