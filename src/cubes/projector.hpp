#pragma once

#include "cubes/agenda.hpp"
#include "formula/model_checker.hpp"
#include "search/worker.hpp"

namespace tutti {

/// Turns the models that one worker finds into those of an enumeration, which has no clause for
/// any of them (Gebser, Kaufmann and Schaub 2009). Each becomes a leaf of the worker's cube, in
/// which the shown variables have no other values.
class Projector {
public:
    Projector(Worker& worker, const Agenda::Listing& listing)
        : worker_(worker), listing_(listing) {}

    /// The permanent literal of a shown variable that a local one stands for, or `Lit::none()`.
    Lit shown_as(Lit local);

    /// After a satisfiable search of the cube's leaf: checks the model, adds it to the tally, and
    /// has the cube branch down to it. Throws `Error` if the model is wrong.
    void take_model(Cube& cube, Tally& tally);

private:
    void check(const Model& model, const Cube& cube);
    void branch_down(Cube& cube);

    Worker& worker_;
    const Agenda::Listing& listing_;
    std::optional<std::uint32_t> generation_;  // that `shown_as_` is for
    VarMap<Lit> shown_as_;
    ModelChecker checker_;
    TaskPool serial_;
};

}  // namespace tutti
