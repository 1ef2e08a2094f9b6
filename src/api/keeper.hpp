#pragma once

#include <optional>
#include <string>

#include "api/inheritance.hpp"
#include "api/outputs.hpp"
#include "checkpoint/checkpoint_file.hpp"
#include "io/output_file.hpp"

namespace tutti {

/// Keeps the checkpoint of one call, and its proof in step with that.
class Keeper {
public:
    struct Paths {
        std::string checkpoint;
        std::string proof;  ///< empty for none
    };

    /// Takes hold of the checkpoint. If there is one, has the solver inherit from it. Then opens
    /// the proof, cut back to where that left it. If it throws `InputError` or `OutputError`,
    /// nothing has changed.
    Keeper(const Paths& paths, const Options& options, Purpose purpose, Input& input,
           Inheritance& inheritance, Outputs& outputs);

    /// The ticks of a leg that goes on from the knowledge which the inheritance holds.
    [[nodiscard]] Ticks interval() const;
    /// Saves the knowledge that the inheritance holds. If that fails, it only warns.
    void save();

private:
    [[nodiscard]] std::string proof_format(bool sr) const;
    [[nodiscard]] std::uint64_t tail_checksum(std::uint64_t length) const;
    void check_proof(const Checkpoint& checkpoint) const;
    void tell_of(const Checkpoint& checkpoint) const;

    const Options& options_;
    const Input& input_;
    Inheritance& inheritance_;
    Outputs& outputs_;
    CheckpointFile file_;
    std::string proof_path_;
    OutputFile* proof_ = nullptr;  // belongs to the outputs
};

}  // namespace tutti
