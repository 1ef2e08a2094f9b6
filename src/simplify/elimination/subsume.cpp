// Subsumption and self-subsuming strengthening (Een and Biere 2005). A clause can only subsume or
// strengthen clauses that hold its rarest variable, so each looks through that one's occurrences.
// Tasks find the pairs; a serial pass then drops those of which one side has gone meanwhile.

#include <functional>
#include <utility>

#include "simplify/techniques.hpp"

namespace tutti {
namespace {

constexpr std::size_t longest_subsumer = 100;
constexpr std::uint32_t longest_scan = 1000;
constexpr std::size_t longest_target = 1000;

struct Finding {
    Lits by;
    ClauseRef by_ref;  // `none` for a learnt clause
    ClauseRef target;
    Lit dropped;  // `none` if the target is subsumed
};

class Finder {
public:
    explicit Finder(const Workspace& workspace)
        : clauses_(workspace.clauses), marked_(workspace.variables(), false) {}

    Ticks find(Lits by, ClauseRef by_ref, std::vector<Finding>& findings) {
        const Var rarest = std::min_element(by.begin(), by.end(), [&](Lit a, Lit b) {
                               return clauses_.count(a.var()) < clauses_.count(b.var());
                           })->var();
        Ticks ticks = cost::clause_read * by.size();
        if (clauses_.count(rarest) > longest_scan) return ticks;

        const std::uint32_t signature = by.size() > 64 ? 0 : Occurrence::signature_of(by);
        const Var other = by[0].var() == rarest ? by[1].var() : by[0].var();
        for (const Lit lit : by) marked_[lit] = true;
        for (const Lit lit : {Lit(rarest), ~Lit(rarest)})
            for (const Occurrence occurrence : clauses_.of(lit)) {
                const bool possible = occurrence.is_binary()
                                          ? by.size() == 2 && occurrence.partner().var() == other
                                          : occurrence.may_cover(signature);
                if (!possible || occurrence.ref == by_ref) continue;
                const Lits target = clauses_[occurrence.ref];
                ticks += cost::clause_read;
                if (target.size() > longest_target) continue;
                ticks += target.size();
                if (const std::optional<Lit> dropped = compare(by.size(), target))
                    findings.push_back({by, by_ref, occurrence.ref, *dropped});
            }
        for (const Lit lit : by) marked_[lit] = false;
        return ticks + cost::occurrence * clauses_.count(rarest);
    }

private:
    /// Whether the target holds all the marked literals, at most one of them negated.
    [[nodiscard]] std::optional<Lit> compare(std::size_t marked, Lits target) const {
        Lit dropped = Lit::none();
        for (const Lit lit : target) {
            if (marked_[~lit] && std::exchange(dropped, lit) != Lit::none()) return std::nullopt;
            marked -= marked_[lit] || marked_[~lit] ? 1U : 0U;
        }
        return marked == 0 ? std::optional(dropped) : std::nullopt;
    }

    const ClauseStore& clauses_;
    LitMap<Flag> marked_;
};

void act_on(Workspace& workspace, const Finding& finding, Edits& edits) {
    ClauseStore& clauses = workspace.clauses;
    const bool learnt = finding.by_ref == ClauseRef::none;
    if (!clauses.alive(finding.target) || (!learnt && !clauses.alive(finding.by_ref))) return;
    const Lits target = clauses[finding.target];
    if (finding.dropped != Lit::none()) {
        std::vector<Lit> shorter(target.begin(), target.end());
        std::erase(shorter, finding.dropped);
        edits.added.add(shorter);
        workspace.share(shorter);
        ++workspace.context.counters.strengthened;
    } else {
        if (learnt && finding.by.size() == target.size()) return;
        if (learnt) edits.added.add(finding.by);
        ++workspace.context.counters.subsumed;
    }
    clauses.hide(finding.target);
    edits.removed.push_back(finding.target);
}

/// Offers the clauses `subsumer(0)` to `subsumer(count - 1)`, of which an empty one is skipped.
void subsume_with(Workspace& workspace, std::size_t count, Ticks end,
                  const std::function<std::pair<Lits, ClauseRef>(std::size_t)>& subsumer) {
    constexpr std::size_t piece = 1024;
    constexpr std::size_t window = 128 * piece;
    constexpr std::size_t most_findings = 16 * piece;  // copies of a clause all find each other
    PerSlot<Finder> finders(workspace);
    for (std::size_t start = 0; start < count && workspace.now() < end && !workspace.refuted();
         start += window) {
        const std::size_t size = std::min(window, count - start);
        std::vector<std::vector<Finding>> findings((size + piece - 1) / piece);
        const Ticks allowance = workspace.allowance(end, findings.size());
        workspace.run(size, piece, [&](std::size_t first, std::size_t last, std::uint32_t slot) {
            std::vector<Finding> own;
            Ticks ticks = cost::occurrence * (last - first);
            for (std::size_t i = first; i < last && ticks < allowance && own.size() < most_findings;
                 ++i)
                if (const auto [lits, ref] = subsumer(start + i);
                    !lits.empty() && lits.size() <= longest_subsumer)
                    ticks += finders[slot].find(lits, ref, own);
            findings[first / piece] = std::move(own);
            return ticks;
        });
        Edits edits = workspace.new_edits();
        for (const std::vector<Finding>& some : findings) {
            for (const Finding& finding : some) act_on(workspace, finding, edits);
            edits.ticks += cost::occurrence * some.size();
        }
        workspace.commit(std::move(edits));
    }
}

}  // namespace

bool subsume(Workspace& workspace, Ticks budget) {
    const Ticks end = workspace.deadline(budget);
    ClauseStore& clauses = workspace.clauses;
    // Of a new pair, one side is new, and the subsuming side's variables are in both.
    const VarMap<Flag> gained =
        std::exchange(clauses.gained, VarMap<Flag>(workspace.variables(), false));
    subsume_with(workspace, clauses.refs().size(), end, [&](std::size_t index) {
        const ClauseRef ref = clauses.refs()[index];
        const Lits lits = clauses.alive(ref) ? clauses[ref] : Lits();
        const bool all_gained =
            std::all_of(lits.begin(), lits.end(), [&](Lit lit) { return gained[lit.var()]; });
        return std::pair(all_gained ? lits : Lits(), ref);
    });
    return workspace.now() < end;
}

void subsume_by_learnt(Workspace& workspace, const ClauseList& learnt, Ticks budget) {
    std::vector<Lits> subsumers;
    for (const Lits clause : learnt) subsumers.push_back(clause);
    subsume_with(workspace, subsumers.size(), workspace.deadline(budget),
                 [&](std::size_t index) { return std::pair(subsumers[index], ClauseRef::none); });
}

}  // namespace tutti
