/* Everything that takes bytes from outside, as one list made from the device registry. libFuzzer and the
 * replay test run the same functions, which abort when a promise is broken. */
#pragma once

#include "service/program.h"

typedef struct Target Target;

struct Target {
    char *name;
    void (*run)(const Target *target, GBytes *input);
    /* Adds good inputs, as GBytes. */
    void (*seed)(const Target *target, GPtrArray *seeds);
    const FrDevice *device;
    const FrProgramKind *kind;
    const FrFormat *format;
    gboolean over_tcp;
};

/* Of Target. It lives as long as the program. */
const GArray *targets_all(void);
const Target *target_find(const char *name);
GPtrArray *target_seeds(const Target *target);
gboolean target_reads_text(const Target *target);

/* files.c */
void run_format(const Target *target, GBytes *input);
void seed_format(const Target *target, GPtrArray *seeds);
void run_tk2_bytecode(const Target *target, GBytes *input);
void seed_tk2_bytecode(const Target *target, GPtrArray *seeds);
void run_trace(const Target *target, GBytes *input);
void seed_trace(const Target *target, GPtrArray *seeds);
void run_state(const Target *target, GBytes *input);
void seed_state(const Target *target, GPtrArray *seeds);

/* replies.c */
void run_replies(const Target *target, GBytes *input);
void seed_replies(const Target *target, GPtrArray *seeds);

/* cores.c */
void run_core(const Target *target, GBytes *input);
void seed_core(const Target *target, GPtrArray *seeds);
void run_bootloader(const Target *target, GBytes *input);
void seed_bootloader(const Target *target, GPtrArray *seeds);

/* The target's format read from `bytes`, whatever they look like. */
FrProgram *target_parse(const Target *target, const FrModel *model, GBytes *bytes,
                        FrDiagnostics *diagnostics);
/* The program that the device's demo runs. It lives as long as the test. */
FrProgram *demo_program(const FrDevice *device);
/* Any number names a model. */
const FrModel *pick_model(const FrDevice *device, gsize number);
/* Runs for `ms`, or less if the core is too busy for a quick test. */
void run_briefly(FrSim *sim, gint64 ms);
/* A path at which to read `bytes`, until the next call. */
const char *path_of_bytes(GBytes *bytes);
/* What is shown to people is UTF-8 and holds no control code but a line break. NULL passes. */
void assert_showable(const char *text);
