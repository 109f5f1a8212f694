#pragma once

#include "service/program.h"
#include "tk2/tk2.h"

/* The signal groups are the core's five areas, and then these, which come from the status word. */
enum {
    FR_TK2_MODE = TK2_AREAS,
    FR_TK2_ERRORS,
    FR_TK2_WRK_LAMP,
    FR_TK2_PRG_LAMP
};

extern const FrDevice fr_tk2_device;
extern const FrProgramKind fr_tk2_program_kind;
extern const FrDriver fr_tk2_driver;
extern const FrProbe fr_tk2_probe;
extern const FrAction fr_tk2_actions[];
extern const FrBoard fr_tk2_board;

const Tk2Model *fr_tk2_limits(const FrModel *model);
/* For a signal of the five areas. */
guint8 fr_tk2_address(FrSignal signal);

/* board.c */
gboolean fr_tk2_simulate(const FrProgram *program, FrSim *sim, GError **error);

/* upload.c */
extern const FrField fr_tk2_upload_fields[];
extern const FrUploadStep fr_tk2_upload_steps[];
gboolean fr_tk2_review(FrUpload *upload, GError **error);
