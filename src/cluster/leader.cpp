#include "cluster/leader.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "base/text.hpp"
#include "cluster/collectives.hpp"
#include "cluster/courier.hpp"
#include "cluster/enlistment.hpp"
#include "cluster/generation_codec.hpp"
#include "portfolio/portfolio.hpp"

namespace tutti {
namespace {

Model model_of(message::Claim claim, const Generation* generation, std::uint32_t ids) {
    if (claim.result != Result::satisfiable) return {};
    claim.values.grow(std::max(ids, claim.values.variables()), false);
    if (generation != nullptr) generation->reconstruction.extend(claim.values);
    return std::move(claim.values);
}

std::string describe_traffic(const std::vector<message::Account>& accounts) {
    message::Traffic most;
    for (const message::Account& account : accounts) {
        most.bytes = std::max(most.bytes, account.traffic.bytes);
        most.merge_seconds = std::max(most.merge_seconds, account.traffic.merge_seconds);
    }
    const std::uint64_t epochs = accounts[0].traffic.epochs;
    return concat(epochs, " epochs; in each, the busiest rank moved ", most.bytes / epochs,
                  " bytes and merged for ",
                  std::lround(1e6 * most.merge_seconds / static_cast<double>(epochs)),
                  " microseconds");
}

}  // namespace

ProofSink* Leader::enlist(const Configuration& configuration, Machine& machine, ProofSink* proof,
                          Log log) {
    log_ = std::move(log);
    machine_ = &machine;
    send_down(network_,
              as_message(encode(message::Setup{configuration.given(), epoch_, proof != nullptr})));
    std::uint32_t bound = 0;
    for (const message::Enlistment& rank : gather(network_, enlistment_of(machine))) {
        workers_.push_back(rank.workers);
        bound += rank.bound_to_one_core ? 1 : 0;
    }

    const auto [fewest, most] = std::ranges::minmax(workers_);
    log_(0, concat(workers_.size(), " ranks, ", place().all_workers, " workers",
                   fewest < most ? concat(", from ", fewest, " to ", most, " on a rank") : ""));
    if (bound > 0)
        log_(0, concat("the launcher has bound ", bound,
                       " of the ranks to a single core; to give them "
                       "more, use 'mpirun --bind-to none' or 'srun --cpus-per-task'"));
    return proof != nullptr ? &proof_.emplace(proof) : nullptr;
}

Remote::Place Leader::place() const {
    return {0, std::accumulate(workers_.begin(), workers_.end(), 0U)};
}

Remote::Outcome Leader::accompany(Search search, const std::function<void()>& work) {
    Courier courier(network_, search, proof_ ? &*proof_ : nullptr, machine_->pool());
    Courier::Outcome end = courier.run_beside(
        work, [&] { start_others(search, *search.run.generations().at(search.start)); });
    std::vector<message::Account> accounts =
        gather(network_, message::Account{{}, end.traffic, {}, {}});

    Outcome outcome;
    if (end.claim) {
        const message::Finish finish = end.claim->finish;
        outcome.winner = finish.worker;
        for (std::uint32_t rank = 0; rank < finish.rank; ++rank)
            *outcome.winner += rank == 0 ? search.run.workers() : size32(accounts[rank].workers);
        if (finish.rank > 0)
            outcome.answer = {end.claim->result,
                              model_of(std::move(*end.claim), end.generation.get(),
                                       search.portfolio.permanent_variables())};
    }
    // The other ranks' last steps may rest on clauses that this one is about to delete.
    if (proof_ && !outcome.winner && search.leg.ticks != no_limit) {
        for (const message::Account& account : accounts) proof_->write_merged(account.proof);
        search.run.proof()->flush();
        proof_->end_epochs();
    }
    take_accounts(std::move(accounts), outcome.winner || search.leg.ticks == no_limit ? 0 : 1);
    return outcome;
}

void Leader::start_others(const Search& search, const Generation& generation) {
    message::Start start{workers_,
                         {search.hints.begin(), search.hints.end()},
                         {},
                         {},
                         search.numbering.largest,
                         search.leg,
                         {search.recollections.begin(), search.recollections.end()},
                         search.aim};
    if (search.walk != nullptr) start.for_walking = search.walk->clauses();
    if (proof_)
        start.user_numbers.assign(search.numbering.user_numbers.begin(),
                                  search.numbering.user_numbers.end());
    send_down(network_, as_message(encode(start)));
    send_down(network_, as_message(encode_generation(generation)));
}

void Leader::take_accounts(std::vector<message::Account> accounts, int log_level) {
    std::vector<Colleague> all;
    std::uint32_t first = 0;
    for (std::uint32_t rank = 0; rank < accounts.size(); first += workers_[rank++]) {
        for (const std::string& remark : accounts[rank].remarks)
            log_(0, concat("rank ", rank, ": ", remark));
        std::uint32_t number = first;
        for (message::WorkerAccount& account : accounts[rank].workers)
            all.push_back({number++, std::move(account)});
    }
    log_(log_level, describe_traffic(accounts));
    const std::scoped_lock lock(mutex_);
    colleagues_ = std::move(all);
}

void Leader::forget_colleagues() {
    const std::scoped_lock lock(mutex_);
    colleagues_.clear();
}

std::vector<Leader::Colleague> Leader::colleagues() const {
    const std::scoped_lock lock(mutex_);
    return colleagues_;
}

}  // namespace tutti
