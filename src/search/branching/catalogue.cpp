#include <array>

#include "search/branching/brancher.hpp"
#include "search/branching/chb.hpp"
#include "search/branching/distance.hpp"
#include "search/branching/vmtf.hpp"
#include "search/branching/vsids.hpp"
#include "search/catalogue.hpp"

namespace tutti {
namespace {

using Row = CatalogueRow<Brancher>;

constexpr std::array catalogue{
    Row::of<Vsids>("vsids"),
    Row::of<Vmtf>("vmtf"),
    Row::of<Chb>("chb"),
    Row::of<Distance>("distance"),
};

}  // namespace

std::vector<std::string> brancher_names() { return names_in<Brancher>(catalogue); }

std::unique_ptr<Brancher> make_brancher(std::string_view name, Core& core) {
    return make_from<Brancher>(catalogue, name, core);
}

}  // namespace tutti
