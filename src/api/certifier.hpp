#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "api/kept_proof.hpp"
#include "base/options.hpp"
#include "certify/certify.hpp"
#include "formula/expansion.hpp"
#include "formula/input.hpp"

namespace tutti {

/// Has proofs checked, the solver's own or another's, and writes the LRAT proof and the core. Those
/// two are written once, by the first check that refutes the formula without assumptions.
class Certifier {
public:
    /// What a check borrows from its solver.
    struct Surroundings {
        const Input& input;
        const Options& options;
        std::uint32_t workers;
        bool repeatable;  ///< the run is deterministic, recorded or replayed
        TaskPool& pool;
        const StopSignal& stop;
        std::function<void()> poll;  ///< may be empty
        std::function<void(int level, std::string_view line)> log;
    };

    void write_lrat(std::unique_ptr<ProofSink> file);
    void write_lrat(ProofSink& sink);
    void write_core(std::unique_ptr<ProofSink> file) { core_ = std::move(file); }
    [[nodiscard]] bool has_outputs() const { return lrat_ != nullptr || core_; }

    /// The numbers of the input's variables in a proof. Valid until the input changes.
    Numbering numbering_for(const Input& input);
    /// Has proofs speak of one more clause, in permanent variables, after the input's.
    void extend_formula(Lits clause) { extension_.add(clause); }
    /// Writes the clauses that a proof of the input speaks of.
    void write_expansion(const Input& input, ProofSink& file);

    /// The sink for the solver's own proof, which passes it on to `next` unless that is null.
    ProofSink& keep_proof(ProofSink* next) { return kept_.emplace(next); }
    /// Says that all of that proof will be in a file, so that it needs no copy.
    void find_proof_in(std::string path) { proof_path_ = std::move(path); }
    [[nodiscard]] bool keeps_proof() const { return kept_ || !proof_path_.empty(); }

    /// Checks that the solver's proof refutes the formula under these premises, which are clauses
    /// in permanent variables. If not, it saves the proof and throws `Error`. Throws `Stopped`.
    void verify(const ClauseList& premises, const Surroundings& surroundings);
    /// The same for the premise that one of the cubes holds. The ids from `first_unused` on must be
    /// unknown to the proof.
    void verify_cubes(std::span<const std::vector<Lit>> cubes, std::uint32_t first_unused,
                      const Surroundings& surroundings);
    /// Throws `InputError` if the file cannot be opened, and `Stopped`.
    void check(const std::string& path, const Surroundings& surroundings);

    [[nodiscard]] const ProofCheck& latest() const { return latest_; }
    /// Any thread may ask.
    [[nodiscard]] bool busy() const { return busy_.load(std::memory_order_relaxed); }

private:
    /// What a proof is to refute besides the formula.
    struct Claim {
        std::string_view subject = "proof";
        ClauseList premises{};
        bool may_be_sr = false;
        std::string last_steps{};  ///< that follow the solver's
    };

    void verify_claim(const Claim& claim, const Surroundings& surroundings);
    void read_and_run(const std::string& path, bool may_be_sr, const Surroundings& surroundings);
    void run(ByteSource& proof, const std::string& name, const Claim& claim,
             const Surroundings& surroundings);
    void finish_outputs(std::span<const std::string_view> clauses, std::uint32_t variables);

    ClauseList extension_;
    Expansion expansion_;
    std::optional<KeptProof> kept_;
    std::string proof_path_;
    std::unique_ptr<ProofSink> owned_lrat_;
    ProofSink* lrat_ = nullptr;
    bool lrat_begun_ = false;
    std::unique_ptr<ProofSink> core_;
    ProofCheck latest_;
    std::atomic<bool> busy_{false};  // publishes nothing but itself
};

}  // namespace tutti
