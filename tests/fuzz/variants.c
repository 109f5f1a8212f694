#include "fuzz/variants.h"

#include "base/source.h"
#include "devices/tk2/record.h"

#include <string.h>

#define ANY (FAMILY_SOURCE | FAMILY_JSON | FAMILY_TABLE | FAMILY_HEX)
#define SPACED (FAMILY_SOURCE | FAMILY_JSON)
#define MARK "\xEF\xBB\xBF"
#define RUSSIAN "Насос первой очереди"
#define POLISH "Żółta pompa główna"
/* A quoted text is passed over whole. */
#define UNQUOTED(pattern) "\"[^\"]*\"(*SKIP)(*FAIL)|" pattern
#define WHOLE_NUMBER "(?<=^|,)\\d+(?=,|$)"
#define HEX_END "^:00000001FF\n"

static char *replace(const char *text, const char *pattern, const char *replacement)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_MULTILINE, G_REGEX_MATCH_DEFAULT, NULL);
    return g_regex_replace(regex, text, -1, 0, replacement, G_REGEX_MATCH_DEFAULT, NULL);
}

static char *with_semicolons(const char *text)
{
    return replace(text, UNQUOTED(","), ";");
}

static char *with_decimal_commas(const char *text)
{
    g_autofree char *parted = with_semicolons(text);
    return replace(parted, "(?<=\\d)\\.(?=\\d)", ",");
}

static char *on_one_long_line(const char *text)
{
    g_autofree char *padding = g_strnfill(FR_SOURCE_MAX_LINE, ' ');
    return g_strdelimit(g_strconcat(text, padding, NULL), "\n", ' ');
}

static void append_record(GString *text, const FrTk2Record *record)
{
    g_autofree char *line = fr_tk2_record_format(record);
    g_string_append_printf(text, "%s\n", line);
}

/* The data of a HEX file with no gaps, in records of another length. */
static char *in_records_of(const char *text, guint length)
{
    GString *result = g_string_new(NULL);
    FrTk2Record record, joined = {0};

    for (const char *at = text; (at = strchr(at, ':')) && fr_tk2_record_parse(&at, &record, NULL);) {
        for (guint i = 0; record.type == 0 && i < record.length; i++) {
            if (joined.length == length) {
                append_record(result, &joined);
                joined = (FrTk2Record){.address = (guint16)(record.address + i)};
            }
            joined.data[joined.length++] = record.data[i];
        }
    }
    append_record(result, &joined);
    return g_string_free(g_string_append(result, ":00000001FF\n"), FALSE);
}

static char *in_short_records(const char *text)
{
    return in_records_of(text, 16);
}

static char *in_long_records(const char *text)
{
    return in_records_of(text, G_MAXUINT8);
}

const Variant variants[] = {
    {"byte-order-mark", ANY, "\\A", MARK, .words = RUSSIAN},
    {"utf-16-le", ANY, "\\A", MARK, .charset = "UTF-16LE", .words = RUSSIAN},
    {"utf-16-be", ANY, "\\A", MARK, .charset = "UTF-16BE", .words = POLISH},
    {"utf-16-unmarked", ANY, .charset = "UTF-16LE", .words = RUSSIAN},
    {"windows-1251", ANY, "\n", "\r\n", .charset = "WINDOWS-1251", .words = RUSSIAN},
    {"windows-1250", ANY, "\n", "\r\n", .charset = "WINDOWS-1250", .words = POLISH},
    {"utf-32", ANY, "\\A", MARK, "not text in UTF-8", .charset = "UTF-32LE"},
    {"crlf", ANY, "\n", "\r\n"},
    {"cr", ANY, "\n", "\r"},
    {"no-last-line-end", ANY, "\n\\z", ""},
    {"ctrl-z", ANY, "\n\\z", "\r\n\x1A"},
    {"empty-lines", ANY, "\n", "\n\n"},
    {"trailing-spaces", ANY, "\n", " \t\n"},
    {"trailing-no-break-spaces", ANY, "\n", "\xC2\xA0\n"},
    {"tabs", SPACED, UNQUOTED(" +"), "\t"},
    {"no-break-spaces", SPACED, " ", "\xC2\xA0"},
    {"other-case", ANY & ~FAMILY_JSON, UNQUOTED("([a-z]+)|([A-Z]+)"), "\\U\\1\\E\\L\\2\\E"},

    {"member-in-capitals", FAMILY_JSON, "\"version\"", "\"VERSION\"", "version"},
    {"one-long-line", FAMILY_JSON, .rewrite = on_one_long_line},

    {"semicolons", FAMILY_TABLE, .rewrite = with_semicolons},
    {"tab-separated", FAMILY_TABLE, UNQUOTED(","), "\t"},
    {"decimal-commas", FAMILY_TABLE, .rewrite = with_decimal_commas},
    {"quoted-decimal-commas", FAMILY_TABLE, UNQUOTED("(?<=^|,)(\\d+)\\.(\\d+)(?=,)"), "\"\\1,\\2\""},
    {"fixed-decimals", FAMILY_TABLE, UNQUOTED(WHOLE_NUMBER), "\\0.00"},
    {"scientific", FAMILY_TABLE, UNQUOTED(WHOLE_NUMBER), "\\g<0>0.0E-01"},
    {"quoted-cells", FAMILY_TABLE, UNQUOTED("[^,\n]+"), "\"\\0\""},
    {"padded-cells", FAMILY_TABLE, UNQUOTED(","), " , "},
    {"sep-line", FAMILY_TABLE, "\\A", "sep=;\n", .rewrite = with_semicolons},
    {"title", FAMILY_TABLE, "\\A", "Cabinet 3,,\n,,\n"},
    {"empty-rows", FAMILY_TABLE, UNQUOTED("\n"), "\n,,\n"},
    {"empty-first-column", FAMILY_TABLE, UNQUOTED("^(?=.)"), ","},
    {"empty-last-columns", FAMILY_TABLE, UNQUOTED("\n"), ",,\n"},
    {"unclosed-quote", FAMILY_TABLE, "\n\\z", "\n\"1,2\n", "never closed"},

    {"records-of-16", FAMILY_HEX, .rewrite = in_short_records},
    {"records-of-255", FAMILY_HEX, .rewrite = in_long_records},
    {"out-of-order", FAMILY_HEX, "\\A(.*\n)(.*\n)", "\\2\\1", .rewrite = in_short_records},
    {"repeated-record", FAMILY_HEX, "\\A.*\n", "\\0\\0", .rewrite = in_short_records},
    {"empty-record", FAMILY_HEX, "\\A", ":00001000F0\n", .rewrite = in_short_records},
    {"types-02-and-03", FAMILY_HEX, "\\A", ":020000020000FC\n:0400000300000000F9\n",
     .rewrite = in_short_records},
    {"types-04-and-05", FAMILY_HEX, "\\A", ":020000040000FA\n:0400000500000000F7\n",
     .rewrite = in_short_records},
    {"comment-lines", FAMILY_HEX, "^:", "; next\n// record\n:"},
    {"zeros-as-the-end", FAMILY_HEX, HEX_END, ":0000000000\n", .rewrite = in_short_records},
    {"no-end", FAMILY_HEX, HEX_END, "", "end record", in_short_records},
    {"overlap", FAMILY_HEX, HEX_END, ":01000000EE11\n\\0", "overlaps line 1", in_short_records},
    {"bad-checksum", FAMILY_HEX, "\\A", ":01000000EE12\n", "checksum", in_short_records},
    {0},
};

Family family_of(const char *extension, const char *text)
{
    if (g_str_equal(extension, "csv"))
        return FAMILY_TABLE;
    return *text == '{' ? FAMILY_JSON : *text == ':' ? FAMILY_HEX : FAMILY_SOURCE;
}

static char *with_words(const char *text, Family family, const char *words)
{
    g_autofree char *name = g_strconcat("\"name\": \"", words, "\"", NULL);

    if (family == FAMILY_JSON)
        return replace(text, "\"name\": \"[^\"]*\"", name);
    return g_strconcat(family == FAMILY_TABLE ? "" : "; ", words, "\n", text, NULL);
}

char *variant_text(const Variant *variant, Family family, const char *clean)
{
    g_autofree char *worded = variant->words ? with_words(clean, family, variant->words) : g_strdup(clean);
    g_autofree char *rewritten = variant->rewrite ? variant->rewrite(worded) : g_strdup(worded);

    return variant->pattern ? replace(rewritten, variant->pattern, variant->replacement)
                            : g_steal_pointer(&rewritten);
}
