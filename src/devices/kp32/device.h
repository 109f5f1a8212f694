#pragma once

#include "kp32/kp32.h"
#include "service/program.h"

/* The signal groups, in the order that device.c lists them. */
typedef enum {
    FR_KP32_OUT,
    FR_KP32_LINE,
    FR_KP32_COUNTER,
    FR_KP32_RUNNING,
    FR_KP32_PAUSED,
    FR_KP32_EVENT,
    FR_KP32_START_BUTTON,
    FR_KP32_PAUSE_BUTTON,
    FR_KP32_ON_LAMP,
    FR_KP32_AUTO_LAMP,
} FrKp32Group;

extern const FrDevice fr_kp32_device;
extern const FrProgramKind fr_kp32_program_kind;
extern const FrDriver fr_kp32_driver;
extern const FrProbe fr_kp32_probe;
extern const FrAction fr_kp32_actions[];
extern const FrBoard fr_kp32_board;

/* board.c: puts a program into a new simulator and starts it at a line. */
void fr_kp32_simulate(const FrProgram *program, FrSim *sim, guint line);

/* upload.c */
gpointer fr_kp32_download(FrUnit *unit, const FrUpload *upload, GError **error);
gboolean fr_kp32_review(FrUpload *upload, GError **error);
extern const FrUploadStep fr_kp32_upload_steps[];

/* actions.c: each returns once the unit's status confirms it. */
gboolean fr_kp32_start(FrUnit *unit, guint line, GError **error);
gboolean fr_kp32_stop(FrUnit *unit, GError **error);
