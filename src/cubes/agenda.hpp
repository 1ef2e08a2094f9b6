#pragma once

#include <functional>

#include "cubes/book.hpp"
#include "cubes/letters.hpp"
#include "formula/input.hpp"

namespace tutti {

/// The cubes of a call, in permanent variables, and what has come of them. On a machine that does
/// not deal, it has only the aim.
struct Agenda {
    /// What listing models needs.
    struct Listing {
        std::vector<Var> shown;
        const Input* input = nullptr;  ///< that each is checked against
        /// Gets the values of the shown variables, on the dealer's thread. Returns whether to go
        /// on.
        std::function<bool(std::span<const Flag>)> visit;
        Ticks patience = no_limit;  ///< from the first model of a run to its end
        std::uint64_t visited = 0;
    };

    Aim aim = Aim::first_cube;
    /// Whether each closed cube's negation goes into the proof. One that had a model follows only
    /// from the formula together with that model's negation.
    bool proves = true;
    std::vector<std::vector<Lit>> cubes{};
    Book book{};
    Listing listing{};
    std::vector<Lit> hints{};  ///< for the next run; they restore no variable
    /// Whether the last run was ended by the dealer, and not by a limit.
    bool concluded = false;

    /// Whether every cube of the list is closed.
    [[nodiscard]] bool closed() const {
        return std::all_of(book.status.begin(), book.status.end() - 1,
                           [](Book::Status status) { return status == Book::Status::closed; });
    }
};

}  // namespace tutti
