// Bounded variable addition (Manthey, Heule and Biere 2012). If each of m literals occurs with each
// of n remainders, those m n clauses are the resolvents of m + n clauses on a new variable. The
// pairwise encoding of at-most-one is the classic case.
//
// The greedy choice of factors trades rows for them, and so tears up twins: literals that occur
// with nearly the same remainders, and that one variable could stand for everywhere. So twins can
// be merged in a pass of their own.
//
// Most literals lead to nothing, so tasks try several at once. A product that pays changes the
// clauses, and any other of the same window is looked for again. So the tasks only glance at their
// literals, and a large product is completed once it has been chosen.

#include <queue>
#include <utility>

#include "simplify/elimination/product_finder.hpp"
#include "simplify/techniques.hpp"

namespace tutti {
namespace {

/// The further ticks that each saved clause earns, and the most that they all do at that rate.
constexpr Ticks reward = 2000;
constexpr Ticks most_earned = 30'000'000;
/// What it earns in any case: less than it would cost the rest of the round.
constexpr Ticks lasting_reward = 100;
/// Millions of clauses can only be factored if they are far more than the variables. Each clause
/// beyond so many for a variable adds to the budget.
constexpr std::size_t usual_density = 32;
constexpr Ticks dense_clause_bonus = 20;

constexpr std::uint32_t least_twin_saving = 8;
constexpr double twin_likeness = 0.9;

constexpr Ticks glance = 200'000;
/// Bounds the memory for the matches of one product.
constexpr Ticks most_for_product = 50'000'000;

std::size_t excess_clauses(const Workspace& workspace) {
    const std::size_t usual = usual_density * workspace.active_variables();
    return workspace.clauses.size() - std::min(workspace.clauses.size(), usual);
}

class Factoriser {
public:
    /// A further factor must keep at least `least_kept` of the first one's rows.
    Factoriser(Workspace& workspace, std::uint32_t bound, double least_kept)
        : workspace_(workspace),
          clauses_(workspace.clauses),
          bound_(bound),
          least_kept_(least_kept),
          finders_(workspace) {}

    void run(Ticks budget) {
        end_ = workspace_.deadline(budget + dense_clause_bonus * excess_clauses(workspace_));
        reward_ = workspace_.context.grant(reward);
        std::vector<Entry> entries;
        for (const Lit lit : all_lits(workspace_.variables()))
            if (clauses_.count(lit) > 2) entries.emplace_back(clauses_.count(lit), lit);
        workspace_.charge(workspace_.variables() + 2 * cost::occurrence * entries.size());
        queue_ = std::priority_queue<Entry>({}, std::move(entries));
        constexpr std::size_t widest_window = 512;
        const std::size_t narrowest = std::min(workspace_.context.clock.cores(), 8U);
        std::size_t window = 4;
        while (!queue_.empty() && has_room() && time_left() > 0)
            window = factor_out_one(take_candidates(window)) ? std::max(window / 4, narrowest)
                                                             : std::min(2 * window, widest_window);
    }

    /// Merging some twins can make others, so this goes on while it halves the formula.
    void merge_exact_twins() {
        for (std::size_t before = SIZE_MAX;
             clauses_.size() <= before / 2 && excess_clauses(workspace_) > 0;) {
            before = clauses_.size();
            for (const std::vector<Lit>& twins : find_exact_twins(workspace_))
                if (const Product product = complete(twins, most_for_product);
                    product.saving() > bound_ && has_room())
                    replace(product);
        }
    }

private:
    /// A literal by its number of clauses. No two tie unless they are equal.
    using Entry = std::pair<std::uint32_t, Lit>;

    [[nodiscard]] bool has_room() const { return workspace_.permanent_variables() < max_variables; }

    [[nodiscard]] Ticks time_left() const {
        const Ticks end = end_ + std::min(reward_ * saved_, most_earned) + lasting_reward * saved_;
        return workspace_.left_until(end);
    }

    void schedule(Lit lit) {
        if (clauses_.count(lit) > 2) queue_.emplace(clauses_.count(lit), lit);
    }

    std::vector<Lit> take_candidates(std::size_t most) {
        std::vector<Lit> candidates;
        while (!queue_.empty() && candidates.size() < most) {
            const auto [count, lit] = queue_.top();
            queue_.pop();
            workspace_.charge(cost::clause_read);
            if (count > clauses_.count(lit)) schedule(lit);
            else candidates.push_back(lit);
        }
        return candidates;
    }

    /// Returns whether one of the candidates led to a product that pays.
    bool factor_out_one(const std::vector<Lit>& candidates) {
        if (candidates.empty()) return false;
        std::vector<Product> products(candidates.size());
        const Ticks budget =
            workspace_.context.grant(std::min(glance, time_left() / candidates.size()));
        workspace_.run(
            candidates.size(), 1, [&](std::size_t index, std::size_t, std::uint32_t slot) {
                Product product = finders_[slot].find(candidates[index], least_kept_, budget);
                if (product.saving() > bound_) products[index] = std::move(product);
                return finders_[slot].ticks();
            });
        bool found = false;
        for (const Product& product : products) {
            if (product.factors.empty()) continue;
            if (std::exchange(found, true)) schedule(product.factors[0]);
            else replace(product.cut_short ? completed(product) : product);
        }
        return found;
    }

    Product complete(Lits candidates, Ticks budget) {
        Product product =
            finders_[0].complete(candidates, least_kept_, workspace_.context.grant(budget));
        workspace_.charge(finders_[0].ticks());
        return product;
    }

    /// It may spend what the glimpse is sure to earn.
    Product completed(const Product& glimpse) {
        const Ticks budget = time_left() + reward_ * static_cast<Ticks>(glimpse.saving());
        Product whole = complete(glimpse.factors, std::min(budget, most_for_product));
        return whole.saving() > glimpse.saving() ? whole : glimpse;
    }

    /// Both kinds of new clause are RAT on the new variable, which therefore comes first.
    void replace(const Product& product) {
        saved_ += static_cast<std::uint64_t>(product.saving());
        const Lit fresh(workspace_.add_variable());
        Edits edits = workspace_.new_edits();
        for (const Lit factor : product.factors) edits.added.add({fresh, factor});
        std::vector<Lit> clause;
        for (const Product::Row& row : product.rows) {
            clause.assign(1, ~fresh);
            for (const Lit lit : clauses_[row[0]])
                if (lit != product.factors[0]) clause.push_back(lit);
            edits.added.add(clause);
            edits.removed.insert(edits.removed.end(), row.begin(), row.end());
        }
        workspace_.commit(std::move(edits));
        ++workspace_.context.counters.added_variables;
        for (const Lit lit : {product.factors[0], fresh, ~fresh}) schedule(lit);
    }

    Workspace& workspace_;
    const ClauseStore& clauses_;
    std::int64_t bound_;
    double least_kept_;
    Ticks end_ = 0;
    Ticks reward_ = 0;
    std::uint64_t saved_ = 0;
    std::priority_queue<Entry> queue_;
    PerSlot<ProductFinder> finders_;
};

}  // namespace

void add_variables(Workspace& workspace, std::uint32_t bound, Ticks budget) {
    Factoriser(workspace, bound, 0).run(budget);
}

void merge_twins(Workspace& workspace, Ticks budget) {
    Factoriser(workspace, least_twin_saving, twin_likeness).run(budget);
}

void merge_exact_twins(Workspace& workspace) {
    Factoriser(workspace, least_twin_saving, twin_likeness).merge_exact_twins();
}

}  // namespace tutti
