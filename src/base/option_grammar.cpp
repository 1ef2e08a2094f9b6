#include "base/option_grammar.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>

#include "base/spelling.hpp"
#include "base/text.hpp"
#include "tutti/error.hpp"

// Digits go to `parse_number`, and not to CLI11's `Range` or `AsNumberWithUnit`. Those read 010 as
// eight and -1 as the largest count, follow the host's locale, and round through `long double`,
// which differs between processors.
namespace tutti {
namespace {

using Spellings = std::map<std::string, std::string>;

const CLI::Validator& truth_words() {
    // clang-format off
    static const CLI::CheckedTransformer words(Spellings{
        {"true", "true"}, {"1", "true"}, {"on", "true"}, {"yes", "true"}, {"enable", "true"}, {"t", "true"}, {"y", "true"},
        {"false", "false"}, {"0", "false"}, {"off", "false"}, {"no", "false"}, {"disable", "false"}, {"f", "false"}, {"n", "false"}},
        CLI::ignore_case);
    // clang-format on
    return words;
}

const CLI::Validator& seconds_in_unit() {
    // clang-format off
    static const CLI::CheckedTransformer units(Spellings{
        {"ms", "0.001"}, {"s", "1"}, {"m", "60"}, {"min", "60"}, {"h", "3600"}, {"d", "86400"}},
        CLI::ignore_case);
    // clang-format on
    return units;
}

const CLI::Validator& kilobytes_in_unit() {
    // clang-format off
    static const CLI::CheckedTransformer units(Spellings{
        {"k", "1"}, {"kb", "1"}, {"kib", "1"},
        {"m", "1024"}, {"mb", "1024"}, {"mib", "1024"},
        {"g", "1048576"}, {"gb", "1048576"}, {"gib", "1048576"},
        {"t", "1073741824"}, {"tb", "1073741824"}, {"tib", "1073741824"}},
        CLI::ignore_case);
    // clang-format on
    return units;
}

std::optional<bool> truth_in(std::string_view text) {
    std::string word(text);
    return truth_words()(word).empty() ? std::optional(word == "true") : std::nullopt;
}

std::optional<double> amount_in(std::string_view text, const CLI::Validator& units) {
    const std::size_t digits = text.find_last_of("0123456789.") + 1;
    const std::optional<double> number = parse_number<double>(text.substr(0, digits));
    std::string factor(text.substr(digits));
    if (!number || *number < 0 || !units(factor).empty()) return std::nullopt;
    return *number * parse_number<double>(factor).value_or(0);
}

/// Slurm's `M:S`, `H:M:S`, `D-H`, `D-H:M` and `D-H:M:S`.
std::optional<double> clock_time_in(std::string_view text) {
    constexpr std::array<double, 4> seconds_in{86400, 3600, 60, 1};
    const std::size_t dash = text.find('-');
    const bool has_days = dash != std::string_view::npos;
    std::vector<std::string_view> fields = split(has_days ? text.substr(dash + 1) : text, ':');
    if (fields.size() > 3) return std::nullopt;
    if (has_days) fields.insert(fields.begin(), text.substr(0, dash));
    std::size_t place = has_days ? 0 : seconds_in.size() - fields.size();
    double seconds = 0;
    for (const std::string_view field : fields) {
        const std::optional<std::uint32_t> number = parse_number<std::uint32_t>(field);
        if (!number) return std::nullopt;
        seconds += *number * seconds_in.at(place++);
    }
    return seconds;
}

std::optional<double> real_in(std::string_view text, const OptionRow& row) {
    std::optional<double> number = parse_number<double>(text);
    if (!number && row.is_time()) number = amount_in(text, seconds_in_unit());
    if (!number && row.is_time()) number = clock_time_in(text);
    if (!number && row.identifier == "memory")
        if (const std::optional<double> kilobytes = amount_in(text, kilobytes_in_unit()))
            number = std::ceil(*kilobytes / 1024);  // upwards, because 0 is no limit
    return number && *number >= row.lowest && *number <= row.highest ? number : std::nullopt;
}

std::optional<Count> count_in(std::string_view text, const OptionRow& row) {
    if (text == "none" && row.group == OptionGroup::limits) return no_limit;
    const std::optional<double> number = real_in(text, row);
    if (!number) return std::nullopt;
    if (const std::optional<Count> exact = parse_number<Count>(text)) return exact;
    if (*number != std::floor(*number) || *number >= 0x1p64) return std::nullopt;
    return static_cast<Count>(*number);
}

template <typename Value>
Value or_refuse(std::optional<Value> value, std::string_view text, const OptionRow& row) {
    if (value) return *value;
    throw UsageError(
        concat("option '", row.name(), "' takes ", row.range(), ", not ", quote(text)));
}

/// Whether the word is a switch, or several short ones.
bool is_bare_switch(const CLI::App& app, const std::string& word) {
    const auto takes_no_value = [&app](const std::string& name) {
        const CLI::Option* const option = app.get_option_no_throw(name);
        return option != nullptr && option->get_items_expected_max() == 0;
    };
    if (word.starts_with("--")) return takes_no_value(word);
    return word.size() > 1 && word[0] == '-' &&
           std::all_of(word.begin() + 1, word.end(), [&](char letter) {
               return takes_no_value({'-', letter});
           });
}

}  // namespace

void OptionRow::parse(std::string_view text, Options& options) const {
    if (const auto* const truth = std::get_if<bool Options::*>(&field))
        options.*(*truth) = or_refuse(truth_in(text), text, *this);
    else if (const auto* const count = std::get_if<Count Options::*>(&field))
        options.*(*count) = or_refuse(count_in(text, *this), text, *this);
    else if (const auto* const real = std::get_if<double Options::*>(&field))
        options.*(*real) = or_refuse(real_in(text, *this), text, *this);
    else options.*std::get<Choice Options::*>(field) = text;
}

void begin_grammar(CLI::App& app) {
    app.set_help_flag();
    app.allow_extras();  // for `refuse_extras`, which gives a hint
    app.option_defaults()->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
}

CLI::Option* add_switch(CLI::App& app, const std::string& names, const std::string& help) {
    CLI::Option* const option = app.add_flag(names)->description(help);
    return option->each([option](const std::string& text) {
        if (!truth_in(text))
            throw UsageError(concat("option '", option->get_lnames()[0],
                                    "' takes true or false, not ", quote(text)));
    });
}

bool is_on(const CLI::Option& a_switch) {
    return a_switch.count() > 0 && truth_in(a_switch.results().back()).value_or(false);
}

CLI::Validator whole_number(const std::string& name, double lowest, double highest) {
    const auto rewrite = [=](std::string& text) {
        const OptionRow row{name, &Options::seed, lowest, highest, OptionGroup::parallel, ""};
        text = std::to_string(or_refuse(count_in(text, row), text, row));
        return std::string();
    };
    return {rewrite, ""};
}

void add_output_options(CLI::App& app) {
    add_switch(app, "-q,--quiet", "print no comment lines")->group("Output");
    add_switch(app, "-v,--verbose", "print more of them")->group("Output");
    add_switch(app, "-n,--no-model", "print no model")->group("Output");
    app.add_option("--stats-json")
        ->description("write the statistics as JSON")
        ->type_name("FILE")
        ->group("Output");
    app.add_option("--result")
        ->description("also write the answer as MiniSat's result file")
        ->type_name("FILE")
        ->group("Output");
}

CLI::Option* add_solver_option(CLI::App& app, const OptionRow& row) {
    const std::string name = row.name();
    const std::string letter = name == "threads" ? "-j," : name == "time" ? "-t," : "";
    CLI::Option* const option = std::holds_alternative<bool Options::*>(row.field)
                                    ? app.add_flag("--" + name + "{true},--no-" + name + "{false}")
                                    : app.add_option(letter + "--" + name);
    return option->each([&row](const std::string& text) {
        Options trial;
        if (!row.per_worker()) return row.parse(text, trial);
        for (const std::string_view item : split(text, ',')) row.parse(item, trial);
    });
}

std::vector<std::string> attach_truth_values(const CLI::App& app, std::vector<std::string> words,
                                             std::string& doubt) {
    for (std::size_t at = 0; at + 1 < words.size() && words[at] != "--"; ++at) {
        if (!is_bare_switch(app, words[at])) continue;
        const std::string next = words[at + 1];
        const std::string lower = lower_case(next);
        const bool truths = std::ranges::all_of(
            split(next, ','), [](std::string_view item) { return truth_in(item).has_value(); });
        const bool plainly_value = truths && (next.size() > 1 || next == "0" || next == "1");
        const bool maybe_value =
            truths || parse_number<double>(next) || lower == "enabled" || lower == "disabled";
        if (plainly_value && words[at].starts_with("--")) {
            words[at] += '=' + next;
            words.erase(words.begin() + static_cast<std::ptrdiff_t>(at) + 1);
        } else if (plainly_value || (maybe_value && access(next.c_str(), F_OK) != 0)) {
            doubt = concat(quote(next), " after ", words[at], " may be a value or a file: write ",
                           "--NAME=true or --NAME=false, or else ./", next);
        }
    }
    return words;
}

void parse_words(CLI::App& app, std::vector<std::string> words) {
    std::reverse(words.begin(), words.end());  // CLI11 takes them from the back
    try {
        app.parse(std::move(words));
    } catch (const CLI::Success&) {
        throw;
    } catch (const CLI::ParseError& error) {
        throw UsageError(error.what());
    }
}

void refuse_extras(const CLI::App& app) {
    std::vector<std::string> extras = app.remaining();
    std::erase(extras, "--");
    if (extras.empty()) return;
    const std::string& word = extras[0];
    if (word.size() < 2 || word[0] != '-')
        throw UsageError("expected an option, found " + quote(word));
    std::vector<std::string> known;
    for (const CLI::Option* const option : app.get_options())
        for (const std::string& name : option->get_lnames()) known.push_back("--" + name);
    const std::string name = word.substr(0, word.find('='));
    throw UsageError("unknown option " + quote(name) + hint_for(name, known));
}

OptionSettings solver_settings(const CLI::App& app) {
    OptionSettings settings;
    for (const CLI::Option* const option : app.get_options()) {
        if (option->count() == 0 || option->get_lnames().empty()) continue;
        std::string identifier = option->get_lnames()[0];
        std::replace(identifier.begin(), identifier.end(), '-', '_');
        if (std::ranges::count(option_table(), identifier, &OptionRow::identifier) > 0)
            settings.emplace_back(option->get_lnames()[0], option->results().back());
    }
    return settings;
}

OptionSettings parse_settings(std::string_view text) {
    const std::vector<std::string_view> words = words_of(text);
    if (words.empty()) return {};
    CLI::App app;
    begin_grammar(app);
    add_output_options(app);
    // CLI11 compares each new option with all others, and a program may make a solver for each
    // small question. So the options that the text cannot mean are added only for a hint.
    const auto may_be_meant = [text](const OptionRow& row) {
        return row.identifier == "threads" || row.identifier == "time" ||
               text.find(row.name()) != std::string_view::npos;
    };
    for (const OptionRow& row : option_table())
        if (may_be_meant(row)) add_solver_option(app, row);
    std::string ignored;  // there are no files here, so a doubtful word is an extra one
    parse_words(app, attach_truth_values(app, {words.begin(), words.end()}, ignored));
    if (app.remaining_size() > 0)
        for (const OptionRow& row : option_table())
            if (!may_be_meant(row)) add_solver_option(app, row);
    refuse_extras(app);
    return solver_settings(app);
}

}  // namespace tutti
