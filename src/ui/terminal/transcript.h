/* The terminal's bounded history of frames, and its text. */
#pragma once

#include "service/device.h"

#include <gtk/gtk.h>

typedef struct FrTranscript FrTranscript;

typedef struct {
    gboolean hex;
    gboolean polling;
    const char *search; /* only lines that hold it */
} FrTranscriptStyle;

FrTranscript *fr_transcript_new(const FrDevice *device, GtkTextBuffer *buffer);
void fr_transcript_free(FrTranscript *transcript);

/* `frames` are FrTraffic. */
void fr_transcript_add(FrTranscript *transcript, const GPtrArray *frames);
void fr_transcript_set_style(FrTranscript *transcript, FrTranscriptStyle style);
void fr_transcript_clear(FrTranscript *transcript);

/* Every line that the style lets through, also those too old to be shown. */
char *fr_transcript_dup_text(const FrTranscript *transcript);
