#pragma once

#include <vector>

#include "base/maps.hpp"

namespace tutti {

/// What a permanent literal has become in a generation: one of its literals, a constant, or
/// nothing, if its variable was eliminated or is not known there yet.
class Image {
public:
    Image() = default;
    constexpr explicit Image(Lit lit) : code_(lit.index()) {}

    static constexpr Image gone() { return Image(Lit::from_index(gone_code)); }
    static constexpr Image constant(bool value) {
        return Image(Lit::from_index(true_code) ^ !value);
    }

    [[nodiscard]] constexpr bool is_gone() const { return code_ >= gone_code; }
    [[nodiscard]] constexpr bool is_literal() const { return code_ < true_code; }
    [[nodiscard]] constexpr bool is_true() const { return code_ == true_code; }
    [[nodiscard]] constexpr bool is_false() const { return code_ == true_code + 1; }
    [[nodiscard]] constexpr Lit literal() const { return Lit::from_index(code_); }

    constexpr Image operator^(bool flip) const { return Image(literal() ^ flip); }

private:
    static constexpr std::uint32_t true_code = UINT32_MAX - 3;
    static constexpr std::uint32_t gone_code = UINT32_MAX - 1;

    std::uint32_t code_;
};

/// Links the dense variables of one generation with the permanent ones of batches and proofs.
struct VariableMap {
    enum class Translation {
        same,     ///< literal for literal
        changed,  ///< shorter, or with a substituted literal: a new clause for the proof
        useless,  ///< satisfied, or with a variable that is gone
    };

    VarMap<Var> to_permanent;
    VarMap<Image> images;

    /// The map in which the first permanent variables stand for themselves.
    static VariableMap identity(std::uint32_t variables);

    [[nodiscard]] std::uint32_t variables() const { return to_permanent.variables(); }

    [[nodiscard]] Lit permanent(Lit local) const {
        return Lit(to_permanent[local.var()], local.negative());
    }
    [[nodiscard]] Image image(Lit permanent) const {
        if (permanent.var().index() >= images.variables()) return Image::gone();
        return images[permanent.var()] ^ permanent.negative();
    }

    /// Gives a variable that is gone a local variable, after all the others.
    void admit(Var permanent);

    Translation translate(Lits permanent, std::vector<Lit>& local) const;

    /// For each variable here, the same variable in an earlier map.
    [[nodiscard]] Origins origins_in(const VariableMap& earlier,
                                     std::uint32_t earlier_variables) const;
};

}  // namespace tutti
