/* The TK-2's commands, packets and checksums as bytes, and in words. */
#pragma once

#include "devices/tk2/device.h"
#include "devices/tk2/record.h"

enum {
    FR_TK2_COMMAND_LENGTH = 5,
    FR_TK2_LONGEST_PACKET = 1 + G_MAXUINT8 + 1
};

char *fr_tk2_command_format(guint8 command);
/* The command's code, or -1 for any other text. */
int fr_tk2_command_parse(const char *text);
/* What a user typed as it goes on the wire: in capitals, without spaces, and with a checksum if it had none.
 */
char *fr_tk2_request_complete(const char *typed, GError **error);

/* The manual does not say how a unit sums its packets and frames. There are four readings: with or without
 * the first byte, negated or plain. All zero is a unit whose reading is not known yet. */
typedef struct {
    guint8 learnt, latest; /* a bit for each reading */
} FrTk2Checksum;

/* The readings, of those still open, under which the last of these bytes is right. */
guint8 fr_tk2_checksum_fits(const FrTk2Checksum *checksum, const guint8 *bytes, gsize length);
/* Learns from bytes that fit. It takes two in a row to rule a reading out, since one may be damaged. */
void fr_tk2_checksum_learn(FrTk2Checksum *checksum, const guint8 *bytes, gsize length);

/* Decodes the `#` packet at `text` into its length, its data and its checksum. Returns how many characters it
 * takes, 0 if more are needed, or -1 if it is no packet. */
gssize fr_tk2_packet_decode(const guint8 *text, gsize length, guint8 packet[FR_TK2_LONGEST_PACKET]);

Tk2Mode fr_tk2_mode(guint8 status);
/* `signals` is the data of a monitor frame. */
gint32 fr_tk2_signal_value(FrSignal signal, guint8 status, const guint8 *signals);
/* From the timing figures: the longest cycle, and the program's own part of it. */
gint64 fr_tk2_total_time_us(const guint8 timing[4]);
gint64 fr_tk2_program_time_us(const guint8 timing[4]);

/* explain.c */
extern const FrCommandHint fr_tk2_hints[];
char *fr_tk2_version_text(guint8 version);
const char *fr_tk2_mode_text(Tk2Mode mode);
const char *fr_tk2_letter_text(char letter);
char *fr_tk2_info_text(const guint8 *bytes, gsize length);
/* The codes, separated by commas; empty when there are none. */
char *fr_tk2_history_text(const guint8 history[TK2_HISTORY]);
/* NULL for a text that is no request. */
char *fr_tk2_request_describe(const char *request);
const char *fr_tk2_warn_of_command(const char *typed);
char *fr_tk2_explain(const FrTraffic *traffic);
