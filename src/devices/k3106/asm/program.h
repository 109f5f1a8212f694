/* A K-3106 program: its image, and all that its source says about it. */
#pragma once

#include "base/source.h"
#include "devices/k3106/asm/kind.h"

typedef enum {
    FR_K3106_SYMBOL_LABEL,
    FR_K3106_SYMBOL_EQU,
    FR_K3106_SYMBOL_DEFINE
} FrK3106SymbolKind;

typedef struct {
    char *name;
    FrK3106SymbolKind kind;
    FrPlace place;
    gboolean has_value; /* a #define may stand for any text */
    gint64 value;
} FrK3106Symbol;

typedef struct {
    FrPlace place;
    guint address;
} FrK3106Line;

typedef struct {
    FrPlace place;  /* of the #include */
    FrSource *file; /* NULL for k3106.inc */
} FrK3106Inclusion;

/* One that was read from an image has no files, lines or names. Places point into `files`. */
typedef struct {
    GBytes *image; /* NULL while the source has errors, and for a unit that holds no program */
    guint code_size;
    GPtrArray *files;       /* FrSource, each once; the main one first */
    GArray *inclusions;     /* FrK3106Inclusion */
    GArray *lines;          /* FrK3106Line: each instruction's, by address */
    GHashTable *symbols;    /* name to FrK3106Symbol */
    GArray *register_names; /* FrK3106RegisterName */
} FrK3106Program;

FrK3106Program *fr_k3106_program_new(void);
void fr_k3106_program_free(FrK3106Program *program);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrK3106Program, fr_k3106_program_free)

FrK3106Program *fr_k3106_program_from_image(GBytes *image, GError **error);
/* Takes the next instruction of a program that has an image, from `*address`; FALSE at its end. */
gboolean fr_k3106_program_next(const FrK3106Program *program, guint *address, K3106Instruction *instruction);

/* The line of the instruction at `address`, or of the last one before it. NULL without a source. */
const FrK3106Line *fr_k3106_line_at(const FrK3106Program *program, guint address);
/* The nearest label at or before `address`, or NULL. */
const FrK3106Symbol *fr_k3106_label_before(const FrK3106Program *program, guint address);

/* A whole sentence, with no place in it. */
char *fr_k3106_describe_fault(K3106Fault fault);

/* assemble.c: never NULL, so that an editor has the names of a source with errors too. */
FrK3106Program *fr_k3106_assemble(const FrSource *source, FrDiagnostics *diagnostics);

/* disassemble.c: for a program that has an image. */
char *fr_k3106_disassemble(const FrK3106Program *program);
char *fr_k3106_instruction_text(const K3106Instruction *instruction);

/* listing.c and archive.c: for a program that has an image and a source. */
GBytes *fr_k3106_listing(const FrK3106Program *program);
GBytes *fr_k3106_archive(const FrK3106Program *program);

/* kind.c */
K3106Vm *fr_k3106_sim_vm(FrSim *sim);
/* Puts the program into a simulator and starts it, short of its first instruction. */
gboolean fr_k3106_load_simulator(const FrK3106Program *program, FrSim *sim, GError **error);

/* upload.c and compare.c */
gpointer fr_k3106_download(FrUnit *unit, const FrUpload *upload, GError **error);
gboolean fr_k3106_review(FrUpload *upload, GError **error);
extern const FrUploadStep fr_k3106_upload_steps[];
gboolean fr_k3106_start(FrUnit *unit, GError **error);
void fr_k3106_list_changes(FrUpload *upload, const FrK3106Program *before, const FrK3106Program *after);
