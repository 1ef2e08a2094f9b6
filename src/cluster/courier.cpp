#include "cluster/courier.hpp"

#include <algorithm>
#include <utility>

#include "cluster/collectives.hpp"
#include "cluster/generation_codec.hpp"
#include "platform/resources.hpp"
#include "platform/threads.hpp"
#include "portfolio/portfolio.hpp"

namespace tutti {
namespace {

/// One rank may offer what a worker's peers on one machine would.
std::uint64_t cap_for(const Run& run, const RankTree& tree) {
    const std::uint64_t base = run.share_budget() * run.gateway()->periods();
    return literal_cap(std::max<std::uint64_t>(base, LbdFilter::longest), tree.subtree_size());
}

/// Adds the thread's CPU time during its life to a sum.
class CpuMeter {
public:
    explicit CpuMeter(double& sum) : sum_(sum) {}
    CpuMeter(const CpuMeter&) = delete;
    CpuMeter& operator=(const CpuMeter&) = delete;
    ~CpuMeter() { sum_ += thread_cpu_seconds() - start_; }

private:
    double& sum_;
    double start_ = thread_cpu_seconds();
};

}  // namespace

Courier::Courier(Network& network, const Remote::Search& search, ProofPart* proof, TaskPool& pool)
    : network_(network),
      tree_(network.tree()),
      portfolio_(search.portfolio),
      run_(search.run),
      gateway_(*run_.gateway()),
      proof_(proof),
      pool_(pool),
      merger_(cap_for(run_, tree_)),
      escrow_(portfolio_.driver(0).worker().core().proof.format()),
      generation_(search.start) {
    if (tree_.is_root()) run_.generations().keep_from(generation_);
    if (proof_ != nullptr) proof_->begin_epochs();
}

Courier::Outcome Courier::run_beside(const std::function<void()>& work,
                                     const std::function<void()>& prologue) {
    const auto courier = [&] {
        try {
            prologue();
            for (std::uint64_t epoch = 0; exchange(epoch); ++epoch) {}
        } catch (...) {
            run_.abandon(std::current_exception());
        }
        shut();
        if (proof_ != nullptr) proof_->resume();
    };
    {
        Threads thread;
        if (!thread.start(courier)) throw std::bad_alloc();
        try {
            work();
        } catch (...) {
            run_.abandon(std::current_exception());
            for (std::uint32_t index = 0; index < run_.lanes(); ++index) gateway_.close(index);
        }
    }
    run_.rethrow();
    for (std::uint32_t index = 0; winner_ && run_.pacing().rewinds() && index < run_.workers();
         ++index)
        portfolio_.driver(index).board().rewind_to(winner_->period);
    return std::move(outcome_);
}

void Courier::shut() {
    gateway_.shut();
    run_.tasks().wake();
}

/// Returns whether the search goes on.
bool Courier::exchange(std::uint64_t epoch) {
    // A proof in period order stands still at the gateway's turn, which is where it is cut.
    const std::uint64_t last_period = gateway_.last_period_of(epoch);
    if (proof_ != nullptr) run_.proof()->skip_to(run_.lanes(), last_period);
    Gateway::Harvest harvest = gateway_.cut();
    message::Offer offer = own_offer(epoch, harvest);
    offer.lemmas = merge_subtree(offer, harvest.lemmas).words;
    message::Verdict verdict = tree_.is_root() ? decide(offer, harvest) : ask_parent(offer);
    ++outcome_.traffic.epochs;
    if (verdict.over) {
        conclude(verdict);
        return false;
    }

    Batch delivery{
        {}, 0, {generation_}, std::move(tree_.is_root() ? offer.letters : verdict.letters)};
    {
        const CpuMeter meter(outcome_.traffic.merge_seconds);
        delivery.lemmas = without({std::move(verdict.lemmas)}, harvest.lemmas);
    }
    if (proof_ != nullptr) {
        proof_->resume();
        run_.proof()->submit(run_.lanes(), last_period,
                             escrow_.settle(std::move(harvest.lemmas), delivery.lemmas,
                                            harvest.taken_by_all, offer.oldest_generation));
    }
    gateway_.deliver(std::move(delivery));
    run_.tasks().wake();  // the simplifier may have waited for this, and all workers for that
    return true;
}

message::Offer Courier::own_offer(std::uint64_t epoch, const Gateway::Harvest& harvest) {
    // What a failed worker has posted may lack its proof. The root merely ends the search.
    if (!tree_.is_root() && run_.aborted()) throw Stopped();
    message::Offer offer{{}, {}, harvest.oldest_generation, harvest.searching, {}, {}};
    if (!tree_.is_root()) offer.letters = harvest.letters;
    // Timing decides whether a claim from a later epoch is here yet, so it waits for its own.
    const std::optional<Finish> finish = run_.winner();
    if (finish && (!run_.in_step() || finish->period <= gateway_.last_period_of(epoch))) {
        shut();
        gateway_.await_closing();
        offer.claim = claim_of(*finish);
    }
    if (proof_ != nullptr)
        run_.proof()->pause([&](bool refuted) { offer.proof = {proof_->cut(), refuted}; });
    return offer;
}

message::Claim Courier::claim_of(Finish finish) const {
    const WorkerDriver& driver = portfolio_.driver(finish.worker);
    message::Claim claim{{finish.period, tree_.rank, finish.worker}, driver.result(), {}, {}};
    if (tree_.is_root() || claim.result != Result::satisfiable) return claim;
    claim.values = driver.model(0);
    if (!driver.walked()) claim.generation = driver.worker().core().generation->number;
    return claim;
}

/// Adds the children's offers to this rank's, and returns the best of all their lemmas.
Lemmas Courier::merge_subtree(message::Offer& offer, const Lemmas& own) {
    std::vector<Lemmas> inputs{own};
    for (const std::uint32_t child : tree_.children()) {
        const Network::Message bytes = network_.receive(child);
        const CpuMeter meter(outcome_.traffic.merge_seconds);
        auto theirs = decode<message::Offer>(*bytes);
        outcome_.traffic.bytes += bytes->size() - theirs.proof.steps.size();
        inputs.push_back({std::move(theirs.lemmas)});
        offer.proof.append(theirs.proof);
        std::ranges::move(theirs.letters, std::back_inserter(offer.letters));
        offer.oldest_generation = std::min(offer.oldest_generation, theirs.oldest_generation);
        offer.searching = offer.searching || theirs.searching;
        if (theirs.claim && (!offer.claim || theirs.claim->finish < offer.claim->finish))
            offer.claim = std::move(theirs.claim);
    }
    const CpuMeter meter(outcome_.traffic.merge_seconds);
    return merger_.merge(inputs);
}

message::Verdict Courier::decide(message::Offer& offer, const Gateway::Harvest& harvest) {
    message::Verdict verdict;
    verdict.letters = harvest.letters;
    verdict.over = offer.claim || !offer.searching || run_.aborted();
    if (offer.claim) verdict.winner = offer.claim->finish;
    if (!verdict.over) verdict.lemmas = std::move(offer.lemmas);
    verdict.generation_follows = !verdict.over && harvest.newest_generation > generation_;
    {
        const CpuMeter meter(outcome_.traffic.merge_seconds);
        const Network::Message bytes = as_message(encode(verdict));
        outcome_.traffic.bytes += bytes->size() * tree_.children().size();
        send_down(network_, bytes);
    }
    Generations& generations = run_.generations();
    if (verdict.generation_follows) {
        generation_ = harvest.newest_generation;
        send_down(network_, as_message(encode_generation(*generations.at(generation_))));
    }
    if (offer.claim && offer.claim->generation)
        outcome_.generation = generations.at(*offer.claim->generation);
    generations.keep_from(std::min(offer.oldest_generation, generation_));
    outcome_.claim = std::move(offer.claim);
    if (proof_ != nullptr) proof_->write_merged(offer.proof);
    return verdict;
}

message::Verdict Courier::ask_parent(const message::Offer& offer) {
    message::Traffic& traffic = outcome_.traffic;
    {
        const CpuMeter meter(traffic.merge_seconds);
        Network::Message bytes = as_message(encode(offer));
        traffic.bytes += bytes->size() - offer.proof.steps.size();
        network_.send(tree_.parent(), std::move(bytes));
    }
    const Network::Message bytes = pass_down(network_);
    traffic.bytes += bytes->size() * (1 + tree_.children().size());
    message::Verdict verdict;
    {
        const CpuMeter meter(traffic.merge_seconds);
        verdict = decode<message::Verdict>(*bytes);
    }
    if (verdict.generation_follows) {
        std::shared_ptr<const Generation> next = decode_generation(*pass_down(network_), pool_);
        generation_ = next->number;
        run_.publish(std::move(next));
    }
    return verdict;
}

void Courier::conclude(const message::Verdict& verdict) {
    winner_ = verdict.winner;
    // The gateway reaches a worker between its periods. This also ends a round's tasks.
    if (winner_) run_.claim({winner_->period, 0});
}

}  // namespace tutti
