#pragma once

#include <algorithm>
#include <iterator>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "checkpoint/codec.hpp"
#include "cluster/network.hpp"

// Steps that every rank takes together. They throw `Stopped` once the network has ended.
namespace tutti {

inline Network::Message as_message(std::string bytes) {
    return std::make_shared<const std::string>(std::move(bytes));
}

/// The root's part in a broadcast.
inline void send_down(Network& network, const Network::Message& message) {
    for (const std::uint32_t child : network.tree().children()) network.send(child, message);
}

/// The part of any other rank.
inline Network::Message pass_down(Network& network) {
    Network::Message message = network.receive(network.tree().parent());
    send_down(network, message);
    return message;
}

/// Returns the items of this rank and those below, by rank. The root gets all.
template <typename Item>
std::vector<Item> gather(Network& network, Item own) {
    using Entry = std::pair<std::uint32_t, Item>;
    const RankTree& tree = network.tree();
    std::vector<Entry> entries;
    entries.emplace_back(tree.rank, std::move(own));
    for (const std::uint32_t child : tree.children())
        std::ranges::move(decode<std::vector<Entry>>(*network.receive(child)),
                          std::back_inserter(entries));
    if (!tree.is_root()) network.send(tree.parent(), as_message(encode(entries)));

    std::ranges::sort(entries, {}, &Entry::first);
    std::vector<Item> items;
    items.reserve(entries.size());
    for (Entry& entry : entries) items.push_back(std::move(entry.second));
    return items;
}

}  // namespace tutti
