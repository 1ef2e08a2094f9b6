// Gauss-Jordan elimination over the XOR constraints, 64 columns to a word. Formulas such as
// Urquhart's (1987) need exponential resolution proofs, and are linear systems that fall at once.

#include <bit>
#include <map>
#include <numeric>

#include "simplify/structure/structure.hpp"
#include "simplify/structure/xors.hpp"

namespace tutti {
namespace {

/// Splits the constraints into systems that share no variable, the smallest first.
std::vector<std::vector<const Xor*>> independent_systems(const std::vector<Xor>& xors,
                                                         std::uint32_t variables) {
    VarMap<Var> parents(variables, Var::none());
    const auto root_of = [&](Var var) {
        for (; parents[var] != Var::none(); var = parents[var])
            if (parents[parents[var]] != Var::none()) parents[var] = parents[parents[var]];
        return var;
    };
    for (const Xor& constraint : xors)
        for (const Var var : constraint.vars)
            if (const Var a = root_of(var), b = root_of(constraint.vars[0]); a != b)
                parents[std::max(a, b)] = std::min(a, b);

    std::map<Var, std::vector<const Xor*>> by_root;
    for (const Xor& constraint : xors) by_root[root_of(constraint.vars[0])].push_back(&constraint);
    std::vector<std::vector<const Xor*>> systems;
    for (auto& entry : by_root)
        if (entry.second.size() > 1) systems.push_back(std::move(entry.second));
    std::stable_sort(systems.begin(), systems.end(),
                     [](const auto& a, const auto& b) { return a.size() < b.size(); });
    return systems;
}

class LinearSystem {
public:
    explicit LinearSystem(const std::vector<const Xor*>& constraints) {
        for (const Xor* constraint : constraints)
            columns_.insert(columns_.end(), constraint->vars.begin(), constraint->vars.end());
        std::sort(columns_.begin(), columns_.end());
        columns_.erase(std::unique(columns_.begin(), columns_.end()), columns_.end());
        for (const Xor* constraint : constraints) {
            Equation& row = rows_.emplace_back(
                Equation{std::vector<std::uint64_t>(columns_.size() / 64 + 1), constraint->odd});
            for (const Var var : constraint->vars)
                row.flip(static_cast<std::size_t>(
                    std::lower_bound(columns_.begin(), columns_.end(), var) - columns_.begin()));
        }
    }

    /// Every row stays a consequence of the formula, even if the budget ends this early.
    void reduce(Workspace& workspace, Ticks end) {
        for (auto pivot = rows_.begin(); pivot != rows_.end() && workspace.now() < end; ++pivot) {
            const std::size_t column = pivot->first_column();
            if (column == SIZE_MAX) continue;
            Ticks ticks = rows_.size();
            for (Equation& row : rows_) {
                if (&row == &*pivot || !row.has(column)) continue;
                for (std::size_t word = column / 64; word < row.bits.size(); ++word)
                    row.bits[word] ^= pivot->bits[word];
                row.odd = row.odd != pivot->odd;
                ticks += cost::clause_read + row.bits.size() / 4;
            }
            workspace.charge(ticks);
        }
    }

    /// Reads off short rows, and pairs of rows that agree but for their first variable.
    void harvest(Edits& edits) {
        std::map<std::vector<std::uint64_t>, Lit>
            sums;  // a literal that equals the sum of those columns
        for (Equation& row : rows_) {
            const std::size_t first = row.first_column();
            if (first == SIZE_MAX) {
                if (row.odd) edits.added.add(Lits());
                continue;
            }
            row.flip(first);
            const Lit sum(columns_[first], row.odd);
            const std::size_t second = row.first_column();
            if (second == SIZE_MAX) edits.added.add({~sum});
            else if (row.count() == 1) edits.equivalences.emplace_back(sum, Lit(columns_[second]));
            else if (const auto [known, is_new] = sums.emplace(std::move(row.bits), sum); !is_new)
                edits.equivalences.emplace_back(sum, known->second);
        }
    }

private:
    struct Equation {
        std::vector<std::uint64_t> bits;
        bool odd;

        [[nodiscard]] bool has(std::size_t column) const {
            return (bits[column / 64] >> column % 64 & 1) != 0;
        }
        void flip(std::size_t column) { bits[column / 64] ^= std::uint64_t{1} << column % 64; }
        [[nodiscard]] std::size_t first_column() const {
            for (std::size_t word = 0; word < bits.size(); ++word)
                if (bits[word] != 0)
                    return 64 * word + static_cast<std::size_t>(std::countr_zero(bits[word]));
            return SIZE_MAX;
        }
        [[nodiscard]] int count() const {
            return std::accumulate(bits.begin(), bits.end(), 0, [](int sum, std::uint64_t word) {
                return sum + std::popcount(word);
            });
        }
    };

    std::vector<Var> columns_;
    std::vector<Equation> rows_;
};

}  // namespace

void reason_about_parity(Workspace& workspace, Ticks budget) {
    const Ticks end = workspace.now() + budget;
    const std::vector<Xor> xors = find_xors(workspace, budget / 2);
    workspace.owner.counters.xors += xors.size();
    if (xors.size() < 2) return;

    workspace.charge(10 * cost::clause_read * xors.size());
    Edits edits = workspace.new_edits();
    for (const std::vector<const Xor*>& constraints :
         independent_systems(xors, workspace.variables())) {
        if (workspace.now() + constraints.size() * constraints.size() > end) break;
        LinearSystem system(constraints);
        system.reduce(workspace, end);
        system.harvest(edits);
    }
    workspace.owner.counters.parity_findings += edits.added.size() + edits.equivalences.size();
    workspace.commit(std::move(edits));
}

}  // namespace tutti
