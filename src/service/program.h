/* Whatever a device is given from a file: a program, a show, a profile or settings. */
#pragma once

#include "base/source.h"
#include "service/device.h"

typedef struct FrUpload FrUpload;

/* Immutable, and shared between threads by reference. */
typedef struct {
    const FrDevice *device;
    const FrModel *model;
    const FrProgramKind *kind;
    const struct FrFormat *format; /* NULL for one read from a unit */
    FrSource *source;              /* NULL for one read from a unit */
    gpointer data;                 /* the device's own */
} FrProgram;

typedef enum {
    FR_FORMAT_EDITABLE = 1 << 0, /* the editor works on this text itself; other formats are converted */
    FR_FORMAT_BINARY = 1 << 1,
    FR_FORMAT_JSON = 1 << 2, /* has limits of its own, and none on a line's length */
} FrFormatFlags;

/* A list of formats ends with one that has no extension. Backups take the first that can be written. */
typedef struct FrFormat {
    const char *extension;
    const char *title; /* N_() */
    FrFormatFlags flags;
    /* Reads and checks. NULL, with an error among the diagnostics, when some of the file could not be taken
     * in; a whole program that would go wrong on the unit is returned beside its errors. NULL for a format
     * that is only written. */
    gpointer (*read)(const FrSource *source, const FrModel *model, FrDiagnostics *diagnostics);
    GBytes *(*write)(const FrProgram *program, GError **error); /* NULL for one that is only read */
    /* Optional: whether the contents are of this format. It settles an extension that others share, and
     * finds a file with an unknown one. */
    gboolean (*recognise)(const FrSource *source);
    const char *blank;    /* an editable format's new document */
    const char *language; /* its GtkSourceView language id */
} FrFormat;

/* A list of steps ends with one that has no title. */
typedef struct {
    const char *title; /* N_() */
    guint weight;      /* its share of the progress bar */
    gboolean (*run)(FrUpload *upload, GError **error);
} FrUploadStep;

typedef struct {
    guint used, capacity;
    char *text; /* such as "12 of 200 lines" */
} FrUsage;

struct FrProgramKind {
    const char *title; /* N_() */
    const FrFormat *formats;
    GDestroyNotify free;
    FrUsage (*usage)(const FrProgram *program); /* optional: the memory meter */

    /* Puts the program into a new simulator and starts it. Optional. */
    gboolean (*simulate)(const FrProgram *program, FrSim *sim, GError **error);
    /* Optional: fails, naming the place in the source, once the simulated program has faulted. */
    gboolean (*check_run)(const FrProgram *program, FrSim *sim, GError **error);

    /* Reads what the unit holds. `upload` is the one that wants a backup, or NULL. Optional. */
    gpointer (*download)(FrUnit *unit, const FrUpload *upload, GError **error);
    const char *cannot_download; /* N_(): why there is no download */

    /* Optional: whether this is of Ferrule's own making, and so is never sent to a factory unit. */
    gboolean (*is_ferrules_own)(const FrProgram *program);
    const FrField *upload_fields;
    /* Lists the changes and the warnings. It may read the unit, and writes nothing. */
    gboolean (*review)(FrUpload *upload, GError **error);
    const FrUploadStep *steps;
    /* Optional: starts an uploaded program that does not start by itself. */
    gboolean (*start)(FrUnit *unit, GError **error);
};

/* Takes `data`. */
FrProgram *fr_program_new(const FrDevice *device, const FrModel *model, const FrProgramKind *kind,
                          gpointer data);
FrProgram *fr_program_ref(FrProgram *program);
void fr_program_unref(FrProgram *program);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrProgram, fr_program_unref)

/* The format that the source is in, by its extension and its contents; `kind` may be NULL. */
const FrFormat *fr_format_for_reading(const FrDevice *device, const FrSource *source,
                                      const FrProgramKind **kind);
/* Whether the file can be taken for this device's when no device was named. */
gboolean fr_device_recognises(const FrDevice *device, const FrSource *source);
/* The format that `path` asks for. Looks in `*kind`, or in every kind if that is NULL, and sets it. */
const FrFormat *fr_format_for_writing(const FrDevice *device, const char *path, const FrProgramKind **kind,
                                      GError **error);

/* As FrFormat.read: a program may come back beside errors, and must then not be run or uploaded. */
FrProgram *fr_program_parse(const FrDevice *device, const FrModel *model, FrSource *source,
                            FrDiagnostics *diagnostics);
/* Only a program with no errors. `diagnostics` may be NULL. */
FrProgram *fr_program_load(const FrDevice *device, const FrModel *model, const char *path,
                           FrDiagnostics *diagnostics, GError **error);

/* In the format that the extension names. */
gboolean fr_program_save(const FrProgram *program, const char *path, GError **error);

FrProgram *fr_program_download(FrUnit *unit, const FrProgramKind *kind, GError **error);

/* The paths of the programs installed for the device. */
GPtrArray *fr_bundled_programs(const FrDevice *device);
/* A name for people: `traffic-junction.kp32` is "Traffic junction". */
char *fr_bundled_program_title(const char *path);
