#include "base/json-syntax.h"

#include <glib/gi18n.h>
#include <string.h>

#define DIGITS "0123456789"

enum {
    MOST_WHOLE_DIGITS = 18, /* json-glib lets a longer integer wrap round */
    ESCAPE_LENGTH = 6       /* \uXXXX */
};

typedef struct {
    const char *at;
    FrPlace place;
    GArray *places;
    FrDiagnostics *diagnostics;
} Scanner;

static gboolean scan_value(Scanner *scanner, const FrPlace *name, guint depth);

static gboolean refuse(const Scanner *scanner, const char *message)
{
    fr_diagnostics_error(scanner->diagnostics, scanner->place, "%s",
                         *scanner->at ? message : _("The file ends too early"));
    return FALSE;
}

static void advance(Scanner *scanner, gsize characters)
{
    for (; characters > 0; characters--) {
        scanner->place.line += *scanner->at == '\n';
        scanner->place.column = *scanner->at == '\n' ? 1 : scanner->place.column + 1;
        scanner->at = g_utf8_next_char(scanner->at);
    }
}

static void skip_space(Scanner *scanner)
{
    advance(scanner, strspn(scanner->at, " \t\n"));
}

static gboolean take(Scanner *scanner, const char *word)
{
    if (strncmp(scanner->at, word, strlen(word)) != 0)
        return FALSE;
    advance(scanner, strlen(word));
    return TRUE;
}

/* The code of a \uXXXX escape; 0 if there is none. */
static guint escaped_code(const char *at)
{
    guint code = 0;

    if (at[0] != '\\' || at[1] != 'u')
        return 0;
    for (int i = 2; i < ESCAPE_LENGTH; i++) {
        if (!g_ascii_isxdigit(at[i]))
            return 0;
        code = code * 16 + (guint)g_ascii_xdigit_value(at[i]);
    }
    return code;
}

/* 0 unless it stands for a character that a C string can hold. */
static gsize escape_length(const char *at)
{
    guint code = escaped_code(at);

    if (at[1] && strchr("\"\\/bfnrt", at[1]))
        return 2;
    if ((code & 0xFC00) == 0xD800)
        return (escaped_code(at + ESCAPE_LENGTH) & 0xFC00) == 0xDC00 ? 2 * ESCAPE_LENGTH : 0;
    return code != 0 && (code & 0xFC00) != 0xDC00 ? ESCAPE_LENGTH : 0;
}

static gboolean scan_string(Scanner *scanner)
{
    advance(scanner, 1);
    while (!take(scanner, "\"")) {
        if ((guchar)*scanner->at < ' ')
            return refuse(scanner, _("Expected the closing quotation mark of the text"));
        gsize length = *scanner->at == '\\' ? escape_length(scanner->at) : 1;
        if (length == 0)
            return refuse(scanner, _("This is not a valid escape; a backslash itself is written \\\\"));
        advance(scanner, length);
    }
    return TRUE;
}

static gboolean scan_digits(Scanner *scanner)
{
    gsize count = strspn(scanner->at, DIGITS);
    advance(scanner, count);
    return count > 0 || refuse(scanner, _("Expected a digit"));
}

static gboolean scan_number(Scanner *scanner)
{
    take(scanner, "-");
    if (scanner->at[0] == '0' && g_ascii_isdigit(scanner->at[1]))
        return refuse(scanner, _("A number cannot begin with 0"));
    if (strspn(scanner->at, DIGITS) > MOST_WHOLE_DIGITS)
        return refuse(scanner, _("The number is too large"));
    if (!scan_digits(scanner) || (take(scanner, ".") && !scan_digits(scanner)))
        return FALSE;
    if (!take(scanner, "e") && !take(scanner, "E"))
        return TRUE;
    if (!take(scanner, "+"))
        take(scanner, "-");
    return scan_digits(scanner);
}

/* Two spellings of one name are the same member. */
static char *decode_name(const char *start, const char *end)
{
    g_autofree char *quoted = g_strndup(start, (gsize)(end - start));
    g_autoptr(JsonNode) node = strchr(quoted, '\\') ? json_from_string(quoted, NULL) : NULL;
    return node ? json_node_dup_string(node) : g_strndup(start + 1, (gsize)(end - start) - 2);
}

static gboolean scan_member(Scanner *scanner, GHashTable *names, guint depth)
{
    skip_space(scanner);
    const char *start = scanner->at;
    FrPlace place = scanner->place;

    if (*start != '"')
        return refuse(scanner, _("Expected a name in quotation marks"));
    if (!scan_string(scanner))
        return FALSE;
    char *name = decode_name(start, scanner->at);
    if (!g_hash_table_add(names, name)) {
        fr_diagnostics_error(scanner->diagnostics, place, _("“%s” is given twice"), name);
        return FALSE;
    }
    skip_space(scanner);
    if (!take(scanner, ":"))
        return refuse(scanner, _("Expected “:” after the name"));
    return scan_value(scanner, &place, depth);
}

static gboolean scan_container(Scanner *scanner, guint depth)
{
    gboolean is_object = *scanner->at == '{';
    const char *closer = is_object ? "}" : "]";
    g_autoptr(GHashTable) names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

    if (depth > FR_JSON_MAX_DEPTH) {
        fr_diagnostics_error(scanner->diagnostics, scanner->place,
                             _("The nesting is too deep: the limit is %d"), FR_JSON_MAX_DEPTH);
        return FALSE;
    }
    advance(scanner, 1);
    skip_space(scanner);
    if (take(scanner, closer))
        return TRUE;
    do {
        if (!(is_object ? scan_member(scanner, names, depth) : scan_value(scanner, NULL, depth)))
            return FALSE;
        skip_space(scanner);
    } while (take(scanner, ","));
    return take(scanner, closer) ||
           refuse(scanner, is_object ? _("Expected “,” or “}”") : _("Expected “,” or “]”"));
}

static gboolean scan_value(Scanner *scanner, const FrPlace *name, guint depth)
{
    skip_space(scanner);
    FrJsonPlaces places = {name ? *name : scanner->place, scanner->place};

    if (scanner->places->len == FR_JSON_MAX_VALUES) {
        fr_diagnostics_error(scanner->diagnostics, scanner->place,
                             _("There are too many values: the limit is %d"), FR_JSON_MAX_VALUES);
        return FALSE;
    }
    g_array_append_val(scanner->places, places);
    if (*scanner->at == '{' || *scanner->at == '[')
        return scan_container(scanner, depth + 1);
    if (*scanner->at == '"')
        return scan_string(scanner);
    if (*scanner->at == '-' || g_ascii_isdigit(*scanner->at))
        return scan_number(scanner);
    return take(scanner, "true") || take(scanner, "false") || take(scanner, "null") ||
           refuse(scanner, _("Expected a value"));
}

static gboolean scan_file(Scanner *scanner)
{
    skip_space(scanner);
    if (*scanner->at != '{') {
        fr_diagnostics_error(scanner->diagnostics, scanner->place, "%s",
                             *scanner->at ? _("Expected JSON that begins with “{”") : _("The file is empty"));
        return FALSE;
    }
    if (!scan_value(scanner, NULL, 0))
        return FALSE;
    skip_space(scanner);
    return !*scanner->at || refuse(scanner, _("There is more text after the closing “}”"));
}

GArray *fr_json_check_syntax(const FrSource *source, FrDiagnostics *diagnostics)
{
    g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof(FrJsonPlaces));
    Scanner scanner = {source->text, {source->path, 1, 1}, places, diagnostics};

    /* Other programs write JSON on one line, so the limit on a line's length does not apply. */
    if (!source->text) {
        fr_source_check_text(source, diagnostics);
        return NULL;
    }
    return scan_file(&scanner) ? g_steal_pointer(&places) : NULL;
}
