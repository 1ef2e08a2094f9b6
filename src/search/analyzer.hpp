#pragma once

#include "base/backoff.hpp"
#include "search/core.hpp"
#include "search/lesson.hpp"
#include "search/marks.hpp"
#include "search/minimizer.hpp"

namespace tutti {

/// Derives the first-UIP clause of a conflict (Marques-Silva and Sakallah 1999; Zhang and others
/// 2001), and has it minimised.
class Analyzer {
public:
    /// How much of the reason side to list in the lesson.
    enum class ReasonSide {
        none,
        bounded,  ///< only if it is not much larger than what the analysis met
        all,
    };

    explicit Analyzer(Core& core) : core_(core), minimizer_(core, marks_) {}

    void renumber(const Origins& origins) { grow(origins.variables()); }
    void grow(std::uint32_t variables) {
        marks_.of.grow(variables, Mark::none);
        minimizer_.grow(variables);
    }

    /// The conflict must have at least two literals on the trail's top level.
    const Lesson& analyze(const Conflict& conflict, ReasonSide reason_side);

private:
    void resolve_to_first_uip();
    std::uint32_t meet(Lits lits);
    void list_reason_side(ReasonSide how_much);
    void clear_marks();

    Core& core_;
    Marks marks_;
    Minimizer minimizer_;
    Lesson lesson_;
    std::uint32_t open_ = 0;  // literals of the resolvent on the conflict level
    Backoff reason_side_backoff_;
};

}  // namespace tutti
