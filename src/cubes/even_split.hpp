#pragma once

#include <optional>
#include <vector>

#include "cubes/splitter.hpp"
#include "search/worker.hpp"

namespace tutti {

/// Cuts the whole search space into so many cubes of permanent literals, or fewer if lookahead can
/// settle them. It always splits the cube that leaves the most variables open, so that they come
/// out about equally hard. They are in the order of their tree. Returns nothing if the clock stops.
///
/// `allowed` is asked about permanent variables.
std::optional<std::vector<std::vector<Lit>>> split_evenly(Worker& worker, std::size_t count,
                                                          const Splitter::Allowed& allowed);

}  // namespace tutti
