#pragma once

#include <memory>
#include <string_view>

#include "base/text.hpp"
#include "search/core.hpp"
#include "support/formulas.hpp"

namespace tutti::test {

inline Var var(int number) { return Var(static_cast<std::uint32_t>(std::abs(number)) - 1); }
inline Lit lit(int literal) { return Lit(var(literal), literal < 0); }

inline std::vector<Lit> lits(const Literals& literals) {
    std::vector<Lit> result;
    for (const int literal : literals) result.push_back(lit(literal));
    return result;
}

inline Literals numbers(Lits clause) {
    Literals result;
    for (const Lit each : clause)
        result.push_back((static_cast<int>(each.var().index()) + 1) * (each.negative() ? -1 : 1));
    return result;
}

inline ClausePieces pieces(const Formula& formula) {
    ClausePieces result(1);
    for (const Literals& clause : formula)
        if (std::vector<Lit> own = lits(clause); normalize(own)) result[0].add(own);
    return result;
}

inline std::shared_ptr<Generation> generation_of(const Formula& formula) {
    TaskPool pool;
    return std::make_shared<Generation>(
        0, VariableMap::identity(static_cast<std::uint32_t>(largest_variable(formula))),
        pieces(formula), Reconstruction(), pool);
}

inline Options options_from(std::string_view settings) {
    Options options;
    for (const std::string_view setting : words_of(settings)) {
        const std::size_t equals = setting.find('=');
        find_option(setting.substr(0, equals)).parse(setting.substr(equals + 1), options);
    }
    return options;
}

/// A core with a formula loaded, for trying one part of the worker alone.
struct Bench : Core {
    explicit Bench(const Formula& formula, std::string_view settings = "")
        : Core(options_from(settings), 0, nullptr) {
        load(generation_of(formula));
    }

    /// Decides and propagates each literal in turn, up to a conflict.
    std::optional<Conflict> decide(const Literals& decisions) {
        for (const int decision : decisions) {
            trail.decide(lit(decision));
            if (const auto conflict = propagator.propagate()) return conflict;
        }
        return std::nullopt;
    }

    ClauseRef learn(const Literals& clause, Lbd lbd) {
        return attach(lits(clause), lbd, true, Custody::worker).ref();
    }

    /// The long learnt clauses that are not garbage, each sorted.
    [[nodiscard]] Formula learnt() const {
        Formula formula;
        for (const ClauseRef ref : clauses.all()) {
            if (!clauses[ref].redundant || clauses[ref].garbage) continue;
            formula.push_back(numbers(clauses[ref].lits()));
            std::sort(formula.back().begin(), formula.back().end());
        }
        return formula;
    }
};

}  // namespace tutti::test
