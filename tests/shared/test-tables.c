/* CSV and traces. */
#include "base/csv.h"
#include "base/number.h"
#include "base/trace.h"
#include "support/checks.h"

static void write_row(const FrTraceRow *row, gpointer text)
{
    fr_trace_append_row(text, row->time_us, row->signal, row->value);
}

/* The good rows, then the problems. */
static char *read_trace(const char *text)
{
    g_autoptr(FrSource) source = fr_source_new_from_text("t.csv", text);
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    GString *result = g_string_new(NULL);

    fr_trace_parse(source, write_row, result, diagnostics);
    for (guint i = 0; i < fr_diagnostics_count(diagnostics); i++) {
        g_autofree char *line = fr_diagnostic_format(fr_diagnostics_get(diagnostics, i));
        g_string_append(result, line);
    }
    return g_string_free(result, FALSE);
}

static void test_spreadsheet_variants(void)
{
    static const char *const variants[] = {
        "time_ms,signal,value\n0,a,1\n2.5,b,-3\n",
        "time_ms;signal;value\r\n0;a;1\r\n2,5;b;-3",
        "sep=|\nTime MS|Signal|Value\n0|a|1\n2.5|b|-3\n",
        "Site 4, pump house\n\n,,,\n,value,signal,time_ms,\n,1,a,0,\n,,,,\n,-3,b,\"2,5\",\n",
        "\"time_ms\"\t\"signal\"\t\"value\"\r\"0\"\t\"a\"\t\"1,00\"\r 2.500 \t b\xC2\xA0\t-3\r",
    };

    for (gsize i = 0; i < G_N_ELEMENTS(variants); i++) {
        g_autofree char *rows = read_trace(variants[i]);
        g_assert_cmpstr(rows, ==, "0,a,1\n2.5,b,-3\n");
    }
}

static void test_bad_rows(void)
{
    static const char *const cases[][2] = {
        {FR_TRACE_HEADER "5,a,1\n4,a,0\n", "t.csv:3:1: error: This row is earlier"},
        {FR_TRACE_HEADER "5,a,on\n", "t.csv:2:5: error: value: “on”"},
        {FR_TRACE_HEADER "2,5,a,1\n", "t.csv:2:7: error: The row has more cells"},
        {FR_TRACE_HEADER "5,\"a,1\n", "t.csv:2:3: error: This quotation mark is never closed"},
        {"time_ms,signal,value,Value\n", "t.csv:1:22: error: There are two columns"},
        {"0,a,1\n", "t.csv:1:1: error: No header row names these columns: time_ms, signal, value"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *result = read_trace(cases[i][0]);
        assert_contains(result, cases[i][1]);
    }
}

/* `expected` is the number, or words of the refusal. */
static void assert_number(GError **error, gint64 value, guint decimals, const char *expected)
{
    g_autofree char *text = fr_format_fixed(value, decimals);

    if (*error && g_ascii_isalpha(*expected))
        assert_contains((*error)->message, expected);
    else
        g_assert_cmpstr(*error ? (*error)->message : text, ==, expected);
    g_clear_error(error);
}

/* The first row of each is read, and the rest is only there to be looked at. */
static void test_numbers(void)
{
    static const struct {
        const char *rows, *decimal, *whole;
    } cases[] = {
        {"n,x\n100.0", "100", "100"},
        {"n,x\n1.00E+02", "100", "100"},
        {"n;x\n1,000E+02", "100", "100"},
        {"n;x\n-5,00", "zero or more", "-5"},
        {"n,x\n0x1F", "zero or more", "31"},
        {"n,x\n2.5", "2.5", "not a whole number"},
        {"n,x\n1E+09", "1000000000", "not a whole number"},
        {"n;x\n12\xC2\xA0"
         "500,25",
         "12500.25", "not a whole number"},
        {"n;x\n-1 500", "zero or more", "-1500"},
        {"n,x\n\"1,234,567\"", "1234567", "1234567"},
        {"n,x\n\"1,234.00\"", "1234", "1234"},
        {"n;x\n1.234,00", "1234", "1234"},
        {"n,x\n1.000", "1", "thousands"},
        {"n;x\n1,000", "1", "thousands"},
        {"n,x\n\"1,234\"", "thousands", "thousands"},
        {"n;x\n12.000", "thousands", "thousands"},
        {"n\tx\n1,500", "thousands", "thousands"},
        {"n,x\n1.000\n100.0\n2.000,0.000", "1", "thousands"},
        {"n,x\n1.000\n0.000", "1", "1"},
        {"n,x\n\"1,234\"\n\"1234,567\"", "1.234", "not a whole number"},
        {"n,x\n\"1,234\"\n1234.567", "thousands", "thousands"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(FrSource) source = fr_source_new_from_text("a.csv", cases[i].rows);
        g_autoptr(FrCsv) csv = fr_csv_open(source, (const char *const[]){"n", NULL}, NULL);
        g_autoptr(GError) error = NULL;
        gint64 value = 0;

        g_assert_true(fr_csv_next(csv));
        g_autofree char *decimal = fr_csv_decimal(csv, 0, &error);
        if (decimal)
            fr_parse_fixed(decimal, 3, &value, &error);
        assert_number(&error, value, 3, cases[i].decimal);
        fr_csv_integer(csv, 0, -9999, 9999999, &value, &error);
        assert_number(&error, value, 0, cases[i].whole);
    }
}

static void test_cells_are_never_formulas(void)
{
    static const char *const cases[][2] = {{"=cmd()", "'=cmd()"}, {"@a", "'@a"},
                                           {"+1,2", "\"'+1,2\""}, {"'=x", "''=x"},
                                           {"it's", "it's"},      {"a\n\"b\"", "\"a\n\"\"b\"\"\""}};

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GString) row = g_string_new(NULL);
        fr_csv_append_text(row, cases[i][0]);
        g_assert_cmpstr(row->str, ==, cases[i][1]);

        g_autoptr(FrSource) source = fr_source_new_from_text("a.csv", row->str);
        g_autoptr(FrCsv) csv = fr_csv_open_plain(source, ',', NULL);
        g_assert_true(fr_csv_next(csv));
        g_assert_cmpstr(fr_csv_cell(csv, 0), ==, cases[i][0]);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/spreadsheet-variants", test_spreadsheet_variants);
    g_test_add_func("/bad-rows", test_bad_rows);
    g_test_add_func("/numbers", test_numbers);
    g_test_add_func("/cells-are-never-formulas", test_cells_are_never_formulas);
    return g_test_run();
}
