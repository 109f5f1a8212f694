/* The shared reader and writer of versioned JSON files. */
#include "base/json.h"

#include <string.h>

#define HEAD "{\"format\": \"sample\", \"version\": 1,\n"

static const FrJsonFormat sample = {"sample", 2};

/* Reads every kind of member, and gives the problems one a line. */
static char *problems_of(const char *text)
{
    static const char *const modes[] = {"in", "out", NULL};
    g_autoptr(FrSource) source = fr_source_new_from_text("f", text);
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    g_autoptr(FrJson) json = fr_json_open(source, &sample, diagnostics);
    GString *problems = g_string_new(NULL);

    if (json) {
        JsonNode *root = fr_json_root(json);
        JsonArray *list = fr_json_array(json, fr_json_optional(json, root, "list"), 2);
        int whole = 0;
        double real = 0;
        for (guint i = 0; list && i < json_array_get_length(list); i++) {
            JsonNode *item = json_array_get_element(list, i);
            fr_json_boolean(json, fr_json_required(json, item, "on"), &whole);
            fr_json_choice(json, fr_json_optional(json, item, "mode"), modes, &whole);
        }
        fr_json_integer(json, fr_json_optional(json, root, "whole"), -1, 9, &whole);
        fr_json_number(json, fr_json_optional(json, root, "real"), 0, 0.5, &real);
        fr_json_string(json, fr_json_optional(json, root, "text"), 3);
        fr_json_report_unknown(json);
    }
    for (guint i = 0; i < fr_diagnostics_count(diagnostics); i++) {
        g_autofree char *line = fr_diagnostic_format(fr_diagnostics_get(diagnostics, i));
        g_string_append_printf(problems, "%s%s", i ? "\n" : "", line);
    }
    return g_string_free(problems, FALSE);
}

static void test_problems(void)
{
    static const char *const cases[][2] = {
        {HEAD "\"whole\": -1, \"real\": 5E-1, \"text\": \"я\\ud83d\\ude00\\n\"}", ""},
        {HEAD "\"whole\": 2.0, \"list\": [{\"on\": true, \"mode\": \"OUT\"}]}", ""},
        {" ", "f:1:2: error: The file is empty"},
        {"[]", "f:1:1: error: Expected JSON that begins with “{”"},
        {HEAD "\"text\": \"a", "f:2:11: error: The file ends too early"},
        {HEAD "\"text\": \"яя\" \"a\"}", "f:2:14: error: Expected “,” or “}”"},
        {HEAD "}", "f:2:1: error: Expected a name in quotation marks"},
        {HEAD "\"list\": [1,]}", "f:2:12: error: Expected a value"},
        {HEAD "\"whole\": 1} x", "f:2:13: error: There is more text after the closing “}”"},
        {HEAD "\"whole\": 010}", "f:2:10: error: A number cannot begin with 0"},
        {HEAD "\"whole\": 18446744073709551617}", "f:2:10: error: The number is too large"},
        {HEAD "\"a\": 1, \"\\u0061\": 2}", "f:2:9: error: “a” is given twice"},
        {HEAD "\"text\": \"\\u0000\"}",
         "f:2:10: error: This is not a valid escape; a backslash itself is written \\\\"},
        {"{}", "f:1:1: error: “format” is missing"},
        {"{\"format\": \"x\"}", "f:1:12: error: Expected the format “sample”, but this file is “x”"},
        {"{\"format\": \"sample\", \"version\": 3, \"new\": 1}",
         "f:1:33: error: A newer Ferrule saved this file as version 3; this one reads up to version 2"},
        {HEAD "\"whole\": 1.5}", "f:2:10: error: “whole” must be a whole number from -1 to 9"},
        {HEAD "\"real\": 1e999}", "f:2:9: error: “real” must be a number from 0 to 0.5"},
        {HEAD "\"text\": null}", "f:2:9: error: “text” must be text in quotation marks"},
        {HEAD "\"text\": \"four\"}", "f:2:9: error: “text” is too long: the limit in characters is 3"},
        {HEAD "\"list\": [1, 2, 3]}", "f:2:9: error: “list” has too many entries: the limit is 2"},
        {HEAD "\"list\": [7, {\"mode\": 1, \"of\": {\"a\": 1}}]}",
         "f:2:10: error: “list” needs an object in { } here\nf:2:13: error: “on” is missing\n"
         "f:2:22: error: “mode” must be one of \"in\", \"out\"\nf:2:25: error: “of” is not known here"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *problems = problems_of(cases[i][0]);
        g_assert_cmpstr(problems, ==, cases[i][1]);
    }
}

static void test_limits(void)
{
    g_autofree char *brackets = g_strnfill(1000000, '[');
    g_autofree char *deep = g_strconcat(HEAD "\"list\":", brackets, NULL);
    g_autofree char *too_deep = problems_of(deep);
    g_autoptr(GString) wide = g_string_new(HEAD "\"list\":[");

    g_assert_cmpstr(too_deep, ==, "f:2:39: error: The nesting is too deep: the limit is 32");
    for (int i = 0; i < FR_JSON_MAX_VALUES; i++)
        g_string_append(wide, "0,");
    g_autofree char *too_wide = problems_of(wide->str);
    g_assert_true(g_str_has_suffix(too_wide, "There are too many values: the limit is 250000"));
}

/* Whatever passes the strict pass must mean the same to json-glib, whose errors begin with "<data>". */
static void test_mutations(void)
{
    static const char good[] =
        HEAD "\"list\": [{\"on\": true}, [], {}], \"\": -1.5e+3, \"text\": \"\\u00e9\\/\"}";
    static const char letters[] = "{}[]\",:\\-+.e0u1 tdn\n";
    g_autoptr(GRand) random = g_rand_new_with_seed(714);

    for (int round = 0; round < 5000; round++) {
        g_autofree char *text = g_strdup(good);
        for (int i = 0; i <= round % 2; i++)
            text[g_rand_int_range(random, sizeof HEAD - 1, sizeof good - 1)] =
                letters[g_rand_int_range(random, 0, sizeof letters - 1)];
        g_autofree char *problems = problems_of(text);
        if (strstr(problems, "<data>"))
            g_error("%s: %s", text, problems);
    }
}

static void test_recognise(void)
{
    g_autoptr(FrSource) broken = fr_source_new_from_text("f", "\n{\"a\": 1, \"format\" : \"sample\", ");
    g_autoptr(FrSource) other = fr_source_new_from_text("f", "{\"format\": \"samples\"}");
    g_autoptr(FrSource) comment = fr_source_new_from_text("f", "; \"format\": \"sample\"");

    g_assert_true(fr_json_recognise(broken, &sample));
    g_assert_false(fr_json_recognise(other, &sample));
    g_assert_false(fr_json_recognise(comment, &sample));
}

static void test_write(void)
{
    static const char awkward[] = "я\u00a0\"\\\n\t";
    g_autoptr(JsonBuilder) builder = fr_json_begin(&sample);

    fr_json_add_string(builder, "text", awkward);
    json_builder_begin_array(json_builder_set_member_name(builder, "list"));
    json_builder_begin_object(builder);
    fr_json_add_boolean(builder, "on", TRUE);
    fr_json_add_integer(builder, "count", 7);
    json_builder_end_object(builder);
    json_builder_end_array(json_builder_begin_array(builder));
    json_builder_end_array(builder);

    g_autoptr(GBytes) bytes = fr_json_end(builder);
    g_autoptr(FrSource) source = fr_source_new("f", bytes);
    g_assert_cmpstr(source->text, ==,
                    "{\n  \"format\": \"sample\",\n  \"version\": 2,\n"
                    "  \"text\": \"я\\u00a0\\\"\\\\\\n\\u0009\",\n"
                    "  \"list\": [\n    {\"on\": true, \"count\": 7},\n    []\n  ]\n}\n");

    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    g_autoptr(FrJson) json = fr_json_open(source, &sample, diagnostics);
    g_assert_cmpstr(fr_json_string(json, fr_json_required(json, fr_json_root(json), "text"), 9), ==, awkward);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/json/problems", test_problems);
    g_test_add_func("/json/limits", test_limits);
    g_test_add_func("/json/mutations", test_mutations);
    g_test_add_func("/json/recognise", test_recognise);
    g_test_add_func("/json/write", test_write);
    return g_test_run();
}
