#include "checkpoint/validation.hpp"

#include <algorithm>
#include <climits>

namespace tutti {
namespace {

using std::ranges::all_of;

bool vars_are_below(std::span<const Var> vars, std::uint32_t limit) {
    return all_of(vars, [limit](Var var) { return var.index() < limit; });
}

bool lits_are_below(Lits lits, std::uint32_t limit) {
    return all_of(lits, [limit](Lit lit) { return lit.var().index() < limit; });
}

bool lists_are_below(const ClauseList& lists, std::uint32_t limit) {
    for (const Lits lits : lists)
        if (!lits_are_below(lits, limit)) return false;
    return true;
}

/// Tests that clauses name only known variables, and none twice.
class ClauseTest {
public:
    explicit ClauseTest(std::uint32_t variables) : seen_(variables, false) {}

    bool operator()(const ClauseList& clauses) {
        for (const Lits clause : clauses) {
            if (!lits_are_below(clause, seen_.variables())) return false;
            bool repeats = false;
            for (const Lit lit : clause) repeats |= std::exchange(seen_[lit.var()], true);
            for (const Lit lit : clause) seen_[lit.var()] = false;
            if (repeats) return false;
        }
        return true;
    }

private:
    VarMap<Flag> seen_;
};

bool map_is_sound(const VariableMap& map) {
    const auto returns = [&](Var var) {
        const Var id = map.to_permanent[var];
        return id.index() < map.images.variables() && map.images[id].literal() == Lit(var);
    };
    for (const Var var : all_vars(map.variables()))
        if (!returns(var)) return false;
    return map.images.variables() <= max_variables && all_of(map.images, [&](Image image) {
               return !image.is_literal() || image.literal().var().index() < map.variables();
           });
}

bool proved_are_sound(const StoredGeneration::Proved& proved, std::uint32_t ids) {
    const auto [first, end] = proved.scope_variables;
    return lists_are_below(proved.parities, ids) && proved.rows.size() == proved.parities.size() &&
           proved.prover.holds(proved.rows, ids) && first <= end && end <= ids;
}

bool book_is_sound(const Book& book, std::uint32_t ids) {
    using Status = Book::Status;
    if (book.status.empty() || !book.forecast.fits(book.rest())) return false;
    const auto is_begun = [&](const auto& part) {
        return part.origin <= book.rest() && book.status[part.origin] == Status::begun &&
               lits_are_below(part.lits, ids);
    };
    std::vector<bool> has_parts(book.status.size());
    for (const Cube& part : book.parts) {
        if (!is_begun(part) || part.untried.size() > part.lits.size()) return false;
        has_parts[part.origin] = true;
    }
    const std::uint64_t horizon = book.witness ? book.witness->origin : book.status.size();
    for (std::uint64_t origin = 0; origin < book.status.size(); ++origin)
        if (book.status[origin] > Status::given_up ||
            (origin < horizon && book.status[origin] == Status::begun && !has_parts[origin]))
            return false;
    return all_of(book.joins, is_begun) &&
           (!book.witness || (is_begun(*book.witness) && book.witness->untried.empty()));
}

const char* flaw_in(const Knowledge& knowledge) {
    const StoredGeneration& generation = knowledge.generation;
    const std::uint32_t ids = knowledge.ids();
    if (generation.number == 0 || !map_is_sound(generation.map)) return "variable map";
    ClauseTest is_local(generation.map.variables());
    if (!all_of(generation.clauses, std::ref(is_local))) return "clauses";
    if (!all_of(generation.stack, [&](const Reconstruction::Layer& layer) {
            return layer.clauses.shortest() > 0 && lists_are_below(layer.clauses, ids) &&
                   (knowledge.is_final || !layer.are_parities);
        }))
        return "reconstruction stack";
    if (!lists_are_below(generation.parities, ids) ||
        (generation.proved && !proved_are_sound(*generation.proved, ids)))
        return "parities";
    if (generation.splits.size() >= 64 || !vars_are_below(generation.splits, ids)) return "splits";

    ClauseTest is_permanent(ids);
    if (!all_of(knowledge.workers, [&](const Recollection& worker) {
            return worker.lemmas.shortest() > 2 && worker.lbds.size() == worker.lemmas.size() &&
                   is_permanent(worker.lemmas) && vars_are_below(worker.order, ids);
        }))
        return "lemmas";
    if (knowledge.cubes && !book_is_sound(*knowledge.cubes, ids)) return "cubes";
    const Enumerator::Progress& enumeration = knowledge.enumeration;
    return lists_are_below(enumeration.query, ids) && lits_are_below(enumeration.units, ids)
               ? nullptr
               : "enumeration";
}

/// `numbers` are the user's variables, ascending. Each list may have to begin with a bound.
bool packed_is_sound(std::string_view packed, const std::vector<std::uint32_t>& numbers,
                     bool with_bounds = false) {
    std::uint64_t code = 0;
    unsigned shift = 0;
    bool closed = true;
    bool bound_due = with_bounds;
    for (const char byte : packed) {
        if (shift > 28 || (shift > 0 && byte == '\0')) return false;
        const auto bits = static_cast<unsigned char>(byte);
        code |= std::uint64_t{bits & 0x7fU} << shift;
        shift += 7;
        closed = bits == 0;
        if (bits >= 0x80) continue;
        if (bound_due ? code < 2 || code % 2 == 1 || code > UINT32_MAX
                      : !closed && !std::ranges::binary_search(numbers, code >> 1))
            return false;
        bound_due = with_bounds && closed;
        code = shift = 0;
    }
    return closed;
}

bool given_is_sound(const Checkpoint::Given& given, const std::vector<std::uint32_t>& numbers,
                    std::uint32_t ids) {
    const Input::Contents& contents = given.clauses;
    const auto is_packed = [&](std::string_view piece) { return packed_is_sound(piece, numbers); };
    ClauseTest is_permanent(ids);
    return all_of(contents.pieces, is_packed) && is_packed(contents.xors) &&
           packed_is_sound(contents.bounds, numbers, true) &&
           contents.taken_pieces <= contents.pieces.size() &&
           contents.taken_encoded <= contents.encoded.size() && is_permanent(contents.encoded) &&
           lists_are_below(contents.new_xors, ids) && given.largest_variable <= INT_MAX &&
           given.freezes.variables() <= ids &&
           all_of(given.projection.value_or(std::vector<int>()), [](int each) { return each > 0; });
}

}  // namespace

const char* flaw_in(const Checkpoint& checkpoint) {
    std::vector<std::uint32_t> numbers = checkpoint.user_numbers;
    std::erase(numbers, 0U);
    std::ranges::sort(numbers);
    if (checkpoint.user_numbers.size() > max_variables ||
        std::ranges::adjacent_find(numbers) != numbers.end() ||
        (!numbers.empty() && numbers.back() > INT_MAX))
        return "variables";
    if (checkpoint.given &&
        !given_is_sound(*checkpoint.given, numbers, size32(checkpoint.user_numbers)))
        return "formula";
    return checkpoint.knowledge ? flaw_in(*checkpoint.knowledge) : nullptr;
}

}  // namespace tutti
