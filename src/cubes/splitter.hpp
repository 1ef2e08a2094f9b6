#pragma once

#include <array>
#include <functional>
#include <vector>

#include "search/core.hpp"

namespace tutti {

/// Chooses by lookahead the variable on which a cube is split, as in cube-and-conquer (Heule,
/// Kullmann, Wieringa and Biere 2011). Both of its signs should shorten many clauses, and a clause
/// counts the more, the more its other literals would shorten in their turn (Mijnders, de Wilde
/// and Heule 2010).
class Splitter {
public:
    struct Choice {
        Lit lit =
            Lit::none();  ///< the sign that constrains less, and so is likelier to have a model
        std::array<std::uint32_t, 2>
            unassigned{};  ///< the variables left by that sign and the other
    };
    using Allowed = std::function<bool(Var)>;

    explicit Splitter(Core& core) : core_(core) {}

    /// The trail must be propagated, and is left as it is. There is no choice if lookahead refutes
    /// the trail, or leaves no allowed variable open.
    Choice choose(const Allowed& allowed);

private:
    struct Probe {
        bool failed;
        double score;
        std::uint32_t unassigned;
    };

    void gather_clauses();
    void weigh_literals();
    [[nodiscard]] std::vector<Var> candidates(const Allowed& allowed) const;
    Choice look_ahead(const std::vector<Var>& vars);
    Probe probe(Lit lit);

    Core& core_;
    ClauseList clauses_;         // those not satisfied, without their false literals
    LitMap<double> force_;       // how much making a literal true constrains, about 1 on average
    LitMap<double> shortening_;  // the part of that which propagation does not see
};

}  // namespace tutti
