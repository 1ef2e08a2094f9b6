#include "simplify/round/reopen.hpp"

#include <algorithm>
#include <utility>

#include "formula/cnf.hpp"

namespace tutti {
namespace {

ClausePieces binary_clauses(RoundContext& context, const Generation& base) {
    constexpr std::size_t piece = 16384;
    const std::size_t literals = 2 * std::size_t{base.map.variables()};
    ClausePieces pieces((literals + piece - 1) / piece);
    context.clock.run(context.pool, pieces.size(), [&](std::size_t index, std::uint32_t /*slot*/) {
        ClauseList list;
        for (const Lit lit : KeyRange<Lit>(index * piece, std::min(literals, (index + 1) * piece)))
            for (const Lit other : base.shorts.partners(lit))
                if (lit < other) list.add({lit, other});
        const Ticks ticks = 2 * cost::occurrence * list.literals();
        pieces[index] = std::move(list);
        return ticks;
    });
    return pieces;
}

/// May miss a clause whose literals both have very many.
bool has_binary(const ClauseStore& clauses, Lit a, Lit b, Ticks& ticks) {
    constexpr std::uint32_t most_occurrences_read = 256;
    if (clauses.count(b) < clauses.count(a)) std::swap(a, b);
    if (clauses.count(a) > most_occurrences_read) return false;
    ticks += clauses.count(a);
    for (const Occurrence occurrence : clauses.of(a))
        if (occurrence.is_binary() && occurrence.partner() == b) return true;
    return false;
}

/// Returns false if the lemma is satisfied, or has a variable that has been eliminated.
bool translate(Workspace& workspace, const VariableMap& map, Lits lemma, std::vector<Lit>& lits) {
    if (map.translate(lemma, lits) == VariableMap::Translation::useless) return false;
    for (Lit& lit : lits) lit = workspace.representative(lit);
    std::erase_if(lits, [&](Lit lit) { return workspace.value(lit) == Value::no; });
    return std::ranges::all_of(lits, [&](Lit lit) { return workspace.active(lit.var()); }) &&
           normalize(lits);
}

}  // namespace

std::unique_ptr<Workspace> reopen(RoundContext& context, const Generation& base, Tried tried) {
    // Generation 0 has its binary clauses among the others.
    ClausePieces extra = base.number > 0 ? binary_clauses(context, base) : ClausePieces();
    tried.changed.grow(base.map.variables(), true);
    tried.gained.grow(base.map.variables(), true);
    // Workers keep a short clause for good, so the workspace needs a copy of its own in the proof.
    ClauseList short_additions;
    ClauseList& long_additions = extra.emplace_back();
    std::size_t mark = 0;
    base.additions.read_on(mark, [&](Lits clause) {
        (clause.size() <= 2 ? short_additions : long_additions).add(clause);
        for (const Lit lit : clause) tried.changed[lit.var()] = tried.gained[lit.var()] = true;
    });

    auto workspace = std::make_unique<Workspace>(context, base, base.clauses, extra);
    extra = {};
    release_scratch(workspace->clauses.size());
    workspace->recall(std::move(tried));
    Edits edits = workspace->new_edits();
    edits.added = std::move(short_additions);
    workspace->commit(std::move(edits));
    return workspace;
}

ClauseList absorb(Workspace& workspace, const VariableMap& map, const ClauseList& lemmas) {
    std::vector<Lit> lits;
    Edits edits = workspace.new_edits();
    for (const Lits lemma : lemmas) {
        if (lemma.size() > 2) continue;
        Ticks ticks = 2 * cost::clause_read;
        if (translate(workspace, map, lemma, lits) &&
            (lits.size() < 2 || !has_binary(workspace.clauses, lits[0], lits[1], ticks)))
            edits.added.add(lits);
        workspace.charge(ticks);
    }
    workspace.commit(std::move(edits));

    ClauseList learnt;
    for (const Lits lemma : lemmas) {
        if (lemma.size() <= 2 || workspace.refuted()) continue;
        if (translate(workspace, map, lemma, lits) && lits.size() > 1) learnt.add(lits);
        workspace.charge(2 * cost::occurrence * lemma.size());
    }
    return learnt;
}

}  // namespace tutti
