#include "api/inheritance.hpp"

#include <algorithm>
#include <utility>

#include "tutti/error.hpp"
#include "tutti/options.hpp"

namespace tutti {

void Inheritance::check_formula(const Checkpoint& checkpoint, const std::string& name) {
    Input& input = formula_.input();
    input.make_whole();
    if (!(input.empty() && checkpoint.given) && checkpoint.formula_hash != formula_hash(input))
        throw InputError(name + ": this checkpoint is of another formula" +
                         (input.empty() ? ", and does not hold that; give the formula first" : ""));

    // The ids after the stored numbers belong to variables that simplification added.
    const std::vector<std::uint32_t>& stored = checkpoint.user_numbers;
    const std::size_t used = std::max<std::size_t>(
        stored.size(), checkpoint.knowledge ? checkpoint.knowledge->ids() : 0);
    for (const Var id : all_vars(std::min<std::size_t>(used, input.variables().ids())))
        if (input.variables().number_of(id) !=
            (id.index() < stored.size() ? stored[id.index()] : 0))
            throw InputError(name +
                             ": this checkpoint has met the variables in another order, or "
                             "other ones; give the clauses and assumptions as its run did");
}

void Inheritance::adopt(Checkpoint checkpoint, std::string name) {
    Input& input = formula_.input();
    UserVariables& variables = input.variables();
    for (std::size_t id = variables.ids(); id < checkpoint.user_numbers.size(); ++id) {
        if (checkpoint.user_numbers[id] == 0) variables.add_unnamed();
        else variables.find_or_add(checkpoint.user_numbers[id]);
    }
    if (std::optional<Checkpoint::Given>& stored = checkpoint.given) {
        input.replace(std::move(stored->clauses), checkpoint.knowledge.has_value());
        variables.declare(stored->largest_variable);
        formula_.freeze_as_often(stored->freezes);
        if (stored->projection) formula_.set_projection(std::move(stored->projection));
    } else if (checkpoint.knowledge) {
        input.count_as_taken();
    }

    std::vector<Counters> counters(checkpoint.counters.size());
    std::ranges::transform(checkpoint.counters, counters.begin(), counters_from);
    reporter_.go_on_from(counters);
    knowledge = std::move(checkpoint.knowledge);
    source = std::move(name);
    number = checkpoint.number;
}

Checkpoint Inheritance::make_checkpoint(std::optional<Knowledge> known) {
    Input& input = formula_.input();
    input.make_whole();
    const std::span<const std::uint32_t> numbers = input.variables().numbering().user_numbers;
    Checkpoint checkpoint{version(),
                          number,
                          formula_hash(input),
                          {numbers.begin(), numbers.end()},
                          {},
                          std::move(known),
                          {},
                          {}};
    for (const WorkerStatus& status : reporter_.statuses())
        checkpoint.counters.push_back(name_counters(status.counters));
    return checkpoint;
}

Checkpoint::Given Inheritance::given() {
    Input& input = formula_.input();
    input.make_whole();
    return {input.contents(), input.variables().largest(), formula_.freezes(),
            formula_.projection()};
}

void require_fit(const Knowledge& knowledge, const std::string& name, Purpose purpose) {
    if (!knowledge.is_final) return;
    if (const std::uint64_t cubes = knowledge.cubes ? knowledge.cubes->fingerprint : 0;
        cubes != purpose.cubes)
        throw InputError(
            name + ": this checkpoint is of a run " +
            (cubes == 0 ? "without cubes" : "with other cubes, or another range of them"));
    if (!purpose.plain)
        throw InputError(name +
                         ": this checkpoint is of a one-shot run, whose simplification may have "
                         "lost models; it serves no assumptions and no further clauses or calls");
}

}  // namespace tutti
