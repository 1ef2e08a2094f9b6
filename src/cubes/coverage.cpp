#include "cubes/coverage.hpp"

#include <algorithm>
#include <utility>

#include "base/maps.hpp"
#include "formula/cnf.hpp"

namespace tutti {
namespace {

class CaseFinder {
public:
    CaseFinder(std::span<const std::vector<Lit>> cubes, TickClock& clock) : clock_(clock) {
        std::uint32_t variables = 0;
        for (std::vector<Lit> cube : cubes) {
            if (!normalize(cube))
                continue;  // it holds both signs of a variable, and covers nothing
            for (const Lit lit : cube) variables = std::max(variables, lit.var().index() + 1);
            budget_ += 256 * (cube.size() + 1);
            cubes_.push_back(std::move(cube));
        }
        on_path_.grow(variables, false);
        uses_.grow(variables, 0);
    }

    std::optional<Cases> run() && {
        stack_.emplace_back();
        for (const std::vector<Lit>& cube : cubes_) stack_.back().cubes.push_back(&cube);
        const Ticks end = clock_.now() + budget_;
        while (!stack_.empty()) {
            const Case next = std::move(stack_.back());
            stack_.pop_back();
            visit(next);
            if (clock_.now() > end || !clock_.keep_going()) return std::nullopt;
        }
        return std::move(cases_);
    }

private:
    struct Case {
        std::vector<Lit> path;
        std::vector<const std::vector<Lit>*> cubes;  ///< those that it does not contradict
    };

    void visit(const Case& present) {
        clock_.charge(4 * present.path.size() + 1);
        if (present.cubes.empty()) return cases_.gaps.push_back(present.path);
        const Var var = commonest_variable(present);
        if (var == Var::none()) return;
        cases_.inner.push_back(present.path);
        for (const Lit lit : {~Lit(var), Lit(var)}) {
            Case& child = stack_.emplace_back(Case{present.path, {}});
            child.path.push_back(lit);
            for (const std::vector<Lit>* cube : present.cubes)
                if (std::ranges::find(*cube, ~lit) == cube->end()) child.cubes.push_back(cube);
        }
    }

    /// Of those that are not on the path. None if the case lies within a cube.
    Var commonest_variable(const Case& present) {
        for (const Lit lit : present.path) on_path_[lit.var()] = true;
        Var best = Var::none();
        bool within = false;
        for (const std::vector<Lit>* cube : present.cubes) {
            clock_.charge(cube->size() + 1);
            within |= std::ranges::all_of(*cube, [&](Lit lit) { return on_path_[lit.var()]; });
            for (const Lit lit : *cube)
                if (!on_path_[lit.var()] &&
                    ++uses_[lit.var()] > (best == Var::none() ? 0 : uses_[best]))
                    best = lit.var();
        }
        for (const std::vector<Lit>* cube : present.cubes)
            for (const Lit lit : *cube) uses_[lit.var()] = 0;
        for (const Lit lit : present.path) on_path_[lit.var()] = false;
        return within ? Var::none() : best;
    }

    TickClock& clock_;
    Ticks budget_ = 20'000'000;
    std::vector<std::vector<Lit>> cubes_;
    std::vector<Case> stack_;
    VarMap<Flag> on_path_;
    VarMap<std::uint64_t> uses_;
    Cases cases_;
};

}  // namespace

std::optional<Cases> find_cases(std::span<const std::vector<Lit>> cubes, TickClock& clock) {
    return CaseFinder(cubes, clock).run();
}

}  // namespace tutti
