#include "structure/counting/counter_circuit.hpp"

#include <algorithm>

namespace tutti {
namespace {

/// The least total from which every division between the halves is enough.
std::uint32_t threshold_of(std::span<const std::uint32_t> steps) {
    std::uint32_t threshold = 0;
    for (std::uint32_t count = 0; count < steps.size(); ++count)
        threshold = std::max(threshold, steps[count] > 0 ? count + steps[count] : 0);
    return threshold;
}

}  // namespace

CounterCircuit::Index CounterCircuit::wire_for(Lit lit, bool is_input) {
    const auto [entry, is_new] = wire_of_.try_emplace(lit.index(), size32(wires_));
    if (is_new) wires_.push_back({is_input ? lit : Lit::none()});
    return entry->second;
}

void CounterCircuit::add(Lits causes, std::span<const bool> is_input, Lit effect) {
    for (std::size_t at = 0; at < causes.size(); ++at)
        if (is_input[at] && wire_of_.contains((~causes[at]).index())) return;
    Rule rule{{none, none, none}, size32(wires_), size32(causes)};
    if (effect == Lit::none()) wires_.push_back({Lit::none(), true});
    else rule.effect = wire_for(effect, false);
    wires_[rule.effect].rules.push_back(size32(rules_));
    ++wires_[rule.effect].waits_for;
    for (std::size_t at = 0; at < causes.size(); ++at) {
        rule.causes.at(at) = wire_for(causes[at], is_input[at]);
        wires_[rule.causes.at(at)].uses.push_back(size32(rules_));
    }
    rules_.push_back(rule);
}

void CounterCircuit::find_bounds(Ticks end, std::vector<Cardinality>& bounds) {
    place_wires();
    for (Index index = 0; index < blocks_.size() && weigh(index, end); ++index)
        if (const Block& block = blocks_[index];
            block.parent == none && block.conflict_from <= block.size)
            bounds.push_back({inputs_of(index), block.conflict_from - 1});
}

/// In the order in which they can be derived. Wires on a cycle are left out.
void CounterCircuit::place_wires() {
    std::vector<Index> ready;
    for (Index index = 0; index < wires_.size(); ++index)
        if (wires_[index].waits_for == 0) ready.push_back(index);
    for (std::size_t next = 0; next < ready.size(); ++next) {
        place(ready[next]);
        for (const Index use : wires_[ready[next]].uses)
            if (Rule& rule = rules_[use];
                --rule.waits_for == 0 && --wires_[rule.effect].waits_for == 0)
                ready.push_back(rule.effect);
    }
}

/// A wire belongs to the least block that holds all its causes.
void CounterCircuit::place(Index index) {
    Wire& wire = wires_[index];
    if (wire.input != Lit::none()) {
        wire.block = size32(blocks_);
        blocks_.push_back({1, {none, none}, wire.input});
    }
    std::erase_if(wire.rules, [this](Index rule) {
        return std::ranges::any_of(rules_[rule].causes, [this](Index cause) {
            return cause != none && wires_[cause].block == none;
        });
    });
    for (const Index rule : wire.rules)
        for (const Index cause : rules_[rule].causes)
            if (cause != none) wire.block = common_block(wire.block, wires_[cause].block);
    if (wire.block == none) return;
    wire.place = size32(blocks_[wire.block].wires);
    blocks_[wire.block].wires.push_back(index);
}

/// Joins their trees if they have none. `a` may be `none`.
CounterCircuit::Index CounterCircuit::common_block(Index a, Index b) {
    Ticks ticks = 0;
    for (; a != none && a != b; ++ticks) {
        if (a > b) std::swap(a, b);
        if (blocks_[a].parent != none) {
            a = blocks_[a].parent;
        } else if (blocks_[b].parent != none) {
            b = blocks_[b].parent;
        } else {
            if (blocks_[a].size > blocks_[b].size) std::swap(a, b);
            blocks_[a].parent = blocks_[b].parent = size32(blocks_);
            blocks_.push_back({blocks_[a].size + blocks_[b].size, {a, b}});
            a = b = blocks_[a].parent;
        }
    }
    if (ticks > 2) workspace_.charge(cost::occurrence * ticks);
    return b;
}

/// Raises the steps to where a wire of a lower block, with this threshold, is derived. The inputs
/// of its half that are outside its block may all be true, and do nothing for it.
void CounterCircuit::require(Index block, Index threshold, Index index, Steps steps) {
    const std::array<Index, 2>& halves = blocks_[index].halves;
    const Index never = blocks_[halves[1]].size + 1;
    const Index own_size = blocks_[block].size;
    for (; blocks_[block].parent != index; block = blocks_[block].parent)
        workspace_.charge(cost::occurrence);
    const Index needed = std::min(threshold, own_size + 1) + blocks_[block].size - own_size;
    if (block == halves[0]) std::ranges::fill(steps.first(needed), never);
    else
        for (Index& step : steps) step = std::max(step, needed);
}

/// Returns false if the budget does not allow it.
bool CounterCircuit::weigh(Index index, Ticks end) {
    Block& block = blocks_[index];
    const bool is_leaf = block.input != Lit::none();
    const std::size_t width = is_leaf ? 1 : blocks_[block.halves[0]].size + 1;
    const Index never = is_leaf ? 2 : blocks_[block.halves[1]].size + 1;
    Ticks ticks = 2 * width * block.wires.size();
    for (const Index wire : block.wires)
        ticks += (cost::clause_read + width / 2) * wires_[wire].rules.size();
    if (workspace_.now() + ticks > end) return false;
    workspace_.charge(ticks);

    steps_.assign((block.wires.size() + 2) * width, never);
    const auto steps_at = [&](std::size_t place) {
        return Steps(steps_).subspan(place * width, width);
    };
    const Steps conflict = steps_at(block.wires.size());
    const Steps cause = steps_at(block.wires.size() + 1);
    const auto allow = [](Steps steps, Steps other) {
        for (std::size_t at = 0; at < steps.size(); ++at)
            steps[at] = std::min(steps[at], other[at]);
    };
    for (const Index half : std::span(block.halves).first(is_leaf ? 0 : 2)) {
        std::ranges::fill(cause, 0);
        require(half, blocks_[half].conflict_from, index, cause);
        allow(conflict, cause);
    }
    for (const Index each : block.wires) {
        Wire& wire = wires_[each];
        const Steps own = steps_at(wire.place);
        if (wire.input != Lit::none()) own[0] = 1;
        for (const Index rule : wire.rules) {
            std::ranges::fill(cause, 0);
            for (const Index source : rules_[rule].causes) {
                if (source == none) break;
                const Wire& from = wires_[source];
                if (from.block != index) require(from.block, from.threshold, index, cause);
                else
                    std::ranges::transform(cause, steps_at(from.place), cause.begin(),
                                           std::ranges::max);
            }
            allow(own, cause);
        }
        wire.threshold = threshold_of(own);
        if (wire.is_conflict) allow(conflict, own);
    }
    block.conflict_from = threshold_of(conflict);
    return true;
}

std::vector<Lit> CounterCircuit::inputs_of(Index block) const {
    std::vector<Lit> inputs;
    for (std::vector<Index> stack{block}; !stack.empty();) {
        const Block& top = blocks_[stack.back()];
        stack.pop_back();
        if (top.input != Lit::none()) inputs.push_back(top.input);
        else stack.insert(stack.end(), top.halves.begin(), top.halves.end());
    }
    std::ranges::sort(inputs);
    return inputs;
}

}  // namespace tutti
