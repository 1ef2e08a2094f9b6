#include "formula/generation.hpp"

namespace tutti {

Generation::Generation(std::uint32_t its_number, VariableMap its_map,
                       const ClausePieces& all_clauses, Reconstruction stack, TaskPool& pool)
    : number(its_number),
      map(std::move(its_map)),
      shorts(map.variables(), all_clauses, pool),
      clauses(all_clauses.size()),
      reconstruction(std::move(stack)) {
    for (const ClauseList& piece : all_clauses) size += piece.size();
    pool.run(clauses.size(), [&](std::size_t index, std::uint32_t /*slot*/) {
        ClauseList rest;
        for (const Lits clause : all_clauses[index])
            if (clause.size() != 2) rest.add(clause);
        rest.shrink_to_fit();
        clauses[index] = std::move(rest);
    });
}

Generation::Generation(std::uint32_t variables, ClausePieces input, TaskPool& pool)
    : number(0),
      map(VariableMap::identity(variables)),
      shorts(variables, input, pool),
      clauses(std::move(input)) {
    for (const ClauseList& piece : clauses) size += piece.size();
}

void Generation::append(const ClausePieces& permanent, Lits named,
                        const std::function<void(Lits)>& on_changed) {
    const auto is_gone = [&](Var var) { return map.image(Lit(var)).is_gone(); };
    std::vector<Var> missing;
    const auto note_missing = [&](Lits clause) {
        for (const Lit lit : clause)
            if (is_gone(lit.var())) missing.push_back(lit.var());
    };
    note_missing(named);
    for (const ClauseList& piece : permanent)
        for (const Lits clause : piece) note_missing(clause);

    std::vector<Var> removed;
    for (const Var var : missing)
        if (var.index() < map.images.variables()) removed.push_back(var);
    const ClauseList restored =
        removed.empty() ? ClauseList() : reconstruction.withdraw(std::move(removed), is_gone);
    for (const Lits clause : restored) note_missing(clause);
    std::sort(missing.begin(), missing.end());
    for (const Var var : missing)
        if (is_gone(var)) map.admit(var);

    std::vector<Lit> local;
    const auto add_all = [&](const ClauseList& list) {
        for (const Lits clause : list) {
            const VariableMap::Translation outcome = map.translate(clause, local);
            if (outcome == VariableMap::Translation::useless) continue;
            if (outcome == VariableMap::Translation::changed) on_changed(local);
            additions.add(local);
        }
    };
    add_all(restored);
    for (const ClauseList& piece : permanent) add_all(piece);
    additions.drop_satisfied(map.variables());
}

Model Generation::extend(const VarMap<Flag>& values, std::uint32_t ids) const {
    Model model(std::max(ids, map.images.variables()), false);
    for (const Var var : all_vars(map.images.variables())) {
        const Image image = map.images[var];
        model[var] = image.is_literal()
                         ? values[image.literal().var()] != image.literal().negative()
                         : image.is_true();
    }
    reconstruction.extend(model);
    return model;
}

}  // namespace tutti
