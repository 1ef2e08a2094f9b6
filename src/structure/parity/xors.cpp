#include "structure/parity/xors.hpp"

#include <algorithm>
#include <bit>
#include <bitset>

namespace tutti {
namespace {

constexpr std::size_t widest_xor = 8;
constexpr std::uint32_t most_xor_occurrences = 50'000;

/// A clause as its sorted variables and the one assignment of them that it forbids.
struct Forbidden {
    std::array<Var, widest_xor> vars;
    std::uint32_t size;
    std::uint32_t assignment;
    ClauseRef ref;

    auto operator<=>(const Forbidden&) const = default;
};

Forbidden forbidden_by(Lits clause, ClauseRef ref) {
    Forbidden result{{}, size32(clause), 0, ref};
    result.vars.fill(Var::none());
    for (const Lit lit : clause) {
        const auto place =
            std::count_if(clause.begin(), clause.end(), [lit](Lit other) { return other < lit; });
        result.vars[static_cast<std::size_t>(place)] = lit.var();
        result.assignment |= (lit.negative() ? 1U : 0U) << place;
    }
    return result;
}

/// Adds the XOR of that parity if the clauses, all over the same variables, forbid the other.
void add_if_complete(std::span<const Forbidden> group, bool odd, std::vector<Xor>& xors) {
    const Forbidden& first = group.front();
    if (group.size() < 1U << (first.size - 1)) return;
    Xor found{{first.vars.begin(), first.vars.begin() + first.size}, odd, {}};
    std::bitset<1U << widest_xor> assignments;
    for (const Forbidden& clause : group)
        if ((std::popcount(clause.assignment) % 2 == 0) == odd) {
            assignments.set(clause.assignment);
            found.clauses.push_back(clause.ref);
        }
    if (assignments.count() == 1U << (first.size - 1)) xors.push_back(std::move(found));
}

/// Finds the XORs whose least variable this is.
Ticks find_xors_of(Var var, const ClauseStore& clauses, std::vector<Forbidden>& forbidden,
                   std::vector<Xor>& xors) {
    if (clauses.count(Lit(var)) < 2 || clauses.count(~Lit(var)) < 2 ||
        clauses.count(var) > most_xor_occurrences)
        return cost::occurrence;
    forbidden.clear();
    for (const Lit lit : {Lit(var), ~Lit(var)})
        for (const Occurrence occurrence : clauses.of(lit)) {
            const Lits clause = occurrence.is_binary() ? Lits() : clauses[occurrence.ref];
            if (!clause.empty() && clause.size() <= widest_xor &&
                *std::min_element(clause.begin(), clause.end()) == lit)
                forbidden.push_back(forbidden_by(clause, occurrence.ref));
        }
    std::sort(forbidden.begin(), forbidden.end());
    for (auto first = forbidden.begin(), last = first; first != forbidden.end(); first = last) {
        while (last != forbidden.end() && last->vars == first->vars) ++last;
        for (const bool odd : {true, false}) add_if_complete({first, last}, odd, xors);
    }
    return cost::clause_read * (clauses.count(var) + 3 * forbidden.size());
}

}  // namespace

double xor_density(Workspace& workspace, Ticks budget) {
    constexpr std::uint32_t samples = 4096;
    std::vector<Forbidden> scratch;
    std::vector<Xor> xors;
    const Ticks end = workspace.deadline(std::min<Ticks>(budget, 20'000'000));
    std::uint32_t sample = 0;
    for (; sample == 0 || (sample < samples && workspace.now() < end); ++sample) {
        const Var var(workspace.context.random.below(workspace.variables()));
        workspace.charge(find_xors_of(var, workspace.clauses, scratch, xors));
    }
    return static_cast<double>(xors.size()) / sample;
}

std::vector<Xor> find_xors(Workspace& workspace, Ticks budget) {
    constexpr std::size_t piece = 512;
    constexpr std::size_t most_tasks = 32;
    // The clock is read only between windows, so their size is a budget too.
    const std::size_t window = std::max<Ticks>(workspace.context.grant(most_tasks * piece), 1);
    const Ticks end = workspace.deadline(budget);
    std::vector<Xor> xors;
    for (std::size_t start = 0;
         start < workspace.variables() && workspace.now() < end + ticks_per_xor * xors.size();
         start += window) {
        std::vector<std::vector<Xor>> found(most_tasks);
        workspace.run(std::min<std::size_t>(window, workspace.variables() - start), piece,
                      [&](std::size_t first, std::size_t last, std::uint32_t /*slot*/) {
                          Ticks ticks = 0;
                          std::vector<Forbidden> scratch;
                          for (const Var var : KeyRange<Var>(start + first, start + last))
                              ticks += find_xors_of(var, workspace.clauses, scratch,
                                                    found[first / piece]);
                          return ticks;
                      });
        for (std::vector<Xor>& some : found)
            std::move(some.begin(), some.end(), std::back_inserter(xors));
    }
    return xors;
}

}  // namespace tutti
