#include "cli/arguments.hpp"

#include <algorithm>
#include <cstdlib>
#include <unordered_set>

#include "base/option_grammar.hpp"
#include "base/text.hpp"
#include "cli/commit.hpp"
#include "cli/help.hpp"
#include "cli/run_files.hpp"
#include "tutti/error.hpp"
#include "tutti/options.hpp"

namespace tutti::cli {
namespace {

constexpr const char* description =
    "Tutti decides whether a DIMACS CNF formula is satisfiable, on all cores.";

using Words = std::vector<std::string>;

void declare_solver_options(CLI::App& app) {
    for (const OptionInfo& info : describe_options()) {
        if (info.name == "one-shot") continue;
        std::string initial = info.default_value;
        if (info.placeholder.empty()) initial = initial == "true" ? "on" : "off";
        const std::string choices = info.placeholder == "NAME" ? "\n" + info.values : "";
        add_solver_option(app, find_option(info.name))
            ->description(concat(info.help, " [", initial, ']', choices))
            ->type_name(info.placeholder)
            ->group(info.group);
    }
}

CLI::Option* declare(CLI::App& app, const std::string& name, const std::string& placeholder,
                     const std::string& group, const std::string& help) {
    return app.add_option(name)->description(help)->type_name(placeholder)->group(group);
}

/// `--lrat` is a switch as in CaDiCaL. With `--check`, which writes no other proof, it names a
/// file.
void declare_proof_options(CLI::App& app, bool checking) {
    const char* const help = "write the proof as checked, trimmed LRAT; with --check, --lrat FILE";
    if (checking) declare(app, "--lrat", "FILE", "Proofs", help);
    else add_switch(app, "--lrat", help)->group("Proofs");
    declare(app, "--core", "FILE", "Proofs", "write the input clauses that the checked proof uses");
    declare(app, "--expansion", "FILE", "Proofs",
            "write the clauses that a proof refers to, if there are constraints or --models");
    declare(app, "--check", "FILE", "Proofs",
            "do not solve, but check this DRAT or SR proof of the input");
    add_switch(app, "--sat,--unsat,--default",
               "Lean passes these; they only imply --no-add-variables")
        ->group("Proofs");
    declare(app, "--shrink", "N", "Proofs", "likewise; --minimize chooses how clauses shrink")
        ->transform(whole_number("shrink", 0, 3));
}

void declare_all(CLI::App& app, bool checking, bool cluster) {
    begin_grammar(app);
    app.formatter_fn(help_page);
    declare(app, "input", "", "Positionals",
            "DIMACS file, plain or gz, xz, bz2 or zst; none or - is standard input");
    declare(app, "proof", "", "Positionals",
            "file or pipe for a DRAT proof, or with --lrat an LRAT proof");
    app.set_help_flag("-h,--help", "print the everyday options")->group("Output");
    app.set_help_all_flag("--help-all", "print all options")->group("Output");
    app.set_version_flag("--version", concat(version(), " (commit ", commit(), ')'),
                         "print the version and the commit")
        ->group("Output");
    add_output_options(app);
    declare_proof_options(app, checking);

    CLI::Option* const record =
        declare(app, "--record", "FILE", "Replay", "write down the timing of a free-running run");
    declare(app, "--replay", "FILE", "Replay", "repeat a recorded run exactly")->excludes(record);

    declare(app, "--checkpoint", "FILE", "Checkpoints",
            "save the run to this file now and then, and resume from it if it is there");
    declare(app, "--simplified", "FILE", "Checkpoints",
            "when the run ends, write the formula as it stands, as DIMACS");
    declare(app, "--extend", "FILE", "Checkpoints",
            "do not solve, but make this model of the simplified formula one of the input");

    declare(app, "--assume", "LIST", "Queries", "solve under these literals, such as 1,-5");
    declare(app, "--models", "N", "Queries", "print this many different models; 0 is all")
        ->transform(whole_number("models", 0, 0x1p64));
    declare(app, "--project", "LIST", "Queries",
            "tell models apart, and print them, by these variables only, such as 1-20,35");
    declare(app, "--split", "N", "Cubes", "do not solve, but cut the formula into this many cubes")
        ->transform(whole_number("split", 1, 1e8));
    declare(app, "--cubes", "FILE", "Cubes",
            "write the formula with the cubes of --split, or with those left open");
    declare(app, "--cube-range", "A-B", "Cubes",
            "solve only these cubes of the file, counted from 1");
    if (cluster)
        declare(app, "--epoch", "N", "Cluster",
                concat("periods between two exchanges among the ranks [", Arguments().epoch, ']'))
            ->transform(whole_number("epoch", 1, 100'000));
    declare_solver_options(app);
}

/// The last value, or nothing. It is there even if the parse has failed.
std::string value_of(const CLI::App& app, const std::string& name) {
    return app.count(name) > 0 ? app[name]->results().back() : "";
}

/// The items between commas or spaces.
Words items_of(std::string list) {
    std::replace(list.begin(), list.end(), ',', ' ');
    const std::vector<std::string_view> items = words_of(list);
    return {items.begin(), items.end()};
}

/// A repeated one keeps its first place.
std::vector<int> literals_in(const std::string& list) {
    std::vector<int> literals;
    std::unordered_set<int> seen;
    for (const std::string& item : items_of(list)) {
        const int literal = parse_number<int>(item).value_or(0);
        if (literal == 0 || literal == INT32_MIN)
            throw UsageError("--assume takes literals, not " + quote(item));
        if (seen.insert(literal).second) literals.push_back(literal);
    }
    return literals;
}

std::vector<VariableRange> ranges_in(const std::string& list) {
    std::vector<VariableRange> ranges;
    for (const std::string& item : items_of(list)) {
        const std::vector<std::string_view> ends = split(item, '-');
        const VariableRange range{parse_number<int>(ends.front()).value_or(0),
                                  parse_number<int>(ends.back()).value_or(0)};
        if (ends.size() > 2 || range.first < 1 || range.last < range.first)
            throw UsageError("--project takes variables and ranges, not " + quote(item));
        ranges.push_back(range);
    }
    if (ranges.empty()) throw UsageError("--project needs at least one variable");
    return ranges;
}

Range range_in(const std::string& text) {
    const std::vector<std::string_view> ends = split(text, '-');
    const Range range{parse_number<std::uint64_t>(ends.front()).value_or(0),
                      parse_number<std::uint64_t>(ends.back()).value_or(0)};
    if (ends.size() > 2 || range.first < 1 || range.last < range.first)
        throw UsageError("--cube-range takes a range from 1 up, such as 1-100, not " + quote(text));
    return range;
}

Arguments paths_in(const CLI::App& app) {
    Arguments arguments;
    if (app.count("input") > 0) arguments.input = value_of(app, "input");
    arguments.proof = value_of(app, "proof");
    arguments.core = value_of(app, "--core");
    arguments.expansion = value_of(app, "--expansion");
    arguments.check = value_of(app, "--check");
    arguments.stats_json = value_of(app, "--stats-json");
    arguments.result = value_of(app, "--result");
    arguments.record = value_of(app, "--record");
    arguments.replay = value_of(app, "--replay");
    arguments.checkpoint = value_of(app, "--checkpoint");
    arguments.simplified = value_of(app, "--simplified");
    arguments.cubes = value_of(app, "--cubes");
    arguments.extend = value_of(app, "--extend");
    if (app["--lrat"]->get_items_expected_max() > 0) arguments.lrat = value_of(app, "--lrat");
    else if (is_on(*app["--lrat"])) std::swap(arguments.lrat, arguments.proof);
    return arguments;
}

void refuse_beside(const CLI::App& app, const std::string& option,
                   std::initializer_list<const char*> others) {
    for (const char* const other : others)
        if (app.count(option) > 0 && app.count(other) > 0)
            throw UsageError(option + " does not go together with " + other);
}

void check_checkpoint_options(const CLI::App& app, const Arguments& arguments) {
    refuse_beside(app, "--checkpoint", {"--models", "--record", "--replay", "--check"});
    refuse_beside(app, "--simplified", {"--assume", "--models", "--check"});
    refuse_beside(app, "--extend", {"--assume", "--simplified", "--core", "--expansion"});
    if (arguments.extend.empty()) return;
    if (arguments.checkpoint.empty())
        throw UsageError("--extend needs the --checkpoint of the run that wrote --simplified");
    if (!arguments.proof.empty() || !arguments.lrat.empty())
        throw UsageError("--extend writes no proof: tutti --checkpoint FILE --extend MODEL INPUT");
    if (arguments.extend == "-" && arguments.input == "-")
        throw UsageError("the model and the formula cannot both come from standard input");
}

void check_cube_options(const CLI::App& app, const Arguments& arguments) {
    refuse_beside(app, "--split",
                  {"--assume", "--models", "--checkpoint", "--simplified", "--cube-range",
                   "--record", "--replay"});
    for (const char* const option : {"--split", "--cubes", "--cube-range"})
        refuse_beside(app, option, {"--check", "--extend"});
    if (arguments.split && arguments.cubes.empty())
        throw UsageError("--split needs a file for the cubes: tutti --split N --cubes FILE INPUT");
}

void check_combination(const CLI::App& app, const Arguments& arguments) {
    check_checkpoint_options(app, arguments);
    check_cube_options(app, arguments);
    if (!arguments.lrat.empty()) refuse_beside(app, "--lrat", {"--assume", "--models"});
    refuse_beside(app, "--core", {"--assume", "--models"});
    refuse_beside(
        app, "--check",
        {"--assume", "--models", "--project", "--result", "--stats-json", "--record", "--replay"});
    if (app.count("--core") > 0 && is_on(*app["--sr"]))
        throw UsageError("--sr does not go together with --core, which is made from DRAT");
    for (const std::string name :
         {"--core", "--expansion", "--checkpoint", "--simplified", "--extend", "--cubes"})
        if (app.count(name) > 0 && value_of(app, name).empty())
            throw UsageError(name + " needs a file");
    if (app.count("--check") > 0) {
        if (arguments.check.empty()) throw UsageError("--check needs a proof");
        if (!arguments.proof.empty())
            throw UsageError("--check takes one formula: tutti --check PROOF INPUT [--lrat FILE]");
        if (arguments.check == "-" && arguments.input == "-")
            throw UsageError("the proof and the formula cannot both come from standard input");
    } else if (is_on(*app["--lrat"]) && arguments.lrat.empty()) {
        throw UsageError("--lrat needs a file for the proof: tutti --lrat INPUT PROOF");
    }
    if (arguments.models && !arguments.result.empty())
        throw UsageError("--result holds one model, and does not go together with --models");
}

Arguments arguments_in(const CLI::App& app) {
    Arguments arguments = paths_in(app);
    if (is_on(*app["--verbose"])) arguments.verbosity = static_cast<int>(app.count("--verbose"));
    if (is_on(*app["--quiet"])) arguments.verbosity = -1;
    arguments.print_model = !is_on(*app["--no-model"]);
    arguments.assumptions = literals_in(value_of(app, "--assume"));
    if (app.count("--project") > 0) arguments.projection = ranges_in(value_of(app, "--project"));
    if (app.count("--models") > 0) arguments.models = app["--models"]->as<std::uint64_t>();
    if (app.count("--split") > 0) arguments.split = app["--split"]->as<std::uint64_t>();
    if (app.count("--cube-range") > 0)
        arguments.cube_range = range_in(value_of(app, "--cube-range"));
    if (const CLI::Option* const epoch = app.get_option_no_throw("--epoch");
        epoch != nullptr && epoch->count() > 0)
        arguments.epoch = epoch->as<std::uint64_t>();
    arguments.options = solver_settings(app);
    // CaDiCaL's tuning is of no use here, but it shows that the caller is Lean, whose checker knows
    // only the input's variables.
    if (is_on(*app["--unsat"]) || app.count("--shrink") > 0)
        arguments.options.emplace(arguments.options.begin(), "add-variables", "false");
    check_combination(app, arguments);
    return arguments;
}

Words default_words() {
    // NOLINTNEXTLINE(concurrency-mt-unsafe): nobody changes the environment any more
    const char* const text = std::getenv("TUTTI_OPTIONS");
    const std::vector<std::string_view> words = words_of(text != nullptr ? text : "");
    return {words.begin(), words.end()};
}

/// They are parsed alone first: a stray word would be taken for the input, and a last option
/// without a value would take the command line's first word.
std::string fault_in_defaults(CLI::App& app, const Words& defaults) {
    try {
        parse_words(app, defaults);
        refuse_extras(app);
        if (app.count("input") > 0)
            throw UsageError("expected an option, found " + quote(value_of(app, "input")));
        return "";
    } catch (const UsageError& error) {
        return std::string("TUTTI_OPTIONS: ") + error.what();
    }
}

}  // namespace

std::optional<Arguments> parse_arguments(std::span<char*> argv, bool cluster) {
    Words words = default_words();
    Words given(argv.begin() + 1, argv.end());
    const auto asks_for_check = [](const std::string& word) {
        return word == "--check" || word.starts_with("--check=");
    };
    CLI::App app(description, cluster ? "tutti-mpi" : "tutti");
    declare_all(
        app,
        std::ranges::any_of(words, asks_for_check) || std::ranges::any_of(given, asks_for_check),
        cluster);
    try {
        // A fault waits until all words are parsed, since they name the outputs to withdraw.
        std::string fault;
        words = attach_truth_values(app, std::move(words), fault);
        fault = fault_in_defaults(app, words);
        if (!fault.empty()) words.clear();
        given = attach_truth_values(app, std::move(given), fault);
        words.insert(words.end(), given.begin(), given.end());
        parse_words(app, std::move(words));
        if (!fault.empty()) throw UsageError(fault);
        refuse_extras(app);
        Arguments arguments = arguments_in(app);
        arguments.command_line.assign(argv.begin(), argv.end());
        return arguments;
    } catch (const CLI::Success& request) {
        app.exit(request);
        return std::nullopt;
    } catch (const UsageError&) {
        withdraw_outputs(paths_in(app));
        throw;
    }
}

}  // namespace tutti::cli
