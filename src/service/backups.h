/* Copies of what units held, kept as ordinary program files by device, unit and time. */
#pragma once

#include "service/program.h"

typedef struct {
    char *path;
    char *unit; /* the port that it came from, as a file name */
    GDateTime *time;
} FrBackup;

const FrFormat *fr_backup_format(const FrProgramKind *kind);
/* Its date and time, in the user's time zone. */
char *fr_backup_time_text(const FrBackup *backup);
/* Whether the file lies among the device's backups. */
gboolean fr_is_backup(const FrDevice *device, const char *path);

/* Saves `program`, which the unit holds, and returns the file's path. */
char *fr_backup_save(const FrUnit *unit, const FrProgram *program, GError **error);

/* FrBackup, newest first. */
GPtrArray *fr_backups_list(const FrDevice *device);

/* The path of this unit's newest backup of this kind, or NULL. */
char *fr_backup_latest(const FrUnit *unit, const FrProgramKind *kind);
