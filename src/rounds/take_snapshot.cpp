#include "rounds/take_snapshot.hpp"

#include <algorithm>

namespace tutti {
namespace {

constexpr std::uint32_t snapshot_piece = 16384;

/// What one task copies.
struct Part {
    ClauseList clauses;
    ClauseList good_learnt;
    ProofLog proof;
};

void copy_binaries(const Core& core, KeyRange<Lit> lits, Part& part) {
    for (const Lit lit : lits) {
        for (const Lit other : core.generation->binaries.partners(lit))
            if (lit < other) part.clauses.add({lit, other});
        for (const Watch watch : core.clauses.watches()[lit]) {
            if (!watch.is_binary() || watch.blocker < lit) continue;
            part.clauses.add({lit, watch.blocker});
            part.proof.add({lit, watch.blocker});
        }
    }
}

void copy_long(const Core& core, const Clause& clause, Part& part) {
    constexpr Lbd good_lbd = 8;
    const bool inherited = clause.custody == Custody::generation;
    if (clause.redundant) {
        const auto assigned = [&](Lit lit) { return core.trail.is_assigned(lit.var()); };
        if (!clause.garbage && clause.lbd <= good_lbd &&
            std::ranges::none_of(clause.lits(), assigned))
            part.good_learnt.add(clause.lits());
    } else if (!clause.garbage) {
        part.clauses.add(clause.lits());
        if (!inherited) part.proof.add(clause.lits());
    } else if (inherited) {
        part.proof.remove(clause.lits(), Custody::generation);
    }
}

}  // namespace

Snapshot take_snapshot(const Core& core, RoundContext& context) {
    const std::uint32_t lits = 2 * core.trail.variables();
    const std::uint32_t binary_parts = (lits + snapshot_piece - 1) / snapshot_piece;
    std::vector<ClauseRef> refs;
    for (const ClauseRef ref : core.clauses.all()) refs.push_back(ref);
    context.clock.charge(cost::occurrence * refs.size());

    std::vector<Part> parts(binary_parts + (refs.size() + snapshot_piece - 1) / snapshot_piece);
    context.clock.run(context.pool, parts.size(), [&](std::size_t index, std::uint32_t /*slot*/) {
        Part part{{}, {}, ProofLog(context.proof.format())};
        part.proof.set_variables(&core.generation->map.to_permanent);
        if (index < binary_parts) {
            const auto first = static_cast<std::uint32_t>(index * snapshot_piece);
            copy_binaries(core, {first, std::min(lits, first + snapshot_piece)}, part);
        } else {
            const auto rest = std::span(refs).subspan((index - binary_parts) * snapshot_piece);
            for (const ClauseRef ref :
                 rest.first(std::min<std::size_t>(rest.size(), snapshot_piece)))
                copy_long(core, core.clauses[ref], part);
        }
        const Ticks ticks =
            cost::occurrence * 2 * (part.clauses.literals() + part.good_learnt.literals());
        part.clauses.shrink_to_fit();
        parts[index] = std::move(part);
        return ticks;
    });

    const auto pieces = std::make_shared<ClausePieces>(1);
    Snapshot snapshot{core.generation, pieces, {}};
    for (const Lit unit : core.trail.lits()) pieces->front().add({unit});
    for (Part& part : parts) {
        pieces->push_back(std::move(part.clauses));
        snapshot.good_learnt.append(part.good_learnt);
        context.proof.append(part.proof);
    }
    return snapshot;
}

}  // namespace tutti
