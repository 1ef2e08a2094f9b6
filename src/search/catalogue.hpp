#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "search/core.hpp"

namespace tutti {

/// A named implementation of one of the worker's interfaces.
template <typename Interface>
struct CatalogueRow {
    std::string_view name;
    std::unique_ptr<Interface> (*make)(Core&);

    template <typename Implementation>
    static constexpr CatalogueRow of(std::string_view name) {
        return {name, [](Core& core) -> std::unique_ptr<Interface> {
                    return std::make_unique<Implementation>(core);
                }};
    }
};

template <typename Interface>
std::vector<std::string> names_in(std::span<const CatalogueRow<Interface>> catalogue) {
    std::vector<std::string> names;
    for (const auto& row : catalogue) names.emplace_back(row.name);
    return names;
}

/// The name must be in the catalogue: options are checked when they are set.
template <typename Interface>
std::unique_ptr<Interface> make_from(std::span<const CatalogueRow<Interface>> catalogue,
                                     std::string_view name, Core& core) {
    const auto row = std::find_if(catalogue.begin(), catalogue.end(),
                                  [&](const auto& r) { return r.name == name; });
    assert(row != catalogue.end());
    return row->make(core);
}

}  // namespace tutti
