#pragma once

#include <optional>
#include <utility>

#include "cubes/cube.hpp"
#include "cubes/forecast.hpp"

namespace tutti {

/// How far a list of cubes has come, between two runs. Checkpoints store it.
///
/// After the list's own origins comes one more, the **rest**: the assignments that are in none.
struct Book {
    enum class Status : std::uint8_t { waiting, begun, closed, given_up };
    /// A cube that has been halved. Its negation follows from those of its parts.
    struct Join {
        std::uint64_t origin = 0;
        std::vector<Lit> lits;

        static auto fields(auto& self) { return std::tie(self.origin, self.lits); }
    };

    Book() = default;
    Book(std::uint64_t cubes, std::uint64_t its_fingerprint)
        : fingerprint(its_fingerprint), status(cubes + 1, Status::waiting), forecast(cubes) {}

    [[nodiscard]] std::uint64_t rest() const { return status.size() - 1; }

    /// Goes on from an earlier book, if that is of the same list. A cube that was given up gets
    /// another try if its allowance has changed.
    void go_on_from(Book earlier) {
        if (earlier.fingerprint != fingerprint || earlier.rest() != rest()) return;
        if (std::exchange(earlier.allowance, allowance) != allowance) {
            std::replace(earlier.status.begin(), earlier.status.end() - 1, Status::given_up,
                         Status::waiting);
            for (Cube& part : earlier.parts)
                if (part.origin < rest()) part.allowance = allowance;
        }
        *this = std::move(earlier);
    }

    std::uint64_t fingerprint = 0;  ///< of the list; 0 if that is the whole formula
    Allowance allowance;            ///< of each of the list's cubes
    std::vector<Status> status;     ///< by origin
    std::vector<Cube> parts;        ///< what is left of those that are begun
    std::vector<Join> joins;        ///< of those too, each before its parts; only under a proof
    std::optional<Cube> witness;    ///< a model, of the first origin that is known to have one
    bool leaves_gaps = false;       ///< the rest is not empty by itself
    Forecast forecast;

    static auto fields(auto& self) {
        return std::tie(self.fingerprint, self.allowance, self.status, self.parts, self.joins,
                        self.witness, self.leaves_gaps, self.forecast);
    }
};

}  // namespace tutti
