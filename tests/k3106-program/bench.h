/* What the tests of K-3106 programs share. A body is source without its #include and its end, with `/`
 * between lines wherever it stands between spaces. */
#pragma once

#include "devices/k3106/asm/program.h"
#include "devices/k3106/driver.h"
#include "support/checks.h"

/* The body's first line is line 2. */
char *bench_source(const char *body);
FrProgram *bench_program(const char *body);
FrProgram *bench_bundled(const char *name);
char *bench_problems(const char *body);
GBytes *bench_image(const FrProgram *program);

/* A simulator in which the body has run for no time yet. */
FrSim *bench_run(const char *body);

#define assert_trace(body, signals, ms, inputs, rows)                                                        \
    G_STMT_START                                                                                             \
    {                                                                                                        \
        g_autoptr(FrProgram) traced = bench_program(body);                                                   \
        g_autofree char *trace = test_trace(traced, signals, ms, inputs);                                    \
        g_assert_cmpstr(trace, ==, rows);                                                                    \
    }                                                                                                        \
    G_STMT_END

/* Valid instructions of every kind with random operands, of `bytes` or a little less. */
FrProgram *bench_random_program(guint32 seed, guint bytes);
