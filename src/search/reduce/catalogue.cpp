#include "search/catalogue.hpp"

#include <array>

#include "search/reduce/tiers.hpp"

namespace tutti {
namespace {

using Row = CatalogueRow<Reducer>;

constexpr std::array catalogue{
    Row::of<TierReducer>("tiers"),
};

}  // namespace

std::vector<std::string> reducer_names() { return names_in<Reducer>(catalogue); }

std::unique_ptr<Reducer> make_reducer(std::string_view name, Core& core) {
    return make_from<Reducer>(catalogue, name, core);
}

}  // namespace tutti
