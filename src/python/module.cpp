// The extension `tutti._native`. It converts values; `tutti/_solver.py` gives them their meaning.

#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <exception>
#include <utility>

#include "python/gil.hpp"
#include "python/literals.hpp"
#include "python/shared_solver.hpp"

namespace tutti::python {
namespace {

/// Texts may quote a path or a damaged file, so they need not be UTF-8.
nb::object decoded(const std::string& text) {
    nb::object string =
        nb::steal(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "backslashreplace"));
    if (!string.is_valid()) throw nb::python_error();
    return string;
}

nb::list decoded(const std::vector<std::string>& texts) {
    nb::list strings;
    for (const std::string& text : texts) strings.append(decoded(text));
    return strings;
}

std::string read_path(nb::handle path) {
    PyObject* bytes = nullptr;
    if (call_python([&] { return PyUnicode_FSConverter(path.ptr(), &bytes); }) == 0)
        throw nb::python_error();
    return nb::steal<nb::bytes>(bytes).c_str();
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
    const auto raise = [](const char* name, const Error& error) {
        const nb::object type = nb::module_::import_("tutti._errors").attr(name);
        PyErr_SetObject(type.ptr(), decoded(error.what()).ptr());
    };
    try {
        std::rethrow_exception(thrown);
    } catch (const UsageError& error) {
        raise("UsageError", error);
    } catch (const InputError& error) {
        raise("InputError", error);
    } catch (const OutputError& error) {
        raise("OutputError", error);
    } catch (const Error& error) {
        raise("Error", error);
    }
}

std::optional<bool> verdict(Result result) {
    return result == Result::unknown ? std::nullopt : std::optional(result == Result::satisfiable);
}

nb::dict fields_of(const ProofCheck& check) {
    nb::dict fields;
    fields["verified"] = check.verdict == ProofCheck::Verdict::stopped
                             ? std::nullopt
                             : std::optional(check.verified());
    fields["reason"] = decoded(check.reason);
    fields["warnings"] = decoded(check.warnings);
    fields["lemmas"] = check.lemmas;
    fields["checked_lemmas"] = check.checked_lemmas;
    fields["core"] = check.core;
    return fields;
}

nb::dict fields_of(const WorkerReport& worker) {
    nb::dict counters;
    for (const Counter& counter : worker.counters)
        counters[nb::str(counter.name.data(), counter.name.size())] = counter.value;
    nb::dict fields;
    fields["mode"] = worker.mode;
    fields["branching"] = worker.branching;
    fields["busy_seconds"] = worker.busy_seconds;
    fields["task_seconds"] = worker.task_seconds;
    fields["wait_seconds"] = worker.wait_seconds;
    fields["open_variables"] = worker.open_variables;
    fields["clause_bytes"] = worker.clause_bytes;
    fields["counters"] = counters;
    return fields;
}

nb::object fields_of(const std::optional<Progress>& progress) {
    if (!progress) return nb::none();
    nb::dict fields;
    fields["work"] = std::string(progress->work);
    fields["share"] = progress->share;
    fields["count"] = progress->count;
    fields["seconds_left"] = progress->seconds_left;
    return fields;
}

/// What an object of the Python class `_native.Solver` holds.
class BoundSolver {
public:
    using Budgets = std::vector<std::pair<std::string, std::uint64_t>>;

    SharedSolver shared;
    std::size_t clauses_added = 0;
    /// Counts what may make a model that has been found unfit to be given out.
    std::uint64_t edition = 0;

    void add_clause(nb::handle clause) {
        const std::vector<int> literals = read_literals(clause);
        shared.idle().add_clause(literals);
        note_added(1, literals.size());
    }

    void add_clauses(nb::handle source) { add(Clauses::read(source)); }

    /// Leaves the buffer empty.
    void add_buffered(Clauses& buffer) {
        if (buffer.size() == 0) return;
        add(buffer);
        buffer = {};
    }

    void add_xor(nb::handle constraint) {
        const std::vector<int> literals = read_literals(constraint);
        shared.idle().add_xor(literals);
        note_added(0, literals.size());
    }

    template <void (Solver::*Call)(std::span<const int>, std::int64_t)>
    void add_bound(nb::handle constraint, std::int64_t bound) {
        const std::vector<int> literals = read_literals(constraint);
        (shared.idle().*Call)(literals, bound);
        note_added(0, 10 * literals.size());
    }

    void watch(const nb::object& watcher) {
        shared.idle();
        shared.watcher = nullptr;
        if (watcher.is_none()) return;
        shared.watcher = [watcher] {
            object_from([&] { return PyObject_CallNoArgs(watcher.ptr()); });
        };
    }

    /// Returns a batch, and whether the call was stopped.
    nb::tuple next_models(Enumeration& enumeration, std::uint64_t patience) {
        constexpr std::size_t most_words = 1 << 20;
        Clauses batch;
        const Result result = shared.search([&](Solver& solver) {
            const auto collect = [&batch](std::span<const int> model) {
                batch.append(model);
                return batch.words().size() < most_words;
            };
            return solver.enumerate(enumeration, collect, patience);
        });
        return nb::make_tuple(lists_of(batch), result == Result::unknown);
    }

    /// Returns the warnings, or `None` if it was stopped.
    nb::object read(nb::handle path) {
        InputSummary summary;
        shared.supervise(
            [&, name = read_path(path)](Solver& solver) { summary = solver.read_dimacs(name); });
        if (!summary.complete) {
            raise_if_out_of_memory(shared.idle().report().reason);
            return nb::none();
        }
        note_added(summary.clauses, 3 * summary.clauses);
        return decoded(summary.warnings);
    }

    void for_each_literal(nb::handle iterable, void (Solver::*call)(int)) {
        const std::vector<int> literals = read_literals(iterable);
        Solver& solver = shared.idle();
        for (const int literal : literals) (solver.*call)(literal);
    }

    std::optional<bool> solve(nb::handle assumptions, nb::handle constraint,
                              const std::optional<Budgets>& budgets) {
        std::vector<int> assumed = read_literals(assumptions);
        std::vector<SharedSolver::Budget> allowed;
        if (budgets)
            for (const auto& [counter, count] : *budgets) allowed.push_back({counter, count});
        if (!constraint.is_none()) {
            const std::vector<int> clause = read_literals(constraint);
            shared.idle().constrain(clause);
        }
        const Result result = shared.search(
            [&assumed](Solver& solver) { return solver.solve(assumed); }, std::move(allowed));
        assumptions_ = std::move(assumed);
        return verdict(result);
    }

    std::optional<bool> simplify() {
        return verdict(shared.search([](Solver& solver) { return solver.simplify(); }));
    }

    template <std::optional<std::vector<int>> (Solver::*Call)(std::span<const int>)>
    nb::object propagate(nb::handle assumptions) {
        const std::vector<int> assumed = read_literals(assumptions);
        const std::optional<std::vector<int>> implied = (shared.idle().*Call)(assumed);
        if (!implied) return nb::none();
        return make_list_(*implied);
    }

    std::optional<bool> fixed(nb::handle literal) {
        const int number = read_literal(literal);
        int known = 0;
        load([&](Solver& solver) { known = solver.fixed(number); });
        return known == 0 ? std::nullopt : std::optional(known == number);
    }

    nb::list model(nb::handle variables) {
        if (variables.is_none()) return make_list_(shared.idle().model());
        std::vector<int> literals = read_literals(variables);
        const Solver& solver = shared.idle();
        for (int& literal : literals)
            if (!solver.value(literal)) literal = -literal;
        return make_list_(literals);
    }

    /// In the order of the assumptions, on which core-guided algorithms rely for their speed.
    nb::list core() {
        std::vector<int> failed = shared.idle().failed_assumptions();
        std::sort(failed.begin(), failed.end());
        std::vector<bool> listed(failed.size());
        std::vector<int> ordered;
        for (const int literal : assumptions_) {
            const auto found = std::lower_bound(failed.begin(), failed.end(), literal);
            const auto index = static_cast<std::size_t>(found - failed.begin());
            if (found == failed.end() || *found != literal || listed[index]) continue;
            listed[index] = true;
            ordered.push_back(literal);
        }
        return make_list_(ordered);
    }

    nb::list clauses() {
        // Making a list can start a garbage collection, and so run Python code.
        Clauses all;
        load([&](Solver& solver) {
            solver.for_each_clause([&](std::span<const int> clause) { all.append(clause); });
        });
        return lists_of(all);
    }

    nb::dict check_proof(nb::handle path) {
        ProofCheck check;
        shared.supervise(
            [&, name = read_path(path)](Solver& solver) { check = solver.check_proof(name); });
        if (check.verdict == ProofCheck::Verdict::stopped) raise_if_out_of_memory(check.reason);
        return fields_of(check);
    }

    /// Opening a pipe waits for its reader.
    void open(nb::handle path, void (Solver::*call)(const std::string&)) {
        shared.supervise([&, name = read_path(path)](Solver& solver) { (solver.*call)(name); });
    }

    void keep_checkpoint(nb::handle path, nb::handle proof) {
        const std::string name = read_path(path);
        const std::string proof_name = proof.is_none() ? "" : read_path(proof);
        shared.idle().keep_checkpoint(name, proof_name);
    }

    /// However little the solver seems to have been given, its first call loads all of it.
    void load_checkpoint(nb::handle path) {
        open(path, &Solver::load);
        shared.note_added(UINT32_MAX);
    }
    void restore(const nb::bytes& snapshot) {
        const std::string_view bytes(snapshot.c_str(), snapshot.size());
        shared.idle().restore(bytes);
        shared.note_added(bytes.size());
    }
    nb::bytes snapshot(bool with_knowledge) {
        const std::string bytes = shared.idle().snapshot(with_knowledge);
        return nb::bytes(bytes.data(), bytes.size());
    }

    nb::dict report() {
        const Report report = shared.even_if_busy().report();
        nb::list workers;
        for (const WorkerReport& worker : report.workers) workers.append(fields_of(worker));
        nb::dict fields;
        fields["result"] = verdict(report.result);
        fields["reason"] = shared.exhausted().empty() || report.result != Result::unknown
                               ? report.reason
                               : "limit on " + shared.exhausted();
        fields["winner"] = report.winner;
        fields["generations"] = report.generations;
        fields["wall_seconds"] = report.wall_seconds;
        fields["cpu_seconds"] = report.cpu_seconds;
        fields["peak_memory_mb"] = report.peak_memory_mb;
        fields["workers"] = workers;
        fields["progress"] = fields_of(report.progress);
        return fields;
    }

private:
    nb::list lists_of(const Clauses& all) {
        nb::list lists;
        for (std::span<const int> rest = all.words(); !rest.empty();) {
            const auto end = std::find(rest.begin(), rest.end(), 0);
            lists.append(make_list_({rest.begin(), end}));
            rest = {end + 1, rest.end()};
        }
        return lists;
    }

    /// For a call that needs a worker with all the clauses, and throws if none fits.
    template <typename Call>
    void load(const Call& call) {
        try {
            call(shared.idle());
        } catch (const Error& error) {
            raise_if_out_of_memory(error.what());
            throw;
        }
    }

    void add(const Clauses& more) {
        shared.idle().add_clauses(more.words());
        note_added(more.size(), more.words().size());
    }

    void note_added(std::size_t count, std::size_t literals) {
        clauses_added += count;
        ++edition;
        shared.note_added(literals);
    }

    std::vector<int> assumptions_;  // of the last call
    ListMaker make_list_;
};

/// Lets `None` through, so that the error that it earns names it.
constexpr auto anything() { return nb::arg().none(); }

template <void (Solver::*Call)(int)>
void for_each_literal(BoundSolver& self, nb::handle literals) {
    self.for_each_literal(literals, Call);
}

template <void (Solver::*Call)(const std::string&)>
void open_output(BoundSolver& self, nb::handle path) {
    self.open(path, Call);
}

void bind_solver(nb::module_& module) {
    using Self = BoundSolver;
    nb::class_<Self>(module, "Solver")
        .def(nb::init<>())
        .def("close", [](Self& self) { self.shared.close(); })
        .def("closed", [](Self& self) { return self.shared.closed(); })
        .def("set_option",
             [](Self& self, const std::string& name, const std::string& value) {
                 self.shared.idle().set_option(name, value);
             })
        .def("set_options",
             [](Self& self, const std::string& words) { self.shared.idle().set_options(words); })
        .def("option",
             [](Self& self, const std::string& name) { return self.shared.idle().option(name); })

        .def("add_clause", &Self::add_clause, anything())
        .def("add_clauses", &Self::add_clauses, anything())
        .def("add_buffered", &Self::add_buffered)
        .def("add_xor", &Self::add_xor, anything())
        .def("add_at_most", &Self::add_bound<&Solver::add_at_most>, anything(), nb::arg())
        .def("add_at_least", &Self::add_bound<&Solver::add_at_least>, anything(), nb::arg())
        .def("read", &Self::read, anything())
        .def("projection", [](Self& self) { return self.shared.idle().projection(); })
        .def("variables", [](Self& self) { return self.shared.idle().variables(); })
        .def("clauses_added", [](Self& self) { return self.clauses_added; })
        .def("set_phases", for_each_literal<&Solver::set_phase>, anything())
        .def("freeze", for_each_literal<&Solver::freeze>, anything())
        .def(
            "melt",
            [](Self& self, nb::handle variable) {
                const int number = read_literal(variable);
                self.shared.idle().melt(number);
            },
            anything())

        .def("solve", &Self::solve, anything(), anything(), anything())
        .def("next_models", &Self::next_models)
        .def("edition",
             [](Self& self) {
                 self.shared.idle();
                 return self.edition;
             })
        .def("watch", &Self::watch, anything())
        .def("keep_log", [](Self& self) { self.shared.keep_log(); })
        .def("take_log", [](Self& self) { return decoded(self.shared.take_log()); })
        .def("simplify", &Self::simplify)
        .def("propagate", &Self::propagate<&Solver::propagate>, anything())
        .def("consequences", &Self::propagate<&Solver::consequences>, anything())
        .def("interrupt",
             [](Self& self) {
                 ++self.edition;
                 if (!self.shared.closed()) self.shared.even_if_busy().interrupt();
             })
        .def("clear_interrupt", [](Self& self) { self.shared.even_if_busy().clear_interrupt(); })

        .def("model", &Self::model, anything())
        .def(
            "value",
            [](Self& self, nb::handle literal) {
                const int number = read_literal(literal);
                return self.shared.idle().value(number);
            },
            anything())
        .def("fixed", &Self::fixed, anything())
        .def("core", &Self::core)
        .def("constraint_failed", [](Self& self) { return self.shared.idle().constraint_failed(); })
        .def("clauses", &Self::clauses)
        .def("report", &Self::report)

        .def("write_proof", open_output<&Solver::write_proof>, anything())
        .def("write_lrat", open_output<&Solver::write_lrat>, anything())
        .def("write_core", open_output<&Solver::write_core>, anything())
        .def("write_expansion", open_output<&Solver::write_expansion>, anything())
        .def("keep_checkpoint", &Self::keep_checkpoint, anything(), anything())
        .def("save", open_output<&Solver::save>, anything())
        .def("load", &Self::load_checkpoint, anything())
        .def("snapshot", &Self::snapshot)
        .def("restore", &Self::restore)
        .def("check_proof", &Self::check_proof, anything())
        .def("latest_check",
             [](Self& self) { return fields_of(self.shared.idle().latest_check()); });
}

void bind_buffer(nb::module_& module) {
    nb::class_<Clauses>(module, "Buffer")
        .def(nb::init<>())
        .def(
            "append", [](Clauses& self, nb::handle clause) { self.append(read_literals(clause)); },
            anything())
        .def(
            "extend", [](Clauses& self, nb::handle source) { self.extend(Clauses::read(source)); },
            anything())
        .def("__len__", &Clauses::size);
}

nb::list options() {
    nb::list rows;
    for (const OptionInfo& option : describe_options())
        rows.append(nb::make_tuple(option.name, option.help, option.default_value, option.values));
    return rows;
}

void bind(nb::module_& module) {
    nb::set_leak_warnings(false);  // a daemon thread may well hold a solver at exit
    nb::register_exception_translator(translate);
    bind_buffer(module);
    bind_solver(module);
    nb::class_<Enumeration>(module, "Enumeration")
        .def(nb::init<std::vector<int>, std::vector<int>>())
        .def("complete", &Enumeration::complete);
    module.def(
        "literals", [](nb::handle all) { return read_literals(all); }, anything());
    module.def("options", options);
    module.def("version", version);
    module.def("memory_in_use_mb", memory_in_use_mb);
}

}  // namespace
}  // namespace tutti::python

NB_MODULE(_native, module) { tutti::python::bind(module); }  // NOLINT: nanobind's own code
