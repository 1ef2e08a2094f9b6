#include "formula/variable_map.hpp"

#include "formula/cnf.hpp"

namespace tutti {

VariableMap VariableMap::identity(std::uint32_t variables) {
    VariableMap map{VarMap<Var>(variables), VarMap<Image>(variables)};
    for (const Var var : all_vars(variables)) {
        map.to_permanent[var] = var;
        map.images[var] = Image(Lit(var));
    }
    return map;
}

void VariableMap::admit(Var permanent) {
    assert(image(Lit(permanent)).is_gone());
    if (permanent.index() >= images.variables()) images.grow(permanent.index() + 1, Image::gone());
    images[permanent] = Image(Lit(Var(variables())));
    to_permanent.grow(variables() + 1, permanent);
}

VariableMap::Translation VariableMap::translate(Lits permanent_clause,
                                                std::vector<Lit>& local) const {
    local.clear();
    bool substituted = false;
    for (const Lit lit : permanent_clause) {
        const Image mapped = image(lit);
        if (mapped.is_false()) continue;
        if (!mapped.is_literal()) return Translation::useless;
        local.push_back(mapped.literal());
        substituted |= permanent(mapped.literal()) != lit;
    }
    if (substituted && !normalize(local)) return Translation::useless;
    return substituted || local.size() < permanent_clause.size() ? Translation::changed
                                                                 : Translation::same;
}

Origins VariableMap::origins_in(const VariableMap& earlier, std::uint32_t earlier_variables) const {
    Origins origins(variables(), Var::none());
    for (const Var var : all_vars(earlier_variables)) {
        const Lit lit = earlier.permanent(Lit(var));
        const Image mapped = image(lit);
        if (mapped.is_literal() && permanent(mapped.literal()) == lit)
            origins[mapped.literal().var()] = var;
    }
    return origins;
}

}  // namespace tutti
