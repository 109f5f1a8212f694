/* Two passes over the lines: the first takes the names, so that they may stand anywhere, and the second the
 * statements. A line is given up at its first error. */
#include "devices/tk2/compiler.h"

#include "base/number.h"
#include "common/checksum.h"
#include "devices/tk2/lexer.h"

#include <glib/gi18n.h>

enum {
    DEEPEST_BRACKETS = 100,
    LONGEST_DELAY_MS = 255000
};

const FrTk2Operator fr_tk2_operators[FR_TK2_OPERATORS] = {
    {"|", TK2_OP_OR}, {"^", TK2_OP_XOR}, {"&", TK2_OP_AND}};

typedef struct {
    const FrModel *model;
    const char *path;
    FrDiagnostics *diagnostics;
    gboolean quiet; /* the first pass leaves its errors to the second, which keeps them in order */
    FrTk2Outline *outline;
    GHashTable *names; /* folded text to FrTk2Name */
    GByteArray *image;
    guint assigned_in[TK2_OP_FALSE]; /* by address: the first line that gives it a value */
    guint overflow_line;

    guint line;
    FrTk2Token token;
    int stack, brackets;
} Compiler;

static FrPlace place_of(const Compiler *self, FrTk2Token token)
{
    return (FrPlace){self->path, self->line, token.column};
}

G_GNUC_PRINTF(3, 4)
static gboolean fail(Compiler *self, FrTk2Token token, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (!self->quiet)
        fr_diagnostics_error(self->diagnostics, place_of(self, token), "%s", message);
    return FALSE;
}

static FrTk2Token take(Compiler *self)
{
    FrTk2Token token = self->token;
    self->token = fr_tk2_token_after(token);
    return token;
}

static gboolean accept(Compiler *self, const char *text)
{
    if (!fr_tk2_token_is(self->token, text))
        return FALSE;
    take(self);
    return TRUE;
}

static gboolean expect(Compiler *self, const char *symbol)
{
    return accept(self, symbol) || fail(self, self->token, _("Expected “%s” here"), symbol);
}

static gboolean expect_end(Compiler *self)
{
    g_autofree char *text = fr_tk2_token_text(self->token);

    return self->token.kind == FR_TK2_TOKEN_END ||
           fail(self, self->token, _("“%s” does not belong here. The operators are !, &, ^ and |"), text);
}

static const char *signal_name(const Compiler *self, FrSignal signal)
{
    return fr_signal_name(self->model->signals, signal);
}

/* The group of a word in the form of a signal, whatever its number; else NULL. */
static const FrSignalGroup *group_of(const Compiler *self, const char *word, guint64 *number)
{
    const char *digits = g_utf8_next_char(word);
    if (!*digits || digits[strspn(digits, "0123456789")])
        return NULL;

    g_autofree char *latin = fr_text_latinise(word);
    *number = g_ascii_strtoull(digits, NULL, 10);
    for (const FrSignalGroup *group = self->model->signals; group < self->model->signals + TK2_AREAS; group++)
        if (g_ascii_toupper(latin[0]) == group->prefix[0])
            return group;
    return NULL;
}

static const FrTk2Name *find_name(const Compiler *self, const char *word)
{
    g_autofree char *folded = g_utf8_casefold(word, -1);
    return g_hash_table_lookup(self->names, folded);
}

static void mention(Compiler *self, FrTk2Token token, FrSignal signal)
{
    FrTk2Mention found = {self->line, token.column, token.width, signal};

    if (!self->quiet)
        g_array_append_val(self->outline->mentions, found);
}

static gboolean parse_signal(Compiler *self, FrSignal *signal)
{
    FrTk2Token token = take(self);
    if (token.kind != FR_TK2_TOKEN_WORD)
        return fail(self, token, _("Expected a signal or a name here"));

    g_autofree char *word = fr_tk2_token_text(token);
    guint64 number;
    const FrSignalGroup *group = group_of(self, word, &number);
    const FrTk2Name *name = group ? NULL : find_name(self, word);

    if (group && number >= group->count)
        return fail(self, token, _("The %s has no %s: it has %s0 to %s%u"), self->model->name, word,
                    group->prefix, group->prefix, group->count - 1);
    if (!group && !name)
        return fail(self, token,
                    _("Unknown name “%s”. Give it to a signal with a line such as “name %s = M0”"), word,
                    word);
    *signal = name ? name->signal : FR_SIGNAL(group - self->model->signals, number);
    mention(self, token, *signal);
    return TRUE;
}

static gboolean parse_name(Compiler *self)
{
    FrTk2Token token = take(self);
    g_autofree char *word = fr_tk2_token_text(token);
    const FrTk2Name *earlier = find_name(self, word);
    FrSignal signal = 0;
    guint64 number;

    if (token.kind != FR_TK2_TOKEN_WORD)
        return fail(self, token, _("Expected a name here, beginning with a letter"));
    if (group_of(self, word, &number) || fr_tk2_token_is(token, "name") || fr_tk2_token_is(token, "reset") ||
        fr_tk2_token_is(token, "error"))
        return fail(self, token, _("“%s” already has a meaning, so it cannot be a name"), word);
    if (earlier && earlier->line != self->line)
        return fail(self, token, _("The name “%s” is already given in line %u"), word, earlier->line);
    if (!expect(self, "=") || !parse_signal(self, &signal))
        return FALSE;
    if (!earlier) {
        FrTk2Name *name = g_memdup2(&(FrTk2Name){g_strdup(word), signal, self->line}, sizeof *name);
        g_ptr_array_add(self->outline->names, name);
        g_hash_table_insert(self->names, g_utf8_casefold(word, -1), name);
    }
    mention(self, token, signal);
    return self->token.kind == FR_TK2_TOKEN_END ||
           fail(self, self->token,
                _("A name stands for one signal. Assign an expression to a marker instead"));
}

static gboolean emit(Compiler *self, const guint8 *instruction)
{
    Tk2Shape shape = tk2_op_shape(instruction[0]);

    g_byte_array_append(self->image, instruction, shape.length);
    if (!self->overflow_line && self->image->len > fr_tk2_limits(self->model)->memory)
        self->overflow_line = self->line;
    self->stack += shape.pushes - shape.pops;
    return self->stack <= TK2_STACK_DEPTH ||
           fail(self, self->token, _("The expression is nested too deeply. Assign a part of it to a marker"));
}

static gboolean emit_op(Compiler *self, guint8 op)
{
    return emit(self, (guint8[4]){op});
}

static gboolean parse_expression(Compiler *self, guint level);

static gboolean parse_operand(Compiler *self)
{
    FrSignal signal = 0;

    if (accept(self, "0"))
        return emit_op(self, TK2_OP_FALSE);
    if (accept(self, "1"))
        return emit_op(self, TK2_OP_TRUE);
    if (!accept(self, "("))
        return parse_signal(self, &signal) && emit_op(self, fr_tk2_address(signal));
    if (++self->brackets > DEEPEST_BRACKETS)
        return fail(self, self->token,
                    _("The expression is nested too deeply. Assign a part of it to a marker"));

    gboolean good = parse_expression(self, 0) && expect(self, ")");
    self->brackets--;
    return good;
}

static gboolean parse_negation(Compiler *self)
{
    gboolean negated = FALSE;

    while (accept(self, "!"))
        negated = !negated;
    return parse_operand(self) && (!negated || emit_op(self, TK2_OP_NOT));
}

static gboolean parse_expression(Compiler *self, guint level)
{
    if (level == FR_TK2_OPERATORS)
        return parse_negation(self);

    gboolean good = parse_expression(self, level + 1);
    while (good && accept(self, fr_tk2_operators[level].symbol))
        good = parse_expression(self, level + 1) && emit_op(self, fr_tk2_operators[level].op);
    return good;
}

static gboolean parse_count(Compiler *self, guint most, const char *complaint, guint8 *count)
{
    FrTk2Token token = take(self);
    g_autofree char *text = fr_tk2_token_text(token);
    gint64 value;

    if (!fr_parse_integer(text, 1, most, &value, NULL))
        return fail(self, token, "%s", complaint);
    *count = (guint8)value;
    return TRUE;
}

/* Finds the finest step size that reaches the delay. A coarser one could only do worse. */
static gboolean fit_delay(Compiler *self, FrTk2Token token, gint64 ns, guint8 *instruction)
{
    const gint64 ns_per_ms = 1000000;
    guint8 size = 0;

    if (ns < TK2_CYCLE_MS * ns_per_ms || ns > LONGEST_DELAY_MS * ns_per_ms)
        return fail(self, token, _("A timer’s delay is from 10ms to 255s"));
    while (ns > G_MAXUINT8 * tk2_step_ms[size] * ns_per_ms)
        size++;

    gint64 step_ms = tk2_step_ms[size], steps = ns / (step_ms * ns_per_ms);
    if (ns % (step_ms * ns_per_ms) != 0) {
        gint64 below_ms = MAX(steps * step_ms, size ? G_MAXUINT8 * tk2_step_ms[size - 1] : 0);
        g_autofree char *below = fr_format_fixed(below_ms, 3);
        g_autofree char *above = fr_format_fixed((steps + 1) * step_ms, 3);
        return fail(self, token,
                    _("No step size can hold this delay: the nearest are %ss and %ss. Steps are 10ms up to "
                      "2.55s, 0.1s up to 25.5s, and 1s up to 255s"),
                    below, above);
    }
    instruction[2] = size;
    instruction[3] = (guint8)steps;
    return TRUE;
}

static gboolean parse_delay(Compiler *self, guint8 *instruction)
{
    FrTk2Token token = take(self);
    g_autofree char *text = fr_tk2_token_text(token);
    guint decimals = accept(self, "ms") ? 6 : accept(self, "s") ? 9 : 0;
    g_autoptr(GError) error = NULL;
    gint64 ns;

    if (token.kind != FR_TK2_TOKEN_NUMBER || !decimals)
        return fail(self, token, _("Expected a delay with its unit here, such as 2.5s or 250ms"));
    return fr_parse_fixed(text, decimals, &ns, &error) ? fit_delay(self, token, ns, instruction)
                                                       : fail(self, token, "%s", error->message);
}

static gboolean note_assignment(Compiler *self, FrTk2Token token, FrSignal signal)
{
    guint *first = &self->assigned_in[fr_tk2_address(signal)], area = FR_SIGNAL_GROUP(signal);

    if (!*first)
        *first = self->line;
    else if (area == TK2_TIMERS || area == TK2_COUNTERS)
        return fail(self, token, _("%s is already set up in line %u"), signal_name(self, signal), *first);
    else if (area == TK2_OUTPUTS)
        fr_diagnostics_warning(
            self->diagnostics, place_of(self, token),
            _("%s is assigned twice, first in line %u. Only the last value reaches the output"),
            signal_name(self, signal), *first);
    return TRUE;
}

static gboolean parse_target(Compiler *self, guint8 *instruction)
{
    FrTk2Token token = self->token;
    FrSignal signal = 0;

    if (!parse_signal(self, &signal) || !note_assignment(self, token, signal))
        return FALSE;

    const char *name = signal_name(self, signal);
    instruction[1] = fr_tk2_address(signal);
    switch (FR_SIGNAL_GROUP(signal)) {
    case TK2_INPUTS:
        return fail(self, token, _("%s is an input, so it cannot be assigned"), name);
    case TK2_TIMERS:
        instruction[0] = TK2_OP_TIMER;
        return accept(self, "(")
                   ? parse_delay(self, instruction) && expect(self, ")")
                   : fail(self, self->token, _("A timer needs its delay, as in %s(2.5s)"), name);
    case TK2_COUNTERS:
        instruction[0] = TK2_OP_COUNTER;
        if (!accept(self, "("))
            return fail(self, self->token, _("A counter needs its number of pulses, as in %s(10)"), name);
        return parse_count(self, G_MAXUINT8, _("A counter counts from 1 to 255 pulses"), &instruction[2]) &&
               expect(self, ")");
    default:
        instruction[0] = TK2_OP_STORE;
        return TRUE;
    }
}

/* The left side of a statement, as the instruction that ends it. */
static gboolean parse_head(Compiler *self, guint8 *instruction)
{
    FrSignal signal = 0;

    if (accept(self, "error")) {
        instruction[0] = TK2_OP_ERROR;
        return parse_count(self, TK2_LAST_USER_ERROR, _("An error’s code is from 1 to 127"), &instruction[1]);
    }
    if (!accept(self, "reset"))
        return parse_target(self, instruction);

    FrTk2Token token = self->token;
    if (!parse_signal(self, &signal))
        return FALSE;
    instruction[0] = TK2_OP_RESET;
    instruction[1] = fr_tk2_address(signal);
    return FR_SIGNAL_GROUP(signal) == TK2_COUNTERS ||
           fail(self, token, _("Only a counter can be reset, and %s is none"), signal_name(self, signal));
}

static void parse_line(Compiler *self)
{
    guint8 instruction[4] = {0};

    self->stack = self->brackets = 0;
    if (accept(self, "name"))
        parse_name(self);
    else if (!self->quiet && self->token.kind != FR_TK2_TOKEN_END && parse_head(self, instruction) &&
             expect(self, "=") && parse_expression(self, 0) && expect_end(self))
        emit(self, instruction);
}

static void run_pass(Compiler *self, const char *text, gboolean quiet)
{
    self->quiet = quiet;
    for (self->line = 1; *text && !fr_diagnostics_is_full(self->diagnostics); self->line++) {
        g_autofree char *line = fr_text_next_line(&text);
        self->token = fr_tk2_token_first(line);
        parse_line(self);
    }
}

static void free_name(gpointer name)
{
    g_free(((FrTk2Name *)name)->text);
    g_free(name);
}

/* Fills the compiler's image, and returns the outline. */
static FrTk2Outline *run(Compiler *self, const char *text)
{
    g_autoptr(GHashTable) names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

    self->names = names;
    self->outline = g_new0(FrTk2Outline, 1);
    self->outline->names = g_ptr_array_new_with_free_func(free_name);
    self->outline->mentions = g_array_new(FALSE, FALSE, sizeof(FrTk2Mention));
    g_byte_array_append(self->image, (guint8[TK2_HEADER]){TK2_MARK}, TK2_HEADER);
    run_pass(self, text, TRUE);
    run_pass(self, text, FALSE);
    return self->outline;
}

FrTk2Outline *fr_tk2_outline_new(const char *text, const FrModel *model)
{
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    g_autoptr(GByteArray) image = g_byte_array_new();

    return run(&(Compiler){.model = model, .diagnostics = diagnostics, .image = image}, text);
}

void fr_tk2_outline_free(FrTk2Outline *outline)
{
    g_ptr_array_unref(outline->names);
    g_array_unref(outline->mentions);
    g_free(outline);
}

static void warn_of_unassigned(Compiler *self)
{
    g_autoptr(GHashTable) name_lines = g_hash_table_new(NULL, NULL);

    for (guint i = 0; i < self->outline->names->len; i++)
        g_hash_table_add(name_lines, GUINT_TO_POINTER(((FrTk2Name *)self->outline->names->pdata[i])->line));
    for (guint i = 0; i < self->outline->mentions->len; i++) {
        const FrTk2Mention *use = &g_array_index(self->outline->mentions, FrTk2Mention, i);
        guint *assigned = &self->assigned_in[fr_tk2_address(use->signal)];

        if (*assigned || FR_SIGNAL_GROUP(use->signal) == TK2_INPUTS ||
            g_hash_table_contains(name_lines, GUINT_TO_POINTER(use->line)))
            continue;
        fr_diagnostics_warning(self->diagnostics, (FrPlace){self->path, use->line, use->column},
                               _("No line gives %s a value, so it is always off"),
                               signal_name(self, use->signal));
        *assigned = use->line;
    }
}

static void fill_header(GByteArray *image)
{
    guint16 length = GUINT16_TO_LE(image->len - TK2_HEADER);
    guint32 crc = GUINT32_TO_LE(fw_crc32(0, image->data + TK2_HEADER, image->len - TK2_HEADER));

    image->data[TK2_AT_VERSION] = TK2_BYTECODE_VERSION;
    memcpy(image->data + TK2_AT_LENGTH, &length, sizeof length);
    memcpy(image->data + TK2_AT_CRC, &crc, sizeof crc);
}

gpointer fr_tk2_compile(const FrSource *source, const FrModel *model, FrDiagnostics *diagnostics)
{
    g_autoptr(FrTk2Program) program = fr_tk2_program_new();
    Compiler compiler = {
        .model = model, .path = source->path, .diagnostics = diagnostics, .image = program->image};
    g_autoptr(FrTk2Outline) outline = run(&compiler, source->text);

    if (fr_diagnostics_error_count(diagnostics) > 0)
        return NULL;
    warn_of_unassigned(&compiler);
    if (program->image->len == TK2_HEADER)
        fr_diagnostics_warning(diagnostics, (FrPlace){source->path, 1, 1},
                               _("The program has no statement, so all outputs stay off"));
    if (compiler.overflow_line)
        fr_diagnostics_error(
            diagnostics, (FrPlace){source->path, compiler.overflow_line, 1},
            _("The program is too large from this line on: it takes %u bytes, and the %s holds %u"),
            program->image->len, model->name, fr_tk2_limits(model)->memory);
    fill_header(program->image);
    return g_steal_pointer(&program);
}
