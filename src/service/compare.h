/* Compares two programs with no unit at hand: two backups, or a backup and a file. */
#pragma once

#include "service/upload.h"

/* FrChange: what uploading the second file would change in a new unit that has been given the first.
 * Comments, names and spelling do not count. */
GPtrArray *fr_compare_files(const FrDevice *device, const FrModel *model, const char *first,
                            const char *second, GError **error);
