#pragma once

#include "asou4/asou4.h"
#include "link/modbus.h"
#include "service/program.h"

/* The signal groups, in the order that device.c lists them. */
typedef enum {
    FR_ASOU4_OUT,
    FR_ASOU4_BRIGHTNESS,
    FR_ASOU4_RUNNING,
    FR_ASOU4_ERROR,
    FR_ASOU4_TASK,
    FR_ASOU4_SWITCH,
    FR_ASOU4_START_POINT,
    FR_ASOU4_TEMPO,
    FR_ASOU4_STATUS_LAMP,
    FR_ASOU4_TYPE,
    FR_ASOU4_LIMIT,
    FR_ASOU4_KNEE_LEVEL,
    FR_ASOU4_KNEE_BRIGHTNESS,
} FrAsou4Group;

enum {
    /* A task's signal is its segment times this, plus its command; 0 while it is not running. */
    FR_ASOU4_SEGMENT_WEIGHT = 1000
};

/* FrUnit.state */
typedef struct {
    FrModbus *modbus;
    FwIdentity identity;
    guint16 live[ASOU4_LIVE_REGISTERS]; /* as last read */
} FrAsou4State;

extern const FrDevice fr_asou4_device;
extern const FrSignalGroup fr_asou4_signals[];
extern const FrProgramKind fr_asou4_show_kind, fr_asou4_listing_kind;
extern const FrDriver fr_asou4_driver;
extern const FrProbe fr_asou4_probe;
extern const FrAction fr_asou4_actions[];
extern const FrBoard fr_asou4_board;

/* driver.c */
gint32 fr_asou4_signal_value(const guint16 live[ASOU4_LIVE_REGISTERS], FrSignal signal);
/* Reads the live registers into the state, and tells of a fault that is new. */
gboolean fr_asou4_refresh(FrUnit *unit, GError **error);
Asou4Fault fr_asou4_unit_fault(const FrUnit *unit);
/* Addresses the unit by the number that it last reported, which an upload or a reset may have changed. */
gboolean fr_asou4_follow_number(FrUnit *unit, GError **error);
char *fr_asou4_explain(const FrTraffic *traffic);

/* actions.c: a start point from 1, or 0 for the one that the switches choose. */
gboolean fr_asou4_start(FrUnit *unit, guint point, GError **error);

/* board.c */
gboolean fr_asou4_simulate(const FrProgram *program, FrSim *sim, GError **error);
/* The same from a start point, counted from 1. */
void fr_asou4_simulate_from(const FrProgram *program, FrSim *sim, guint point);
gboolean fr_asou4_check_run(const FrProgram *program, FrSim *sim, GError **error);

/* upload.c */
gpointer fr_asou4_download(FrUnit *unit, const FrUpload *upload, GError **error);
gboolean fr_asou4_review(FrUpload *upload, GError **error);
extern const FrUploadStep fr_asou4_upload_steps[];
