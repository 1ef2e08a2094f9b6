/* Prints the literals that are true in every model of a small formula, through IPASIR. */

#include <stdio.h>
#include <tutti/ipasir.h>

enum { variables = 4 };

int main(void) {
    static const int32_t formula[] = {1, 2, 0, 1, -2, 0, -1, -3, 0, 2, 3, 4, 0};
    void* solver = ipasir_init();
    for (size_t i = 0; i < sizeof formula / sizeof *formula; ++i) ipasir_add(solver, formula[i]);
    if (ipasir_solve(solver) != 10) return 1;

    int32_t model[variables];
    for (int32_t v = 1; v <= variables; ++v) model[v - 1] = ipasir_val(solver, v);
    for (int i = 0; i < variables; ++i) {
        ipasir_assume(solver, -model[i]);
        if (ipasir_solve(solver) == 20) printf("%d\n", model[i]);
    }
    ipasir_release(solver);
    return 0;
}
