#pragma once

#include <unordered_map>
#include <vector>

#include "formula/cardinality_clauses.hpp"
#include "simplify/round/workspace.hpp"

namespace tutti {

/// Clauses that are read as a monotone circuit. It finds out how many true inputs are sure to make
/// propagation fail, in polynomial time for any bound.
///
/// The inputs are grouped into a binary tree of **blocks**, as the wires join them. A wire is
/// derived whenever as many inputs of its block are true as its **threshold** says, whichever they
/// are. That follows from the thresholds in the block's two halves, by going through the ways to
/// divide a count between them. It is sound for any clauses. It is exact for sequential counters,
/// totalizers and merging networks, since those keep nothing of a block but its count.
class CounterCircuit {
public:
    explicit CounterCircuit(Workspace& workspace) : workspace_(workspace) {}

    /// Says that the `causes` together imply the `effect`, or a conflict if that is `Lit::none()`.
    /// A cause `is_input`, or is the effect of other clauses.
    void add(Lits causes, std::span<const bool> is_input, Lit effect);

    /// Appends the bounds that it can show by `end`.
    void find_bounds(Ticks end, std::vector<Cardinality>& bounds);

private:
    using Index = std::uint32_t;
    static constexpr Index none = UINT32_MAX;

    struct Rule {
        std::array<Index, 3> causes;  ///< filled up with `none`
        Index effect;
        Index waits_for;  ///< causes that have not been placed
    };
    struct Wire {
        Lit input = Lit::none();
        bool is_conflict = false;
        std::vector<Index> rules{};  ///< that derive it
        std::vector<Index> uses{};
        Index waits_for = 0;  ///< of its rules
        Index block = none;   ///< none if it is never derived
        Index threshold = none;
        Index place = 0;  ///< among the wires of its block
    };
    struct Block {
        Index size;
        std::array<Index, 2> halves;  ///< the smaller first
        Lit input = Lit::none();
        Index parent = none;
        std::vector<Index> wires{};  ///< each after its causes
        Index conflict_from = none;
    };
    /// For each count in the smaller half, the least count in the larger that is enough.
    using Steps = std::span<Index>;

    Index wire_for(Lit lit, bool is_input);
    void place_wires();
    void place(Index index);
    Index common_block(Index a, Index b);
    bool weigh(Index index, Ticks end);
    void require(Index block, Index threshold, Index index, Steps steps);
    [[nodiscard]] std::vector<Lit> inputs_of(Index block) const;

    Workspace& workspace_;
    std::unordered_map<std::uint32_t, Index> wire_of_;  // by literal; never iterated
    std::vector<Wire> wires_;
    std::vector<Rule> rules_;
    std::vector<Block> blocks_;  // each after its halves
    std::vector<Index> steps_;   // of one block's wires
};

}  // namespace tutti
