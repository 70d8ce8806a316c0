/* Assertions for the tests' C programs, and the choice of a scenario by its name. */
#ifndef CHECK_H
#define CHECK_H

#include <boxpack.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define LENGTH(array) ((int)(sizeof(array) / sizeof *(array)))

static inline void check_at(int holds, const char *text, const char *file, int line) {
    if (!holds) {
        fprintf(stderr, "%s:%d: failed: %s\n  last error: %s\n", file, line, text, boxpack_last_error());
        _exit(1);
    }
}

#define CHECK(condition) check_at(!!(condition), #condition, __FILE__, __LINE__)
#define OK(call) check_at((call) == BOXPACK_OK, #call, __FILE__, __LINE__)

/* The call fails with BOXPACK_ERROR_<kind>, and its message holds the words. */
#define FAILS(call, kind, words) \
    check_at((call) == BOXPACK_ERROR_##kind && strstr(boxpack_last_error(), words), #call, __FILE__, __LINE__)

/* These two also print the call, so that a test can tell which functions were given bad input. */
#define REFUSED(call, kind, words) (puts("tried " #call), FAILS(call, kind, words))
#define TRIED(condition) (puts("tried " #condition), CHECK(condition))

typedef struct {
    const char *name;
    void (*run)(void);
} scenario;

#define SCENARIO(function) {#function, function}

static inline void run_scenario(const scenario *scenarios, int count, const char *name) {
    int at = 0;
    CHECK(name);
    while (at < count && strcmp(scenarios[at].name, name) != 0) at++;
    CHECK(at < count);
    scenarios[at].run();
}

#endif
