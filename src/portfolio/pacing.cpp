#include "portfolio/pacing.hpp"

#include <deque>

#include "base/call_policy.hpp"

namespace tutti {
namespace {

using Winner = std::optional<std::uint32_t>;

class FreeRunning final : public Pacing {
public:
    explicit FreeRunning(Recording* recording) : recording_(recording) {}

    ImportSchedule imports() const override { return ImportSchedule::free_running(); }
    Recording* recording() const override { return recording_; }
    bool ends_before(std::uint64_t /*period*/, Finish /*winner*/) const override { return true; }

    bool settle_stop(std::uint32_t worker, bool over, bool /*aborted*/) const override {
        if (recording_ != nullptr) recording_->write(Recording::track_of(worker), over ? 1 : 0);
        return over;
    }
    Winner settle_winner(Winner winner) const override {
        if (recording_ == nullptr) return winner;
        recording_->write(Recording::winner_track, winner ? *winner + 1 : 0);
        recording_->finish();
        return winner;
    }
    void connect(ProofStream& proof, std::uint32_t workers) const override {
        if (recording_ == nullptr) return;
        recording_->write(Recording::proof_track, workers);
        proof.on_placed = [recording = recording_](std::uint32_t worker) {
            recording->write(Recording::proof_track, worker);
        };
    }

private:
    Recording* recording_;
};

class Deterministic final : public Pacing {
public:
    explicit Deterministic(const Options& options)
        : margin_(options.margin), workers_are_spent_(CallPolicy::of(options).workers_are_spent) {}

    ImportSchedule imports() const override { return ImportSchedule::deterministic(margin_); }
    Recording* recording() const override { return nullptr; }
    bool rewinds() const override { return workers_are_spent_; }
    bool displaces(Finish claim, Finish holder) const override { return claim < holder; }

    /// A worker completes the winner's period, since it might answer in it. If another call may
    /// follow, it must stop in a state that timing did not choose: it goes on until the winner's
    /// last batch reaches it.
    bool ends_before(std::uint64_t period, Finish winner) const override {
        return workers_are_spent_ && period > winner.period;
    }
    bool settle_stop(std::uint32_t /*worker*/, bool over, bool /*aborted*/) const override {
        return over;
    }
    Winner settle_winner(Winner winner) const override { return winner; }

private:
    std::uint64_t margin_;
    bool workers_are_spent_;
};

class Replayed final : public Pacing {
public:
    explicit Replayed(Recording& recording) : recording_(recording) {}

    ImportSchedule imports() const override { return ImportSchedule::free_running(); }
    Recording* recording() const override { return &recording_; }
    bool ends_before(std::uint64_t /*period*/, Finish /*winner*/) const override { return false; }

    bool settle_stop(std::uint32_t worker, bool /*over*/, bool aborted) const override {
        const std::uint32_t track = Recording::track_of(worker);
        return aborted || recording_.runs_out(track) || recording_.read(track) != 0;
    }
    Winner settle_winner(Winner /*winner*/) const override {
        if (recording_.runs_out(Recording::winner_track)) return std::nullopt;
        const std::uint32_t code = recording_.read(Recording::winner_track);
        return code > 0 ? Winner(code - 1) : std::nullopt;
    }
    void connect(ProofStream& proof, std::uint32_t workers) const override {
        if (!recording_.had_proof()) return;
        if (recording_.read(Recording::proof_track) != workers)
            recording_.fail("the recording does not fit this run");
        std::deque<std::uint32_t> order;
        while (!recording_.exhausted(Recording::proof_track))
            if (order.emplace_back(recording_.read(Recording::proof_track)) >= workers)
                recording_.fail("the recording does not fit this run");
        proof.follow(std::move(order));
    }
    /// If the order of the proof's chunks is not known, readers may lag by any number of periods.
    std::uint64_t transit(const ImportSchedule& schedule) const override {
        return recording_.had_proof() ? schedule.longest_transit() : UINT32_MAX;
    }

private:
    Recording& recording_;
};

}  // namespace

std::unique_ptr<Pacing> Pacing::of(const Options& options, Recording* recording) {
    if (options.deterministic) return std::make_unique<Deterministic>(options);
    if (recording != nullptr && recording->replaying())
        return std::make_unique<Replayed>(*recording);
    return std::make_unique<FreeRunning>(recording);
}

}  // namespace tutti
