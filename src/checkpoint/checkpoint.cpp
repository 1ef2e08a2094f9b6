#include "checkpoint/checkpoint.hpp"

#include <lzma.h>

#include "base/text.hpp"
#include "checkpoint/codec.hpp"
#include "checkpoint/validation.hpp"
#include "io/output_kind.hpp"

namespace tutti {
namespace {

constexpr unsigned checkpoint_format = 1;
constexpr std::size_t checksum_bytes = 8;

std::string checksum_for(std::string_view bytes) {
    std::string checksum;
    for (std::uint64_t rest = crc64(bytes); checksum.size() < checksum_bytes; rest >>= 8)
        checksum += static_cast<char>(rest);
    return checksum;
}

}  // namespace

std::string to_bytes(const Checkpoint& checkpoint) {
    Encoder encoder;
    encoder.bytes = concat(checkpoint_banner, checkpoint_format, '\n');
    encoder(checkpoint);
    encoder.bytes += checksum_for(encoder.bytes);
    return std::move(encoder.bytes);
}

Checkpoint from_bytes(std::string_view bytes, const std::string& name) {
    const auto refusal = [&](const auto&... cause) {
        return InputError(concat(name, ": ", cause...));
    };
    if (!bytes.starts_with(checkpoint_banner) &&
        (bytes.empty() || !checkpoint_banner.starts_with(bytes)))
        throw refusal("this is not a checkpoint");
    const std::size_t body = bytes.find('\n') + 1;
    if (body == 0 || bytes.size() < body + checksum_bytes ||
        !bytes.ends_with(checksum_for(bytes.substr(0, bytes.size() - checksum_bytes))))
        throw refusal("the checkpoint is damaged or cut short: its checksum is wrong");
    const std::string_view format = bytes.substr(0, body - 1).substr(checkpoint_banner.size());
    if (parse_number<unsigned>(format) != checkpoint_format)
        throw refusal("the checkpoint has format ", quote(format), ", which needs a later Tutti");

    Checkpoint checkpoint;
    try {
        checkpoint = decode<Checkpoint>(bytes.substr(body, bytes.size() - body - checksum_bytes));
    } catch (const Garbled&) {
        throw refusal("the checkpoint is damaged: its parts do not add up to its length");
    }
    if (const char* const flaw = flaw_in(checkpoint))
        throw refusal("the checkpoint is damaged in its ", flaw);
    return checkpoint;
}

std::uint64_t crc64(std::string_view bytes, std::uint64_t before) {
    return lzma_crc64(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size(), before);
}

std::uint64_t formula_hash(const Input& input) {
    std::uint64_t hash = 0;
    for (const PackedClauses& piece : input.pieces()) hash = crc64(piece, hash);
    // No clause has this byte alone, which would be a literal of variable 0.
    for (const PackedClauses* constraints : {&input.xors(), &input.bounds()})
        hash = crc64(*constraints, crc64("\1", hash));
    return hash;
}

Checkpoint::NamedCounters name_counters(const Counters& counters) {
    Checkpoint::NamedCounters named;
    for (const CounterRow& row : counter_table)
        if (counters.*row.field > 0) named.emplace_back(row.name, counters.*row.field);
    return named;
}

Counters counters_from(const Checkpoint::NamedCounters& named) {
    Counters counters;
    for (const auto& [name, value] : named)
        for (const CounterRow& row : counter_table)
            if (row.name == name) counters.*row.field = value;
    return counters;
}

}  // namespace tutti
