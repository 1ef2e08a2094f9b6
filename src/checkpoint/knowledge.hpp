#pragma once

#include <memory>
#include <optional>
#include <tuple>
#include <vector>

#include "cubes/book.hpp"
#include "formula/generation.hpp"
#include "proof/parity_prover.hpp"
#include "rounds/enumerator.hpp"
#include "rounds/simplifier.hpp"
#include "search/recollection.hpp"

namespace tutti {

/// A generation as plain data. Its additions and the short lemmas are among its clauses.
struct StoredGeneration {
    /// As `ProvedParities`.
    struct Proved {
        ClauseList parities;
        std::vector<ParityProver::Row> rows;
        ParityProver prover;
        std::pair<std::uint32_t, std::uint32_t> scope_variables;

        static auto fields(auto& self) {
            return std::tie(self.parities, self.rows, self.prover, self.scope_variables);
        }
    };

    std::uint32_t number = 0;
    VariableMap map;
    ClausePieces clauses;
    std::vector<Reconstruction::Layer> stack;
    Parities parities;
    std::vector<Var> splits;
    std::optional<Proved> proved;

    static auto fields(auto& self) {
        return std::tie(self.number, self.map.to_permanent, self.map.images, self.clauses,
                        self.stack, self.parities, self.splits, self.proved);
    }
};

/// The units and binary clauses that are to join a generation's own: its short additions, and
/// those of the permanent `lemmas` that still apply. Each is there once, in its variables.
ClauseList short_news(const Generation& generation, const ClauseList& lemmas);

/// `ids` is how many permanent variables have ever been in use.
StoredGeneration store(const Generation& generation, ClauseList news, std::uint32_t ids);
std::shared_ptr<Generation> revive(StoredGeneration stored, TaskPool& pool);

/// What a run knows, as opposed to what it has in memory. Any portfolio can go on from it.
struct Knowledge {
    /// Whether it comes from a `one-shot` call. Its clauses then need not follow from the input,
    /// and its eliminated variables cannot be restored, so it serves no other query.
    bool is_final = false;
    StoredGeneration generation;
    std::vector<Recollection> workers;
    Simplifier::Progress rounds;
    Enumerator::Progress enumeration;
    std::optional<Book> cubes{};

    [[nodiscard]] std::uint32_t ids() const { return generation.map.images.variables(); }

    static auto fields(auto& self) {
        return std::tie(self.is_final, self.generation, self.workers, self.rounds, self.enumeration,
                        self.cubes);
    }
};

}  // namespace tutti
