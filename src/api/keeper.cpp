#include "api/keeper.hpp"

#include <utility>

#include "base/text.hpp"
#include "io/byte_source.hpp"

namespace tutti {

Keeper::Keeper(const Paths& paths, const Options& options, Purpose purpose, Input& input,
               Inheritance& inheritance, Outputs& outputs)
    : options_(options),
      input_(input),
      inheritance_(inheritance),
      outputs_(outputs),
      file_(paths.checkpoint, options.force),
      proof_path_(paths.proof) {
    if (!proof_path_.empty()) {
        const Destination::Way way = Destination(proof_path_).way;
        if (way == Destination::Way::device || way == Destination::Way::inherited ||
            is_same_file(proof_path_, file_.path()))
            throw OutputError(proof_path_ +
                              ": with a checkpoint, the proof must be a plain file of "
                              "its own, which can be cut back");
    }
    std::optional<Checkpoint> found = find_checkpoint(file_.path());
    std::uint64_t kept_bytes = 0;
    if (found) {
        inheritance.check_formula(*found, file_.path());
        if (found->knowledge) require_fit(*found->knowledge, file_.path(), purpose);
        check_proof(*found);
        if (found->proof) kept_bytes = found->proof->length;
    }
    if (!proof_path_.empty()) {
        std::unique_ptr<OutputFile> proof =
            outputs.open(proof_path_, OutputKind::proof, kept_bytes);
        proof_ = proof.get();
        outputs.write_proof(std::move(proof));
    }
    if (!found) return;
    tell_of(*found);
    inheritance.adopt(std::move(*found), file_.path());
}

/// A leg must be long beside its loading, or the run would do little else.
Ticks Keeper::interval() const {
    constexpr Ticks ticks_per_literal = 40;
    std::size_t literals = 1;
    if (const std::optional<Knowledge>& known = inheritance_.knowledge) {
        for (const Recollection& worker : known->workers)
            literals = std::max(literals, worker.lemmas.literals());
        for (const ClauseList& piece : known->generation.clauses) literals += piece.literals();
    }
    return std::max(ticks_in(options_.checkpoint_interval), ticks_per_literal * literals);
}

std::string Keeper::proof_format(bool sr) const {
    return concat(options_.binary ? "binary " : "text ", sr ? "SR" : "DRAT",
                  options_.add_variables ? "" : " without added variables");
}

/// Reading all of a proof again could take hours.
std::uint64_t Keeper::tail_checksum(std::uint64_t length) const {
    const std::uint64_t tail = std::min<std::uint64_t>(length, 1 << 20);
    return crc64(read_part(proof_path_, length - tail, tail));
}

void Keeper::check_proof(const Checkpoint& checkpoint) const {
    const auto refusal = [&](const auto&... cause) {
        return InputError(concat(file_.path(), ": this checkpoint ", cause...));
    };
    const std::optional<Checkpoint::Proof>& proof = checkpoint.proof;
    if (proof_path_.empty()) {
        if (proof && !options_.force)
            throw refusal(
                "has a proof, which could never be finished after a run without it; "
                "name the proof or verify as its run did, or use --force");
        return;
    }
    if (!checkpoint.knowledge) return;
    if (!proof) throw refusal("was made without a proof, and can serve none");
    // A DRAT proof is an SR proof too.
    if (proof->format != proof_format(options_.sr) && proof->format != proof_format(false))
        throw refusal("has its proof as ", proof->format, ", not as ", proof_format(options_.sr));
    // Added variables have the numbers above it.
    if (checkpoint.knowledge->is_final && proof->largest_variable != input_.variables().largest())
        throw refusal("has its proof for a header with ", proof->largest_variable, " variables");
    if (proof->tail_checksum != tail_checksum(proof->length))
        throw refusal("needs the first ", proof->length, " bytes of its proof, and ", proof_path_,
                      " does not have them");
}

void Keeper::tell_of(const Checkpoint& checkpoint) const {
    std::uint64_t conflicts = 0;
    for (const Checkpoint::NamedCounters& worker : checkpoint.counters)
        conflicts += counters_from(worker).conflicts;
    outputs_.log(0, concat("resumed from ", file_.path(), ": checkpoint ", checkpoint.number,
                           " of Tutti ", checkpoint.version, ", after ", conflicts,
                           " conflicts of ", checkpoint.counters.size(), " workers"));
}

/// The proof is on the disk before the checkpoint that rests on it.
void Keeper::save() {
    ++inheritance_.number;
    Checkpoint checkpoint = inheritance_.make_checkpoint(std::exchange(inheritance_.knowledge, {}));
    if (proof_ != nullptr) {
        const std::uint64_t length = proof_->sync();
        checkpoint.proof = {proof_format(options_.sr), input_.variables().largest(), length,
                            tail_checksum(length)};
    }
    const auto warn = [&](std::string_view cause) {
        outputs_.log(0, concat("warning: checkpoint ", checkpoint.number,
                               " was not saved, and any earlier one stays: ", cause));
    };
    try {
        const std::size_t bytes = file_.write(checkpoint);
        outputs_.log(0, concat("checkpoint ", checkpoint.number, " saved: ", bytes, " bytes"));
    } catch (const OutputError& error) {
        warn(error.what());
    } catch (const std::bad_alloc&) {
        warn("out of memory");
    }
    inheritance_.knowledge = std::move(checkpoint.knowledge);
}

}  // namespace tutti
