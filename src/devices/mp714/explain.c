/* Commands and replies in words, for the terminal. */
#include "devices/mp714/device.h"

#include "devices/mp714/protocol.h"
#include "devices/mp714/settings.h"

#include <glib/gi18n.h>
#include <string.h>

/* A `*` stands for any text, which takes the place of %s. The first that fits is used. */
typedef struct {
    const char *pattern;
    const char *words;
} Phrase;

static const Phrase phrases[] = {
    {"$KE", N_("test the connection")},
    {"$KE,FW", N_("read the firmware version")},
    {"$KE,SER", N_("read the serial number")},
    {"$KE,RST", N_("reset to the factory settings")},
    {"$KE,REL,*,0", N_("switch relay %s off")},
    {"$KE,REL,*,1", N_("switch relay %s on")},
    {"$KE,RDR,ALL", N_("read the relays")},
    {"$KE,RDR,*", N_("read relay %s")},
    {"$KE,WR,*,0", N_("set line %s low")},
    {"$KE,WR,*,1", N_("set line %s high")},
    {"$KE,WRA,*", N_("set the outputs, from line 1, to %s")},
    {"$KE,RD,ALL", N_("read the inputs")},
    {"$KE,RD,*", N_("read input %s")},
    {"$KE,RID,ALL", N_("read the lines")},
    {"$KE,RID,IN", N_("read the inputs")},
    {"$KE,RID,OUT", N_("read the outputs")},
    {"$KE,RID,*", N_("read line %s")},
    {"$KE,AFR,0", N_("stop the automatic reports")},
    {"$KE,AFR,*", N_("report automatically at %s Hz")},
    {"$KE,ADC,*,0", N_("stop reporting channel %s")},
    {"$KE,ADC,*,1", N_("report channel %s automatically")},
    {"$KE,ADC,*", N_("read channel %s")},
    {"$KE,IO,SET,*,0,S", N_("make line %s an output, and save that")},
    {"$KE,IO,SET,*,1,S", N_("make line %s an input, and save that")},
    {"$KE,IO,SET,*,0", N_("make line %s an output")},
    {"$KE,IO,SET,*,1", N_("make line %s an input")},
    {"$KE,IO,GET,CUR", N_("read the directions")},
    {"$KE,IO,GET,MEM", N_("read the saved directions")},
    {"$KE,IO,GET,CUR,*", N_("read the direction of line %s")},
    {"$KE,IO,GET,MEM,*", N_("read the saved direction of line %s")},
    {"$KE,UD,GET", N_("read the user data")},
    {"$KE,UD,SET,*", N_("save the user data “%s”")},
    {"$KE,USB,GET", N_("read the USB descriptor")},
    {"$KE,USB,SET,*", N_("save the USB descriptor “%s”")},

    {"#OK", N_("working")},
    {"#ERR", N_("not understood")},
    {"#WRA,OK,*", N_("outputs set: %s")},
    {"#*,OK", N_("done")},
    {"#UD,NOTSET", N_("none")},
    {"#UD,*", N_("“%s”")},
    {"#USB,*", N_("“%s”")},
    {"#FW,*", N_("version %s")},
    {"#SER,*", N_("“%s”")},
    {"#WR,*INE", N_("refused: the line is an input")},
    {"#RD,*INE", N_("refused: the line is an output")},
    {"#IO,0", N_("output")},
    {"#IO,1", N_("input")},
    {"#RDR,*,0", N_("off")},
    {"#RDR,*,1", N_("on")},
    {"#R*,0", N_("low")},
    {"#R*,1", N_("high")},
};

static char *apply(const Phrase *phrase, const char *line)
{
    const char *star = strchr(phrase->pattern, '*');

    if (!g_pattern_match_simple(phrase->pattern, line))
        return NULL;

    GString *words = g_string_new(_(phrase->words));
    if (star) {
        g_autofree char *value =
            g_strndup(line + (star - phrase->pattern), strlen(line) + 1 - strlen(phrase->pattern));
        g_string_replace(words, "%s", value, 1);
    }
    return g_string_free(words, FALSE);
}

/* Replies with a digit for each line or relay, as the numbers of those at 1. */
static char *describe_mask(const char *line)
{
    const char *digits = strrchr(line, ',');
    gboolean is_relays = g_str_has_prefix(line, "#RDR,ALL,");
    g_autoptr(GString) numbers = g_string_new(NULL);

    if (is_relays)
        digits = line + strlen("#RDR,ALL");
    if (!digits || strlen(digits + 1) != (is_relays ? 2 * MP714_RELAYS - 1 : MP714_LINES) ||
        !(g_str_has_prefix(line, "#R") || g_str_has_prefix(line, "#IO,")))
        return NULL;

    guint32 mask = fr_mp714_parse_bits(digits);
    for (guint number = 1; number <= MP714_LINES; number++)
        if (fr_mp714_bit(mask, number))
            g_string_append_printf(numbers, "%s%u", numbers->len ? ", " : "", number);
    const char *list = mask ? numbers->str : _("none");
    if (is_relays)
        return g_strdup_printf(_("on: %s"), list);
    return line[1] == 'I' ? g_strdup_printf(_("inputs: %s"), list) : g_strdup_printf(_("high: %s"), list);
}

static char *describe(GBytes *frame)
{
    g_autofree char *bytes = g_strndup(g_bytes_get_data(frame, NULL), g_bytes_get_size(frame));
    guint channel;
    gint32 value;

    if (!bytes)
        return NULL;
    bytes[strcspn(bytes, "\r\n")] = '\0';
    if (fr_mp714_parse_report(bytes, &channel, &value))
        return g_strdup_printf(_("channel %u at %.3f V"), channel, value * FR_MP714_VOLTS_PER_STEP);

    g_autofree char *line = fr_mp714_text_display(bytes);
    char *words = describe_mask(line);
    for (gsize i = 0; !words && i < G_N_ELEMENTS(phrases); i++)
        words = apply(&phrases[i], line);
    return words;
}

char *fr_mp714_explain(const FrTraffic *traffic)
{
    g_autofree char *words = describe(traffic->bytes);
    g_autofree char *question =
        traffic->kind == FR_TRAFFIC_REPLY && traffic->request ? describe(traffic->request) : NULL;

    return question && words ? g_strdup_printf("%s → %s", question, words) : g_steal_pointer(&words);
}
