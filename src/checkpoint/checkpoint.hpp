#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/counters.hpp"
#include "checkpoint/knowledge.hpp"

namespace tutti {

/// All that a checkpoint holds. The `fields` of this and of what it contains are the format, which
/// docs/checkpoints.md describes. A change to any of them needs a new format number, and a
/// migration in `from_bytes`.
struct Checkpoint {
    /// The proof in which every clause of the knowledge is alive.
    struct Proof {
        std::string format;  ///< in words
        std::uint32_t largest_variable = 0;
        std::uint64_t length = 0;
        std::uint64_t tail_checksum = 0;

        static auto fields(auto& self) {
            return std::tie(self.format, self.largest_variable, self.length, self.tail_checksum);
        }
    };
    /// What the user has given, so that a solver can be made from the checkpoint alone.
    struct Given {
        Input::Contents clauses;
        std::uint32_t largest_variable = 0;
        VarMap<std::uint32_t> freezes;
        std::optional<std::vector<int>> projection;

        static auto fields(auto& self) {
            return std::tie(self.clauses, self.largest_variable, self.freezes, self.projection);
        }
    };
    /// One worker's, by name and without zeros, since each release has counters of its own.
    using NamedCounters = std::vector<std::pair<std::string, std::uint64_t>>;

    std::string version;  ///< of Tutti
    std::uint64_t number = 0;
    std::uint64_t formula_hash = 0;
    std::vector<std::uint32_t> user_numbers;  ///< of the permanent variables; 0 if one has none
    std::optional<Given> given;
    std::optional<Knowledge> knowledge;
    std::optional<Proof> proof;
    std::vector<NamedCounters> counters;

    static auto fields(auto& self) {
        return std::tie(self.version, self.number, self.formula_hash, self.user_numbers, self.given,
                        self.knowledge, self.proof, self.counters);
    }
};

std::string to_bytes(const Checkpoint& checkpoint);
/// Throws `InputError`, with `name` in its message, unless the bytes are a whole checkpoint.
Checkpoint from_bytes(std::string_view bytes, const std::string& name);

/// CRC-64 as in xz. `before` is that of the bytes so far.
std::uint64_t crc64(std::string_view bytes, std::uint64_t before = 0);
/// It depends on the clauses and their order, and not on how a file spells them.
std::uint64_t formula_hash(const Input& input);

Checkpoint::NamedCounters name_counters(const Counters& counters);
/// Passes over the names that this release does not know.
Counters counters_from(const Checkpoint::NamedCounters& named);

}  // namespace tutti
