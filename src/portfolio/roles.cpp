#include "portfolio/roles.hpp"

#include <array>
#include <string_view>

#include "base/text.hpp"

namespace tutti {
namespace {

struct Role {
    std::uint32_t fewest;  ///< the row is used in runs of this many workers
    std::uint32_t most;    ///< up to this many
    std::string_view settings;
};

constexpr std::uint32_t any = UINT32_MAX;

// Worker i of N takes the i-th row whose range holds N. Workers beyond the last row start again
// from the first, each with its own random variable order.
// clang-format off
constexpr std::array roles{
    // A lone worker has to be good at both proofs and models.
    Role{1, 1,   "mode=alternate walk-share=0.3"},
    // Two take one mode each: rapid restarts for proofs, target phases for models. Duet is the best
    // partner of VSIDS, since its VMTF turns solve circuits on which VSIDS is lost.
    Role{2, 2,   "mode=focused branching=duet decay=0.85"},
    // Distance is quickest on some arithmetic, but costly. So it soon leaves a focused VSIDS.
    Role{3, any, "mode=focused branching=distance distance-conflicts=2000 decay=0.85"},
    Role{2, any, "mode=stable branching=vsids walk-share=1"},
    // CHB is the best alone on satisfiable formulas, and on others than VSIDS is.
    Role{3, any, "mode=stable branching=chb"},
    // With a worker to itself, VMTF adds more to these than any other heuristic.
    Role{4, any, "mode=focused branching=vmtf"},
    // The adaptive decay has the best PAR-2 alone. Most encodings have mostly false models.
    Role{4, any, "mode=focused branching=adaptive initial-phase=false"},
    // LRB shares CHB's strengths, which target phases under rapid restarts turn elsewhere.
    Role{4, any, "mode=focused branching=lrb phase=target initial-phase=false"},
    // The best fixed decay alone, in both modes.
    Role{4, any, "mode=alternate branching=vsids decay=0.9"},
    // The bandit found more models in the stable mode than VSIDS did.
    Role{4, any, "mode=stable branching=bandit initial-phase=false"},
    // ACIDS is poor at proofs and good at models; a random start keeps it away from the others.
    Role{4, any, "mode=alternate branching=acids phase=random"},
};
// clang-format on

/// A guiding path makes most proofs shorter, but ruins the search on some formulas. So the lead,
/// which is often busy with a round, and one worker in three stay free.
std::uint32_t path_of(std::uint32_t index) {
    constexpr std::uint32_t group = 3;
    return index == 0 || index % group == 1 ? 0 : index - 1 - (index - 1) / group;
}

}  // namespace

std::string role_of(std::uint32_t index, std::uint32_t workers) {
    const std::uint32_t path = workers < 4 ? 0 : path_of(index);
    for (std::uint32_t lap = 0;; ++lap)
        for (const Role& role : roles)
            if (role.fewest <= workers && workers <= role.most && index-- == 0)
                return concat(role.settings, " path=", path, lap > 0 ? " shuffle=true" : "");
}

}  // namespace tutti
