/* The KP32/8's text on the wire, to and from values. */
#pragma once

#include "kp32/kp32.h"
#include "link/link.h"

/* As the manual writes it: `S 00 00 00 00 01 0010`. */
char *fr_kp32_line_format(Kp32Line line);
/* Takes any spacing and letter case. On failure `*fault`, if not NULL, points at the place in `text`. */
gboolean fr_kp32_line_parse(const char *text, Kp32Line *line, const char **fault, GError **error);
/* In words: "1–3, 8 on", and "1–3, 8 on for 2.5 s". */
char *fr_kp32_outputs_describe(guint64 outputs);
char *fr_kp32_line_describe(Kp32Line line);
gboolean fr_kp32_line_equal(Kp32Line a, Kp32Line b);
gboolean fr_kp32_line_is_end(Kp32Line line);

/* A variable's contents: a line for 0 to 200, otherwise a number. */
typedef struct {
    Kp32Line line;
    guint number;
} FrKp32Value;

typedef struct {
    gboolean writes;
    int address; /* -1 for `I`, -2 for `D` */
    FrKp32Value value;
} FrKp32Request;

enum {
    FR_KP32_NEXT_ADDRESS = -1,
    FR_KP32_PREVIOUS_ADDRESS = -2
};

/* With an absolute address, no spaces, and the carriage return. */
char *fr_kp32_request_format(const FrKp32Request *request);
gboolean fr_kp32_request_parse(const char *text, FrKp32Request *request);
char *fr_kp32_request_describe(const FrKp32Request *request);

/* Cuts the next line of text, or run of junk, from the wire. `*text` is set for FR_FRAME_REPLY. */
FrFrameKind fr_kp32_next_line(const guint8 *bytes, gsize length, gsize *used, char **text);

/* The code of an error reply, or KP32_OK for any other text. */
guint fr_kp32_reply_error(const char *text);
/* Whether `text` is what `request` gets when it succeeds. A read's result goes to `value`. */
gboolean fr_kp32_reply_parse(const char *text, const FrKp32Request *request, FrKp32Value *value);

const char *fr_kp32_error_text(guint code);
const char *fr_kp32_event_text(guint code);
const char *fr_kp32_status_text(guint status);

char *fr_kp32_explain(const FrTraffic *traffic);
