#include "ui/terminal/transcript.h"

#include "base/text.h"
#include "ui/kit/paint.h"

#include <glib/gi18n.h>

enum {
    MOST_KEPT = 10000,
    MOST_SHOWN = 2000,
    TEXT_COLUMN = 26,
    HEX_COLUMN = 38
};

struct FrTranscript {
    const FrDevice *device;
    GtkTextBuffer *buffer;
    GQueue frames;
    guint polling_count;
    gboolean hex, polling;
    char *search; /* case-folded */
};

typedef struct {
    char *time, *bytes, *words;
    const char *tag;
} Line;

static void clear_line(gpointer data)
{
    Line *line = data;
    g_free(line->time);
    g_free(line->bytes);
    g_free(line->words);
}

static char *explain(const FrTranscript *transcript, const FrTraffic *traffic)
{
    if (traffic->kind == FR_TRAFFIC_ECHO)
        return g_strdup(_("echo"));
    if (traffic->kind == FR_TRAFFIC_JUNK)
        return g_strdup(_("not expected; ignored"));

    g_autofree char *words = transcript->device->explain(traffic);
    return fr_text_printable(words, G_MAXSIZE);
}

static Line describe(const FrTranscript *transcript, const FrTraffic *traffic)
{
    static const char *const tags[] = {[FR_TRAFFIC_SENT] = "sent",
                                       [FR_TRAFFIC_REPLY] = "received",
                                       [FR_TRAFFIC_REPORT] = "received",
                                       [FR_TRAFFIC_ECHO] = "dim",
                                       [FR_TRAFFIC_JUNK] = "junk"};
    gsize length;
    const guint8 *data = g_bytes_get_data(traffic->bytes, &length);
    g_autofree char *bytes = (transcript->hex ? fr_bytes_to_hex : fr_bytes_to_text)(data, length);
    g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(traffic->wall_time_us / G_USEC_PER_SEC);

    return (Line){
        g_strdup_printf("%02d:%02d:%02d.%03d  ", g_date_time_get_hour(time), g_date_time_get_minute(time),
                        g_date_time_get_second(time), (int)(traffic->wall_time_us / 1000 % 1000)),
        g_strdup_printf("%s %-*s  ", traffic->kind == FR_TRAFFIC_SENT ? "→" : "←",
                        transcript->hex ? HEX_COLUMN : TEXT_COLUMN, bytes),
        explain(transcript, traffic),
        tags[traffic->kind],
    };
}

static gboolean matches(const FrTranscript *transcript, const Line *line)
{
    if (!*transcript->search)
        return TRUE;

    g_autofree char *whole = g_strconcat(line->time, line->bytes, line->words, NULL);
    g_autofree char *folded = g_utf8_casefold(whole, -1);
    return strstr(folded, transcript->search) != NULL;
}

/* The lines of the last `frames` frames, newest first, `most` at most. */
static GArray *newest_lines(const FrTranscript *transcript, guint frames, guint most)
{
    GArray *lines = g_array_new(FALSE, FALSE, sizeof(Line));

    g_array_set_clear_func(lines, clear_line);
    for (const GList *link = transcript->frames.tail; link && frames > 0 && lines->len < most;
         link = link->prev, frames--) {
        const FrTraffic *traffic = link->data;
        if (traffic->polling && !transcript->polling)
            continue;

        Line line = describe(transcript, traffic);
        if (matches(transcript, &line))
            g_array_append_val(lines, line);
        else
            clear_line(&line);
    }
    return lines;
}

static void show_newest(FrTranscript *transcript, guint frames)
{
    g_autoptr(GArray) lines = newest_lines(transcript, frames, MOST_SHOWN);
    GtkTextBuffer *buffer = transcript->buffer;
    GtkTextIter start, end;

    gtk_text_buffer_get_end_iter(buffer, &end);
    for (guint i = lines->len; i-- > 0;) {
        const Line *line = &g_array_index(lines, Line, i);
        if (!gtk_text_iter_is_start(&end))
            gtk_text_buffer_insert(buffer, &end, "\n", 1);
        gtk_text_buffer_insert_with_tags_by_name(buffer, &end, line->time, -1, "dim", NULL);
        gtk_text_buffer_insert_with_tags_by_name(buffer, &end, line->bytes, -1, line->tag, NULL);
        gtk_text_buffer_insert(buffer, &end, line->words, -1);
    }
    if (gtk_text_buffer_get_line_count(buffer) > MOST_SHOWN) {
        gtk_text_buffer_get_start_iter(buffer, &start);
        gtk_text_buffer_get_iter_at_line(buffer, &end, gtk_text_buffer_get_line_count(buffer) - MOST_SHOWN);
        gtk_text_buffer_delete(buffer, &start, &end);
    }
}

/* Polling and the rest each have their share, so a night of polling leaves the morning's upload in place. */
static void forget_oldest(FrTranscript *transcript)
{
    guint counts[] = {transcript->frames.length - transcript->polling_count, transcript->polling_count};

    for (GList *link = transcript->frames.head, *next; counts[0] > MOST_KEPT || counts[1] > MOST_KEPT;
         link = next) {
        guint *count = &counts[((const FrTraffic *)link->data)->polling ? 1 : 0];
        next = link->next;
        if (*count > MOST_KEPT) {
            (*count)--;
            fr_traffic_unref(link->data);
            g_queue_delete_link(&transcript->frames, link);
        }
    }
    transcript->polling_count = counts[1];
}

void fr_transcript_add(FrTranscript *transcript, const GPtrArray *frames)
{
    for (guint i = 0; i < frames->len; i++) {
        FrTraffic *traffic = frames->pdata[i];
        g_queue_push_tail(&transcript->frames, fr_traffic_ref(traffic));
        transcript->polling_count += traffic->polling ? 1 : 0;
    }
    show_newest(transcript, frames->len);
    forget_oldest(transcript);
}

void fr_transcript_set_style(FrTranscript *transcript, FrTranscriptStyle style)
{
    transcript->hex = style.hex;
    transcript->polling = style.polling;
    g_free(transcript->search);
    transcript->search = g_utf8_casefold(style.search, -1);
    gtk_text_buffer_set_text(transcript->buffer, "", 0);
    show_newest(transcript, G_MAXUINT);
}

void fr_transcript_clear(FrTranscript *transcript)
{
    g_queue_clear_full(&transcript->frames, (GDestroyNotify)fr_traffic_unref);
    transcript->polling_count = 0;
    gtk_text_buffer_set_text(transcript->buffer, "", 0);
}

char *fr_transcript_dup_text(const FrTranscript *transcript)
{
    g_autoptr(GArray) lines = newest_lines(transcript, G_MAXUINT, G_MAXUINT);
    GString *text = g_string_new(NULL);

    for (guint i = lines->len; i-- > 0;) {
        const Line *line = &g_array_index(lines, Line, i);
        g_string_append_printf(text, "%s%s%s\n", line->time, line->bytes, line->words);
    }
    return g_string_free(text, FALSE);
}

/* A hyphen where a long frame wraps would pass for one of its bytes. */
static void add_tag(GtkTextBuffer *buffer, const char *name, GdkRGBA colour, PangoWeight weight)
{
    gtk_text_buffer_create_tag(buffer, name, "foreground-rgba", &colour, "weight", weight, "insert-hyphens",
                               FALSE, NULL);
}

FrTranscript *fr_transcript_new(const FrDevice *device, GtkTextBuffer *buffer)
{
    FrTranscript *transcript = g_new0(FrTranscript, 1);

    transcript->device = device;
    transcript->buffer = g_object_ref(buffer);
    transcript->search = g_strdup("");
    gtk_text_buffer_set_enable_undo(buffer, FALSE);
    /* Middle tones, which read on a light and on a dark ground. */
    add_tag(buffer, "dim", FR_RGB(0x8B8A8F), PANGO_WEIGHT_NORMAL);
    add_tag(buffer, "sent", FR_RGB(0x3584E4), PANGO_WEIGHT_BOLD);
    add_tag(buffer, "received", FR_RGB(0x249A64), PANGO_WEIGHT_BOLD);
    add_tag(buffer, "junk", FR_RGB(0xED333B), PANGO_WEIGHT_NORMAL);
    return transcript;
}

void fr_transcript_free(FrTranscript *transcript)
{
    g_queue_clear_full(&transcript->frames, (GDestroyNotify)fr_traffic_unref);
    g_object_unref(transcript->buffer);
    g_free(transcript->search);
    g_free(transcript);
}
