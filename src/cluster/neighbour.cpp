#include "cluster/neighbour.hpp"

#include <utility>

#include "checkpoint/codec.hpp"

namespace tutti {

Network::Neighbour::Neighbour(Wire& wire, std::uint32_t rank, const std::string& version)
    : wire_(wire), rank_(rank) {
    post(Kind::greeting, version);
}

void Network::Neighbour::post(Kind kind, std::string_view payload) {
    std::string packet(1, static_cast<char>(kind));
    packet += payload;
    wire_.post(rank_, std::move(packet));
    ++unsent_;
    since_post_ = {};
}

void Network::Neighbour::bid_farewell(const Ending& ending) {
    if (lost_ || std::exchange(said_farewell_, true)) return;
    outgoing_.clear();
    post(Kind::farewell, static_cast<char>(ending.cause) + ending.reason.substr(0, 4096));
}

Network::Neighbour::Arrivals Network::Neighbour::visit(Duration elapsed, Duration heartbeat) {
    Arrivals arrivals;
    silence_ += elapsed;
    since_post_ += elapsed;
    arrivals.progress = send_pieces();
    if (since_post_ >= heartbeat && !said_farewell_ && unsent_ == 0) post(Kind::heartbeat, {});
    unsent_ = wire_.push(rank_);
    // A long message must not keep the other neighbours from their heartbeats.
    for (int count = 0; count < 16 && !heard_farewell_; ++count) {
        const std::optional<std::string> packet = wire_.poll(rank_);
        if (!packet) break;
        silence_ = {};
        take(*packet, arrivals);
    }
    return arrivals;
}

/// Only a few pieces are copied out at a time.
bool Network::Neighbour::send_pieces() {
    constexpr std::size_t window = 8;
    const std::size_t before = unsent_;
    while (!outgoing_.empty() && unsent_ < window) {
        const std::string_view message = *outgoing_.front();
        const std::string_view piece = message.substr(offset_, Wire::largest_packet - 1);
        if (offset_ == 0 && piece.size() < message.size())
            post(Kind::length, encode(message.size()));
        offset_ += piece.size();
        post(offset_ < message.size() ? Kind::piece : Kind::last_piece, piece);
        if (offset_ < message.size()) continue;
        outgoing_.pop_front();
        offset_ = 0;
    }
    return unsent_ > before;
}

void Network::Neighbour::take(std::string_view packet, Arrivals& arrivals) {
    const auto kind = static_cast<Kind>(packet.at(0));
    const std::string_view payload = packet.substr(1);
    if (kind == Kind::greeting) arrivals.version = payload;
    if (kind == Kind::farewell) {
        arrivals.ending = {static_cast<Ending::Cause>(payload.at(0)),
                           std::string(payload.substr(1))};
        heard_farewell_ = true;
    }
    // Moving gigabytes to a larger string would keep this thread from its heartbeats.
    if (kind == Kind::length) incoming_.reserve(decode<std::size_t>(payload));
    if (kind == Kind::piece || kind == Kind::last_piece) incoming_ += payload;
    if (kind == Kind::last_piece)
        arrivals.messages.push_back(
            std::make_shared<const std::string>(std::exchange(incoming_, {})));
    arrivals.progress = arrivals.progress || kind != Kind::heartbeat;
}

}  // namespace tutti
