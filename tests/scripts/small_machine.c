/* A program that outgrows its machine, which it makes look small: small_machine LIBRARY MEGABYTES
 * It prints what the library answers to a formula that needs some hundred megabytes. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static long megabytes;

long sysconf(int name) {
    long (*real)(int) = dlsym(RTLD_NEXT, "sysconf");
    return name == _SC_PHYS_PAGES ? (megabytes << 20) / real(_SC_PAGESIZE) : real(name);
}

int main(int argc, char** argv) {
    enum { variables = 1000000 };
    if (argc != 3) return 1;
    megabytes = strtol(argv[2], NULL, 10);
    void* library = dlopen(argv[1], RTLD_NOW);
    void* (*init)(void) = dlsym(library, "ipasir_init");
    void (*add)(void*, int) = dlsym(library, "ipasir_add");
    int (*solve)(void*) = dlsym(library, "ipasir_solve");
    void* solver = init();
    for (int variable = 3; variable <= variables; ++variable) {
        for (int back = 0; back < 3; ++back) add(solver, variable - back);
        add(solver, 0);
    }
    printf("answer %d\n", solve(solver));
    return 0;
}
