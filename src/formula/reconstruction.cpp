#include "formula/reconstruction.hpp"

#include <algorithm>

namespace tutti {

template <typename Visit>
void Reconstruction::Segment::for_each(const Visit& visit) const {
    ClauseList::Iterator at = clauses->begin();
    for (const auto& [begin, end] : gaps) {
        for (const ClauseList::Iterator gap = clauses->at(begin); at != gap; ++at) visit(*at);
        at = clauses->at(end);
    }
    for (const ClauseList::Iterator end = clauses->end(); at != end; ++at) visit(*at);
}

Reconstruction::Reconstruction(std::vector<Layer> stored) {
    for (Layer& layer : stored)
        segments_.push_back(
            {std::make_shared<const ClauseList>(std::move(layer.clauses)), layer.are_parities});
}

std::vector<Reconstruction::Layer> Reconstruction::layers() const {
    std::vector<Layer> stored;
    for (const Segment& segment : segments_) {
        stored.push_back({segment.are_parities, {}});
        segment.for_each([&](Lits clause) { stored.back().clauses.add(clause); });
    }
    return stored;
}

void Reconstruction::push(ClauseList segment) {
    if (segment.empty()) return;
    close_gaps();
    segment.reverse();
    segments_.push_back({std::make_shared<const ClauseList>(std::move(segment)), false});
}

void Reconstruction::push_parities(Parities definitions) {
    close_gaps();
    segments_.push_back({std::make_shared<const ClauseList>(std::move(definitions)), true});
}

void Reconstruction::close_gaps() {
    index_ = {};
    for (Segment& segment : segments_) {
        if (segment.gaps.empty()) continue;
        ClauseList kept;
        segment.for_each([&](Lits clause) { kept.add(clause); });
        segment = {std::make_shared<const ClauseList>(std::move(kept)), false};
    }
    std::erase_if(segments_, [](const Segment& segment) { return segment.clauses->empty(); });
}

void Reconstruction::extend(Model& model) const {
    const auto is_true = [&](Lit lit) { return model[lit.var()] != lit.negative(); };
    for (auto segment = segments_.rbegin(); segment != segments_.rend(); ++segment)
        segment->for_each([&](Lits clause) {
            const bool holds = segment->are_parities
                                   ? std::count_if(clause.begin(), clause.end(), is_true) % 2 == 1
                                   : std::any_of(clause.begin(), clause.end(), is_true);
            if (!holds) model[clause[0].var()] = !model[clause[0].var()];
        });
}

void Reconstruction::build_index() {
    for (std::size_t number = 0; number < segments_.size(); ++number) {
        assert(!segments_[number].are_parities);
        std::size_t offset = 0;
        for (const Lits clause : *segments_[number].clauses) {
            if (offset == 0 || index_.back().witness != clause[0].var())
                index_.push_back({clause[0].var(), number, offset, offset});
            index_.back().end = offset += 1 + clause.size();
        }
    }
    std::ranges::stable_sort(index_, {}, [](const Block& block) { return block.witness.index(); });
}

ClauseList Reconstruction::withdraw(std::vector<Var> wanted,
                                    const std::function<bool(Var)>& is_gone) {
    if (index_.empty()) build_index();
    ClauseList withdrawn;
    while (!wanted.empty()) {
        const Var var = wanted.back();
        wanted.pop_back();
        for (auto block = std::ranges::partition_point(
                 index_, [var](const Block& other) { return other.witness < var; });
             block != index_.end() && block->witness == var; ++block) {
            Segment& segment = segments_[block->segment];
            if (!segment.gaps.emplace(block->begin, block->end).second) break;
            for (auto at = segment.clauses->at(block->begin); at != segment.clauses->at(block->end);
                 ++at) {
                withdrawn.add(*at);
                for (const Lit lit : (*at).subspan(1))
                    if (is_gone(lit.var())) wanted.push_back(lit.var());
            }
        }
    }
    return withdrawn;
}

}  // namespace tutti
