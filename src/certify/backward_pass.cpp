#include "certify/backward_pass.hpp"

#include <algorithm>
#include <thread>
#include <tuple>
#include <utility>

namespace tutti::certify {

BackwardPass::BackwardPass(const History& history, const Settings& settings, TaskPool& pool,
                           const StopSignal& stop)
    : history_(history),
      settings_(settings),
      pool_(pool),
      core_(history.end()),
      checked_(history.end()) {
    checkers_.push_back(std::make_unique<Checker>(history, settings.derivations != nullptr, stop));
}

std::optional<BadLemma> BackwardPass::check_refutation(const OnProgress& on_progress) {
    require(history_.end() - 1);
    while (pending_ > 0 && !bad_) run_round(Progress::Stage::checking, on_progress);
    return bad_;
}

std::optional<BadLemma> BackwardPass::check_all_below(ClauseId end, const OnProgress& on_progress) {
    for (ClauseId id = 1; id < end; ++id) require(id);
    while (pending_ > 0) run_round(Progress::Stage::locating, on_progress);
    return bad_;
}

void BackwardPass::require(ClauseId id) {
    if (!core_.insert(id)) return;
    news_.push_back(id);
    if (id >= history_.first_lemma) ++pending_;
}

void BackwardPass::sort_checkers() {
    std::stable_sort(checkers_.begin(), checkers_.end(),
                     [](const auto& a, const auto& b) { return a->position() > b->position(); });
}

/// How much work is left cannot be known. So a copy is made once as much time has been lost for
/// want of it as it will take, at a tick for each byte.
void BackwardPass::retire_and_copy() {
    const ClauseId first = history_.first_lemma;
    while (core_.last_in(first, checkers_.back()->position(), checked_) == no_clause)
        checkers_.pop_back();
    const std::size_t count = checkers_.size();
    if (count == settings_.most_checkers || !settings_.keeps_checkers) return;

    const Checker* busiest = checkers_.back().get();
    std::size_t most = 1;
    for (std::size_t k = 0; k < count; ++k) {
        const ClauseId bottom = k + 1 < count ? checkers_[k + 1]->position() : first;
        const std::size_t work = core_.count_in(bottom, checkers_[k]->position(), checked_);
        if (work > most) std::tie(busiest, most) = std::pair(checkers_[k].get(), work);
    }
    const std::size_t affordable = settings_.checker_bytes / busiest->bytes();
    const std::size_t allowed = std::clamp<std::size_t>(affordable, count, settings_.most_checkers);
    const std::size_t copies = std::min(allowed - count, most - 1);
    if (copies == 0 || (idle_ticks_ += settings_.round_ticks) < busiest->bytes()) return;
    idle_ticks_ = 0;
    checkers_.resize(count + copies);
    pool_.run(copies, [&](std::size_t index, std::uint32_t /*slot*/) {
        checkers_[count + index] = std::make_unique<Checker>(*busiest);
    });
    sort_checkers();
}

/// As many as have a round's work each. The one that they are copied from needs its room too.
std::size_t BackwardPass::passing_checkers() const {
    const std::uint64_t affordable = settings_.checker_bytes / checkers_[0]->bytes();
    return std::clamp<std::size_t>(
        std::min(pending_ / pace_, affordable - (affordable > 0 ? 1 : 0)), 1,
        settings_.most_checkers);
}

/// Checker k gets [bounds[k + 1], bounds[k]). Each skips as far ahead as it must to leave the one
/// behind it a round's work. That one finds more on its way, so it seldom runs out.
std::vector<ClauseId> BackwardPass::divide_work(std::size_t ranges) const {
    const ClauseId first = history_.first_lemma;
    const std::uint64_t share = std::min(pace_, (pending_ - 1) / ranges + 1);
    std::vector<ClauseId> bounds{checkers_[0]->position()};
    for (std::size_t k = 1; k < ranges; ++k) {
        ClauseId next = bounds.back();
        for (std::uint64_t passed = 0; passed <= share && next != no_clause; ++passed)
            next = core_.last_in(first, next, checked_);
        const Checker& checker = *checkers_[std::min(k, checkers_.size() - 1)];
        bounds.push_back(std::min(next == no_clause ? first : next + 1, checker.position()));
    }
    bounds.push_back(first);
    return bounds;
}

std::vector<Checker::Findings> BackwardPass::check_ranges(
    const std::vector<ClauseId>& bounds, const std::function<void()>& tell_progress) {
    constexpr std::uint64_t copies_in_a_round = 4;
    const std::uint64_t ticks =
        std::max(settings_.round_ticks,
                 settings_.keeps_checkers ? 0 : copies_in_a_round * checkers_[0]->bytes());
    std::vector<Checker::Findings> findings(bounds.size() - 1);
    const auto check = [&](Checker& checker, std::size_t k) {
        findings[k] = checker.check_range(bounds[k + 1], bounds[k], checked_, ticks);
    };
    const auto update = [this](Checker& checker) {
        for (const ClauseId id : news_) checker.add_to_core(id);
    };
    if (findings.size() == checkers_.size()) {
        pool_.run(findings.size(), [&](std::size_t k, std::uint32_t /*slot*/) {
            update(*checkers_[k]);
            check(*checkers_[k], k);
        });
        return findings;
    }

    const std::thread::id caller = std::this_thread::get_id();
    const std::unique_ptr<Checker> original = std::move(checkers_[0]);
    update(*original);
    pool_.run(findings.size(), [&](std::size_t k, std::uint32_t /*slot*/) {
        auto copy = std::make_unique<Checker>(*original);
        check(*copy, k);
        if (k == 0) checkers_[0] = std::move(copy);
        if (std::this_thread::get_id() == caller) tell_progress();
    });
    return findings;
}

void BackwardPass::run_round(Progress::Stage stage, const OnProgress& on_progress) {
    retire_and_copy();
    const std::vector<ClauseId> bounds =
        divide_work(settings_.keeps_checkers ? checkers_.size() : passing_checkers());
    const auto tell_progress = [&] {
        on_progress({stage, history_.end() - bounds[0], history_.end() - history_.first_lemma});
    };
    tell_progress();
    std::vector<Checker::Findings> findings = check_ranges(bounds, tell_progress);

    sort_checkers();
    news_.clear();
    pace_ = 1;
    for (Checker::Findings& found : findings) {
        for (const ClauseId id : found.needed) require(id);
        for (const ClauseId id : found.checked) checked_.insert(id);
        if (settings_.derivations != nullptr) settings_.derivations->add(found.derivations);
        pending_ -= found.checked.size();
        checked_count_ += found.checked.size();
        rat_lemmas_ += found.rat_lemmas;
        pace_ = std::max<std::uint64_t>(pace_, found.checked.size());
        if (found.bad && (!bad_ || found.bad->id < bad_->id)) bad_ = std::move(found.bad);
    }
}

}  // namespace tutti::certify
