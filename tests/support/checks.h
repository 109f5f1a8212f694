/* What the C tests share. */
#pragma once

#include "base/error.h"
#include "service/program.h"

/* g_test_init(), with the user's folders replaced by an empty one that goes when the program ends. */
void test_init(int *argc, char ***argv);
/* Empties that folder, for a test that must find no backups or files of earlier ones. */
void test_clear_user_files(void);

#define assert_contains(text, part) test_assert_contains(G_STRLOC, text, part)
void test_assert_contains(const char *where, const char *text, const char *part);

/* Asserts an FR_ERROR with this code and these words, and clears it. */
#define assert_fails(error, code, part)                                                                      \
    G_STMT_START                                                                                             \
    {                                                                                                        \
        g_assert_error(error, FR_ERROR, code);                                                               \
        assert_contains((error)->message, part);                                                             \
        g_clear_error(&(error));                                                                             \
    }                                                                                                        \
    G_STMT_END

/* A program from text, which must have no errors. `name` gives the format; `model` may be NULL. */
FrProgram *test_program(const FrDevice *device, const char *model, const char *name, const char *text);
/* The problems in a text, one `FILE:LINE:COLUMN: ...` a line. */
char *test_problems(const FrDevice *device, const char *model, const char *name, const char *text);

/* The rows of an offline trace, without the header. `signals` are separated by spaces; `inputs` is a
 * trace's rows, or NULL. */
char *test_trace(const FrProgram *program, const char *signals, gint64 duration_ms, const char *inputs);

/* Writes a file in the test's own folder and returns its path. A `length` of -1 is a string's. */
char *test_file(const char *name, const void *contents, gssize length);
