#pragma once

#include <functional>
#include <map>
#include <memory>
#include <tuple>
#include <vector>

#include "formula/input.hpp"
#include "formula/parity_clauses.hpp"

namespace tutti {

/// The clauses that simplification removed together with a variable, which turn a model of the
/// simplified formula into one of the original (Jarvisalo, Heule and Biere 2012). Each is in
/// permanent variables and begins with its witness: the literal to make true if it is falsified.
///
/// Copies share their segments, so each generation keeps the stack as it stood in its time.
class Reconstruction {
public:
    /// One segment as plain data, with its newest clause first. Checkpoints store it.
    struct Layer {
        bool are_parities = false;
        ClauseList clauses;

        static auto fields(auto& self) { return std::tie(self.are_parities, self.clauses); }
    };

    Reconstruction() = default;
    explicit Reconstruction(std::vector<Layer> stored);
    /// The oldest first.
    [[nodiscard]] std::vector<Layer> layers() const;

    void push(ClauseList segment);
    /// The first literal of each is flipped if its parity is even. They cannot be withdrawn.
    void push_parities(Parities definitions);

    /// Repairs the removed variables' values, newest clause first.
    void extend(Model& model) const;

    /// Takes the clauses of the `wanted` variables off the stack, and those of every removed
    /// variable that these mention in turn (Fazekas, Biere and Scholl 2019). `is_gone` says
    /// whether a variable has no counterpart in the current formula. The first call after a `push`
    /// indexes the stack, and later ones pay only for what they take.
    ClauseList withdraw(std::vector<Var> wanted, const std::function<bool(Var)>& is_gone);

private:
    struct Segment {
        std::shared_ptr<const ClauseList>
            clauses;  ///< newest first, so that `extend` reads forwards
        bool are_parities;
        std::map<std::size_t, std::size_t> gaps{};  ///< withdrawn clauses, from offset to offset

        template <typename Visit>
        void for_each(const Visit& visit) const;
    };
    /// Neighbouring clauses with one witness variable.
    struct Block {
        Var witness;
        std::size_t segment;
        std::size_t begin;
        std::size_t end;
    };

    void build_index();
    void close_gaps();

    std::vector<Segment> segments_;
    std::vector<Block> index_;  // by witness; empty until the first withdrawal
};

}  // namespace tutti
