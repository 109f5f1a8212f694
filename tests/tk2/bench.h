/* What the TK-2's tests share. */
#pragma once

#include "devices/tk2/program.h"
#include "support/checks.h"
#include "support/rig.h"

/* A factory TK-2-24 that is running, with its echo off, and what a connection first asks of it. */
/* clang-format off */
#define RUNNING {"?03FD", "#0602291008900126"}
#define PROGRAMMING {"?03FD", "#060229100818019E"}
#define FACTORY {"?7F81", "U"}
#define GREETING RUNNING, RUNNING, FACTORY
/* clang-format on */

FrProgram *compiled(const char *text);
FrProgram *from_hex(const char *text);

Rig *rig_scripted(const Step *steps, gsize chunk);
/* A TK-2-24 that runs the source, not yet connected. */
Rig *rig_running(const char *text);
/* Talks to the core behind the driver's back. */
void rig_tell_core(Rig *rig, const char *bytes);

/* The samples since the last call as the rows of a trace, counted from the first of them. */
char *rig_take_rows(Rig *rig);
