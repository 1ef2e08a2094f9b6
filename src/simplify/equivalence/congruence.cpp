// Clausal congruence closure (Biere, Fazekas, Fleury and Froleyks 2024). Gates with the same
// function and the same inputs have equal outputs, and merging those may make more gates equal.
// Two copies of one circuit collapse this way, where clause learning would take forever.
//
// Tasks extract the gates. The closure is serial: a hash table of gates, and a queue of those whose
// inputs have changed.

#include <bit>
#include <deque>
#include <numeric>
#include <utility>

#include "simplify/equivalence/gate_form.hpp"
#include "simplify/techniques.hpp"

namespace tutti {
namespace {

struct StoredGate {
    Lits lits;  // the output, then the inputs
    std::optional<truth::Table> table;
    std::uint64_t hash;  // of its form when it was extracted, or 0 if that was degenerate
};

struct GatePiece {
    ClauseList lits;
    std::vector<StoredGate> gates;
};

std::vector<GatePiece> extract_gates(Workspace& workspace) {
    constexpr std::size_t piece = 1024;
    std::vector<GatePiece> pieces((workspace.variables() + piece - 1) / piece);
    PerSlot<GateFinder> finders(workspace);
    workspace.run(
        workspace.variables(), piece, [&](std::size_t first, std::size_t last, std::uint32_t slot) {
            GatePiece own;
            GateForm form;
            std::vector<Lit> lits;
            const GateFinder::Visitor store = [&](const Gate& gate) {
                const auto table = gate.is_conjunction ? std::nullopt : std::optional(gate.table);
                form.assign(gate.output, gate.inputs, table,
                            workspace);  // only reads: the inputs are active
                lits.assign(1, gate.output);
                lits.insert(lits.end(), gate.inputs.begin(), gate.inputs.end());
                own.lits.add(lits);
                own.gates.push_back({{}, table, form.inputs.size() > 1 ? form.hash() : 0});
                return true;
            };
            Ticks ticks = 0;
            for (const Var var : KeyRange<Var>(first, last))
                if (workspace.active(var)) ticks += finders[slot].find(var, store);
            auto gate = own.gates.begin();
            for (const Lits stored : own.lits) (gate++)->lits = stored;
            ticks += 9 * cost::clause_read * own.gates.size() + 3 * own.lits.literals();
            pieces[first / piece] = std::move(own);
            return ticks;
        });
    return pieces;
}

class Closure {
public:
    Closure(Workspace& workspace, const std::vector<GatePiece>& pieces)
        : workspace_(workspace), users_(workspace.variables()) {
        for (const GatePiece& piece : pieces)
            for (const StoredGate& gate : piece.gates) gates_.push_back(&gate);
        table_.assign(std::bit_ceil(2 * gates_.size() + 2), {0, none});
        queued_.assign(gates_.size(), false);
    }

    void run() {
        constexpr std::uint32_t lookahead = 8;
        for (std::uint32_t gate = 0; gate < gates_.size(); ++gate) {
            if (gate + lookahead < gates_.size())
                __builtin_prefetch(&table_[gates_[gate + lookahead]->hash & (table_.size() - 1)]);
            Entry& entry = slot_for(gates_[gate]->hash);
            if (entry.gate == none && gates_[gate]->hash != 0)
                enter(entry, gates_[gate]->hash, gate);
            else enqueue(gate);
            workspace_.charge(cost::clause_read);
        }
        if (!queue_.empty()) list_users();
        // A wide gate is read again whenever an input is merged, and that may be one by one.
        const Ticks end = workspace_.deadline(10'000'000 + 50 * cost::clause_read * uses_.size());
        for (; !queue_.empty() && !workspace_.refuted() && workspace_.now() < end;
             queue_.pop_front())
            revisit(queue_.front());
    }

private:
    static constexpr std::uint32_t none = UINT32_MAX;

    struct Entry {
        std::uint32_t check;
        std::uint32_t gate;
    };
    /// The gates that have a variable, or one merged into it, as an input: a list in `uses_`.
    struct Users {
        std::uint32_t first = none;
        std::uint32_t count = 0;
    };
    struct Use {
        std::uint32_t gate;
        std::uint32_t next;
    };

    void list_users() {
        for (std::uint32_t gate = 0; gate < gates_.size(); ++gate)
            for (const Lit input : gates_[gate]->lits.subspan(1)) {
                Users& users = users_[input.var()];
                uses_.push_back({gate, users.first});
                users = {size32(uses_) - 1, users.count + 1};
                workspace_.charge(cost::occurrence);
            }
    }

    Entry& slot_for(std::uint64_t hash) {
        for (std::size_t index = hash;; ++index) {
            Entry& entry = table_[index & (table_.size() - 1)];
            if (entry.gate == none || entry.check == hash >> 32) return entry;
        }
    }

    /// Entries go stale as inputs are merged. When too many have, all gates are entered afresh.
    void enter(Entry& entry, std::uint64_t hash, std::uint32_t gate) {
        entries_ += entry.gate == none ? 1 : 0;
        entry = {static_cast<std::uint32_t>(hash >> 32), gate};
        if (4 * entries_ < 3 * table_.size()) return;
        table_.assign(2 * table_.size(), {0, none});
        entries_ = 0;
        for (std::uint32_t each = 0; each < gates_.size(); ++each) enqueue(each);
    }

    void enqueue(std::uint32_t gate) {
        if (!std::exchange(queued_[gate], true)) queue_.push_back(gate);
    }

    void put_in_form(std::uint32_t gate, GateForm& form) {
        const StoredGate& stored = *gates_[gate];
        form.assign(stored.lits[0], stored.lits.subspan(1), stored.table, workspace_);
        workspace_.charge(cost::clause_read * (4 + stored.lits.size()));
    }

    void revisit(std::uint32_t gate) {
        queued_[gate] = false;
        put_in_form(gate, form_);
        if (form_.inputs.empty()) return conclude(form_.output, Lit::none(), gate, gate);
        if (form_.inputs.size() == 1) return conclude(form_.output, form_.inputs[0], gate, gate);
        const std::uint64_t hash = form_.hash();
        Entry& entry = slot_for(hash);
        if (entry.gate != none && entry.gate != gate) {
            put_in_form(entry.gate, other_form_);
            if (form_.same_function(other_form_))
                return conclude(form_.output, other_form_.output, gate, entry.gate);
        }
        enter(entry, hash, gate);
    }

    /// Two gates show that `a` equals `b`, or is false if `b` is none.
    void conclude(Lit a, Lit b, std::uint32_t gate, std::uint32_t other_gate) {
        a = workspace_.representative(a);
        if (b == Lit::none()) {
            if (workspace_.value(a) == Value::no) return;
            prove({~a}, gate, other_gate);
            workspace_.assign(~a);
            move_users(a.var(), Var::none());
        } else {
            b = workspace_.representative(b);
            if (a == b || (workspace_.value(a) != Value::unknown &&
                           workspace_.value(a) == workspace_.value(b)))
                return;
            if (users_[a.var()].count > users_[b.var()].count) std::swap(a, b);
            prove({~a, b}, gate, other_gate);
            prove({a, ~b}, gate, other_gate);
            workspace_.merge(a, b);
            const bool fixed = workspace_.value(b) != Value::unknown;
            move_users(a.var(), fixed ? Var::none() : b.var());
            if (fixed) move_users(b.var(), Var::none());
        }
        ++workspace_.context.counters.congruent;
    }

    void move_users(Var from, Var to) {
        for (std::uint32_t use = std::exchange(users_[from], {}).first; use != none;) {
            enqueue(uses_[use].gate);
            const std::uint32_t next = uses_[use].next;
            if (to != Var::none()) {
                uses_[use].next = users_[to].first;
                users_[to] = {use, users_[to].count + 1};
            }
            use = next;
        }
    }

    /// Conjunctions need no help. Any other gate propagates its output once its inputs have values,
    /// so the lemma is derived by cases over those.
    void prove(std::vector<Lit> lemma, std::uint32_t gate, std::uint32_t other_gate) {
        if (!workspace_.proof.enabled()) return;
        std::vector<Var> cases;
        for (const std::uint32_t each : {gate, other_gate}) {
            if (!gates_[each]->table) continue;
            for (const Lit input : gates_[each]->lits.subspan(1))
                if (const Lit lit = workspace_.representative(input);
                    workspace_.value(lit) == Value::unknown)
                    cases.push_back(lit.var());
        }
        std::sort(cases.begin(), cases.end());
        cases.erase(std::unique(cases.begin(), cases.end()), cases.end());
        std::erase_if(cases, [&](Var var) {
            return var == lemma.front().var() || var == lemma.back().var();
        });
        normalize(lemma);
        prove_by_cases(lemma, cases);
    }

    void prove_by_cases(std::vector<Lit>& lemma, std::span<const Var> cases) {
        for (int sign = 0; sign < 2 && !cases.empty(); ++sign) {
            lemma.emplace_back(cases[0], sign == 1);
            prove_by_cases(lemma, cases.subspan(1));
            workspace_.proof.remove(lemma, Custody::generation);
            lemma.pop_back();
        }
        workspace_.proof.add(lemma);
    }

    Workspace& workspace_;
    std::vector<const StoredGate*> gates_;
    BigVector<Entry> table_;
    std::size_t entries_ = 0;
    VarMap<Users> users_;
    BigVector<Use> uses_;
    std::deque<std::uint32_t> queue_;
    std::vector<Flag> queued_;
    GateForm form_;
    GateForm other_form_;
};

}  // namespace

void close_congruences(Workspace& workspace) {
    Closure(workspace, extract_gates(workspace)).run();
    release_scratch(workspace.clauses.size());
    workspace.commit(workspace.new_edits());
}

}  // namespace tutti
