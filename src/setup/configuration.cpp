#include "setup/configuration.hpp"

#include <algorithm>
#include <array>

#include "base/spelling.hpp"
#include "base/text.hpp"
#include "search/minimizer.hpp"
#include "search/modes.hpp"
#include "search/reduce/reducer.hpp"
#include "setup/presets.hpp"
#include "setup/roles.hpp"
#include "tutti/error.hpp"

namespace tutti {
namespace {

std::vector<std::string> with_auto(std::vector<std::string> names) {
    names.insert(names.begin(), "auto");
    return names;
}

void check_choice(const OptionRow& row, std::string_view value) {
    const std::vector<std::string> choices = choices_of(row);
    if (choices.empty()) return;
    const bool allowed = row.identifier == "restart"
                             ? value == "auto" || make_restart_policy(value, Options()) != nullptr
                             : std::find(choices.begin(), choices.end(), value) != choices.end();
    if (allowed) return;
    // A restart policy may have numbers after its name.
    std::vector<std::string> names = choices;
    for (std::string& form : names) form = form.substr(0, form.find('['));
    const std::string_view name = value.substr(0, value.find(':'));
    const bool known = std::find(names.begin(), names.end(), name) != names.end();
    throw UsageError(concat("option '", row.name(), "' takes one of ", join(choices, ", "),
                            "; not ", quote(value), known ? "" : hint_for(name, names)));
}

}  // namespace

std::vector<std::string> choices_of(const OptionRow& row) {
    if (row.identifier == "pin") return {"auto", "on", "off"};
    if (row.identifier == "preset") return preset_names();
    if (row.identifier == "mode") return Modes::choices();
    if (row.identifier == "branching") return with_auto(brancher_names());
    if (row.identifier == "phase") return Modes::phase_choices();
    if (row.identifier == "restart") return with_auto(restart_policy_forms());
    if (row.identifier == "reduce") return reducer_names();
    if (row.identifier == "minimize") return Minimizer::choices();
    return {};
}

void Configuration::set(const OptionRow& row, std::string_view value) {
    Options trial = common_;
    for (const std::string_view item : row.per_worker() ? split(value, ',') : std::vector{value}) {
        row.parse(item, trial);
        check_choice(row, item);
    }
    given_[&row] = value;
    common_ = Options();
    apply_given(0, common_);
    apply_preset(common_.preset, common_);
    apply_given(0, common_);
}

Options Configuration::for_worker(std::uint32_t index, std::uint32_t workers) const {
    Options options;
    apply_given(index, options);  // only to learn the preset
    role_of(index, workers).apply_to(options);
    // Workers that lose their role's heuristic need another way to differ.
    if (index > 0 && preset_sets_mode(options.preset)) options.shuffle = true;
    // A virtual machine can take ten periods to supply a fresh huge page, and all peers would wait.
    // The TLB covers a few megabytes of small pages, whose cost comes in small pieces.
    if (options.deterministic && workers >= 8) options.huge_pages_from = 8;
    apply_preset(options.preset, options);
    apply_given(index, options);
    return options;
}

void Configuration::apply_given(std::uint32_t index, Options& options) const {
    for (const auto& [row, value] : given_) {
        const std::vector<std::string_view> items =
            row->per_worker() ? split(value, ',') : std::vector<std::string_view>{value};
        row->parse(items[index % items.size()], options);
        if (row->identifier == "decay") options.focused_decay = options.decay;
    }
}

std::vector<std::pair<std::string, std::string>> Configuration::given() const {
    std::vector<std::pair<std::string, std::string>> settings;
    settings.reserve(given_.size());
    for (const auto& [row, value] : given_) settings.emplace_back(row->name(), value);
    return settings;
}

std::string Configuration::value_of(const OptionRow& row) const {
    const auto given = given_.find(&row);
    return given != given_.end() && row.per_worker() ? given->second : row.print(common_);
}

std::string Configuration::command_line(std::uint32_t workers, bool with_files) const {
    constexpr std::array<std::string_view, 6> left_out{"deterministic", "threads", "seed",
                                                       "time",          "pin",     "one-shot"};
    std::string line = concat("--threads=", workers, " --seed=", common_.seed);
    for (const auto& [row, value] : given_)
        if (std::count(left_out.begin(), left_out.end(), row->name()) == 0 &&
            (with_files || row->group != OptionGroup::files || row->identifier == "sr"))
            line += concat(" --", row->name(), '=', value);
    return line;
}

}  // namespace tutti
