#include "checkpoint/knowledge.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace tutti {

ClauseList short_news(const Generation& generation, const ClauseList& lemmas) {
    std::vector<std::array<Lit, 2>> pairs;  // filled up with `Lit::none()`
    const auto note = [&](Lits clause) {
        if (clause.size() > 2) return;
        if (clause.size() == 2 && generation.shorts.contains(clause[0], clause[1])) return;
        std::array pair{Lit::none(), Lit::none()};
        std::ranges::copy(clause, pair.begin());
        pairs.push_back({std::min(pair[0], pair[1]), std::max(pair[0], pair[1])});
    };
    std::size_t mark = 0;
    generation.additions.read_on(mark, note);
    std::vector<Lit> local;
    for (const Lits lemma : lemmas)
        if (generation.map.translate(lemma, local) != VariableMap::Translation::useless)
            note(local);

    std::ranges::sort(pairs);
    pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
    ClauseList news;
    for (const std::array<Lit, 2>& pair : pairs)
        news.add(Lits(pair.begin(), std::ranges::find(pair, Lit::none())));
    return news;
}

StoredGeneration store(const Generation& generation, ClauseList news, std::uint32_t ids) {
    // Generation 0 differs from the others in where it keeps its binary clauses.
    StoredGeneration stored{std::max(generation.number, 1U),
                            generation.map,
                            {},
                            generation.reconstruction.layers(),
                            generation.parities,
                            generation.splits,
                            {}};
    stored.map.images.grow(std::max(ids, stored.map.images.variables()), Image::gone());
    stored.clauses.emplace_back();
    generation.for_each_clause([&](Lits clause) {
        if (stored.clauses.back().size() == Generation::clauses_in_piece) {
            stored.clauses.back().shrink_to_fit();
            stored.clauses.emplace_back();
        }
        stored.clauses.back().add(clause);
    });
    std::size_t mark = 0;
    generation.additions.read_on(mark, [&](Lits clause) {
        if (clause.size() > 2) news.add(clause);
    });
    stored.clauses.push_back(std::move(news));
    if (const std::shared_ptr<const ProvedParities>& proved = generation.proved_parities)
        stored.proved = {
            proved->parities,
            proved->rows,
            proved->prover,
            {proved->scope_variables.begin().index, proved->scope_variables.end().index}};
    return stored;
}

std::shared_ptr<Generation> revive(StoredGeneration stored, TaskPool& pool) {
    auto generation =
        std::make_shared<Generation>(stored.number, std::move(stored.map), stored.clauses,
                                     Reconstruction(std::move(stored.stack)), pool);
    generation->parities = std::move(stored.parities);
    generation->splits = std::move(stored.splits);
    if (std::optional<StoredGeneration::Proved>& proved = stored.proved)
        generation->proved_parities = std::make_shared<const ProvedParities>(
            ProvedParities{std::move(proved->parities),
                           std::move(proved->rows),
                           std::move(proved->prover),
                           {proved->scope_variables.first, proved->scope_variables.second}});
    return generation;
}

}  // namespace tutti
