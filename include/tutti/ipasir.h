/* IPASIR, the incremental interface of the SAT Competition (Balyo, Biere, Iser and Sinz 2016), and
 * a few functions of Tutti's own that work on the same handles.
 *
 * A solver runs one thread unless the environment variable TUTTI_OPTIONS or tutti_set_option says
 * otherwise. A call that is wrong does nothing, returns 0 and sets tutti_last_error. */
#ifndef TUTTI_IPASIR_H
#define TUTTI_IPASIR_H

#include <stddef.h> /* NOLINT(modernize-deprecated-headers): this is a C header */
#include <stdint.h> /* NOLINT(modernize-deprecated-headers): this is a C header */

#include "tutti/export.h"

#ifdef __cplusplus
extern "C" {
#endif

TUTTI_API const char* ipasir_signature(void); /* NOLINT(modernize-redundant-void-arg) */

/* Returns NULL if there is no memory. If TUTTI_OPTIONS is wrong, every solve returns 0, and the
 * first such solver of a process says why on standard error. */
TUTTI_API void* ipasir_init(void); /* NOLINT(modernize-redundant-void-arg) */
TUTTI_API void ipasir_release(void* solver);

/* Adds a literal to the current clause, or ends the clause for 0. */
TUTTI_API void ipasir_add(void* solver, int32_t lit_or_zero);
/* Holds for the next solve only, however that ends. */
TUTTI_API void ipasir_assume(void* solver, int32_t lit);
/* Returns 10 for satisfiable, 20 for unsatisfiable, and 0 if stopped or on an error. */
TUTTI_API int ipasir_solve(void* solver);

/* After 10: returns `lit` if it is true in the model, and `-lit` if it is false. */
TUTTI_API int32_t ipasir_val(void* solver, int32_t lit);
/* After 20: returns 1 if the assumption `lit` was used to refute the formula, and 0 otherwise. */
TUTTI_API int ipasir_failed(void* solver, int32_t lit);

/* Both callbacks run only on the thread that called ipasir_solve. NULL removes one. */
TUTTI_API void ipasir_set_terminate(void* solver, void* data, int (*terminate)(void* data));
/* `clause` ends in 0, has only the user's variables, and is valid until `learn` returns. */
TUTTI_API void ipasir_set_learn(void* solver, void* data, int max_length,
                                void (*learn)(void* data, int32_t* clause));

/* These return 1 on success. The second takes options as a command line has them. */
TUTTI_API int tutti_set_option(void* solver, const char* name, const char* value);
TUTTI_API int tutti_set_options(void* solver, const char* options);

/* Adds a literal to a clause that holds for the next solve only, or ends the clause for 0. It
 * replaces an earlier one. */
TUTTI_API void tutti_constrain(void* solver, int32_t lit_or_zero);
/* After 20: returns 1 if that clause was used to refute the formula, and 0 otherwise. */
TUTTI_API int tutti_constraint_failed(void* solver);

/* Demand that at most or at least `bound` of the `count` literals are true. They return 1 on
 * success. */
TUTTI_API int tutti_add_at_most(void* solver, const int32_t* lits, size_t count, int64_t bound);
TUTTI_API int tutti_add_at_least(void* solver, const int32_t* lits, size_t count, int64_t bound);

/* Keep a variable from being eliminated, until it is melted as often. They return 1 on success. */
TUTTI_API int tutti_freeze(void* solver, int32_t variable);
TUTTI_API int tutti_melt(void* solver, int32_t variable);
/* Simplifies without search. Returns 20 if that refutes the formula, and 0 otherwise. */
TUTTI_API int tutti_simplify(void* solver);
/* Returns `lit` if it is known to be true in every model, `-lit` if false, and 0 otherwise. */
TUTTI_API int32_t tutti_fixed(void* solver, int32_t lit);
/* Visits the clauses that simplification has left, as Solver::for_each_clause does. `clause` ends
 * in 0, and is valid until `visit` returns. Returns 1 on success. */
TUTTI_API int tutti_for_each_clause(void* solver, void* data,
                                    void (*visit)(void* data, const int32_t* clause));

/* As Solver::save and Solver::load: write the formula and what has been learnt between two calls,
 * and take that into a solver that has not solved yet. They return 1 on success. */
TUTTI_API int tutti_save(void* solver, const char* path);
TUTTI_API int tutti_load(void* solver, const char* path);

/* What was wrong with the latest call that failed, or NULL if none has. */
TUTTI_API const char* tutti_last_error(void* solver);

#ifdef __cplusplus
}
#endif

#endif
