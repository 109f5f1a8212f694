/* A TK-2 program: an image of the user memory, compiled from source or read from Intel HEX. */
#pragma once

#include "devices/tk2/device.h"
#include "devices/tk2/record.h"

typedef struct {
    guint start;       /* the address of the first byte */
    GByteArray *image; /* with FF in its gaps */
    GByteArray *given; /* from a HEX file: 1 for each byte of the image that is no gap; else NULL */
    GArray *records;   /* of a file made for the PLC: FrTk2Record, from the begin to the end; else NULL */
} FrTk2Program;

FrTk2Program *fr_tk2_program_new(void);
void fr_tk2_program_free(FrTk2Program *program);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrTk2Program, fr_tk2_program_free)

/* Whether Ferrule's mark is anywhere in the image. */
gboolean fr_tk2_program_is_marked(const FrTk2Program *program);

/* The image as whole pages between a begin and an end record. */
GArray *fr_tk2_program_pages(const FrTk2Program *program);
/* All that an upload sends. A file made for the PLC keeps its records, unless `paged`. An empty `info`
 * stands for that file's own information, and for any other file's name. */
GArray *fr_tk2_program_sequence(const FrProgram *program, const char *info, gboolean paged);
/* The information that a unit holds after these records, or NULL. */
const FrTk2Record *fr_tk2_find_info(const GArray *records);

/* hex-format.c */
gpointer fr_tk2_read_hex(const FrSource *source, const FrModel *model, FrDiagnostics *diagnostics);
gboolean fr_tk2_recognise_hex(const FrSource *source);
GBytes *fr_tk2_write_plc_hex(const FrProgram *program, GError **error);
GBytes *fr_tk2_write_standard_hex(const FrProgram *program, GError **error);

/* decompiler.c: the source of a sound image of Ferrule's own, without names or comments.
 * NULL if no source gives that image. */
char *fr_tk2_decompile(const FrTk2Program *program, const FrModel *model);
