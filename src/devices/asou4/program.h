/* A program for the AS-OU4: the image that the unit holds, and where each command came from. */
#pragma once

#include "asou4/sequencer.h"
#include "devices/asou4/show.h"
#include "service/program.h"

enum {
    /* As a unit's number in a file: an upload leaves the unit the number that it has. */
    FR_ASOU4_OWN_NUMBER = 0
};

typedef struct {
    Asou4Image image;
    guint used;                       /* commands, without the empty places between them */
    guint lines[ASOU4_MOST_COMMANDS]; /* each command's line in the source, or 0 */

    /* For a compiled show. */
    FrAsou4Show *show;
    guint scene_commands[ASOU4_START_POINTS];
    GHashTable *headings; /* a command's index to a comment for the listing */
} FrAsou4Program;

/* No commands, and the settings that a file has when it names none. */
FrAsou4Program *fr_asou4_program_new(void);
void fr_asou4_program_free(FrAsou4Program *program);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrAsou4Program, fr_asou4_program_free)
Asou4Settings fr_asou4_file_settings(void);

/* The model's larger memory. */
Asou4Memory fr_asou4_memory(const FrModel *model);
guint fr_asou4_capacity(Asou4Memory memory);

/* How many places the program takes, up to its last command. */
guint fr_asou4_program_extent(const FrAsou4Program *program);
/* The stored form, for a unit that has this number now. */
GBytes *fr_asou4_program_to_bytes(const FrAsou4Program *program, guint8 own_number);
FrAsou4Program *fr_asou4_program_from_bytes(GBytes *bytes, GError **error);

/* listing.c */
gpointer fr_asou4_read_listing(const FrSource *source, const FrModel *model, FrDiagnostics *diagnostics);
gboolean fr_asou4_recognise_listing(const FrSource *source);

/* check.c: follows every path from the start points. */
void fr_asou4_check(const FrAsou4Program *program, Asou4Memory memory, const char *file,
                    FrDiagnostics *diagnostics);

/* disassemble.c */
char *fr_asou4_write_listing(const FrAsou4Program *program);
/* Numbered, under the manual's names, to be entered in the maker's editor. */
char *fr_asou4_write_makers_listing(const FrAsou4Program *program);

/* compile.c: takes `show`. A program that does not fit comes back empty but for `used`, beside an error. */
FrAsou4Program *fr_asou4_compile(FrAsou4Show *show, Asou4Memory memory, const char *file,
                                 FrDiagnostics *diagnostics);
