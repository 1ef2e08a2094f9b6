#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "base/literal.hpp"
#include "certify/variable_names.hpp"

namespace tutti::certify {

/// The substitution of a step by substitution redundancy (Codel, Avigad and Heule 2024).
class Witness {
public:
    /// What a literal becomes, if it is no other literal.
    static constexpr Lit truth = Lit::none();
    static constexpr Lit falsity = ~Lit::none();

    /// `words` follow the lemma in its line: the pivot and more literals that are made true, and
    /// perhaps the pivot again and pairs of a literal and its image. Returns nothing if a pair is
    /// cut short, or a variable other than the pivot's is named twice.
    static std::optional<Witness> read(std::span<const int> words, VariableNames& names);

    [[nodiscard]] Lit image_of(Lit lit) const;
    /// The image of each variable that it changes, by variable.
    [[nodiscard]] std::span<const std::pair<Var, Lit>> images() const { return images_; }

private:
    std::vector<std::pair<Var, Lit>> images_;
};

}  // namespace tutti::certify
