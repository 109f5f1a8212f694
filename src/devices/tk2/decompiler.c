#include "devices/tk2/compiler.h"

#include "base/number.h"

/* How tightly a term binds: a binary operator's index, or this for an operand or its negation. */
enum {
    TIGHTEST = FR_TK2_OPERATORS
};

typedef struct {
    GString *text;
    guint level;
} Term;

static const char *name_at(const FrModel *model, guint8 address)
{
    Tk2Area area = tk2_area_of(fr_tk2_limits(model), address);
    return fr_signal_name(model->signals, FR_SIGNAL(area, address - tk2_area_start[area]));
}

static GString *bracket_below(Term term, guint level)
{
    return term.level < level ? g_string_append_c(g_string_prepend_c(term.text, '('), ')') : term.text;
}

static Term join(Term left, Term right, guint8 op)
{
    guint level = 0;

    while (fr_tk2_operators[level].op != op)
        level++;

    g_autoptr(GString) tail = bracket_below(right, level + 1);
    g_string_append_printf(bracket_below(left, level), " %s %s", fr_tk2_operators[level].symbol, tail->str);
    return (Term){left.text, level};
}

static void append_statement(GString *text, const FrModel *model, const guint8 *at, Term value)
{
    g_autoptr(GString) expression = value.text;

    if (at[0] == TK2_OP_ERROR)
        g_string_append_printf(text, "error %u", at[1]);
    else
        g_string_append_printf(text, "%s%s", at[0] == TK2_OP_RESET ? "reset " : "", name_at(model, at[1]));
    if (at[0] == TK2_OP_COUNTER)
        g_string_append_printf(text, "(%u)", at[2]);
    if (at[0] == TK2_OP_TIMER) {
        g_autofree char *seconds = fr_format_fixed((gint64)tk2_step_ms[at[2]] * at[3], 3);
        g_string_append_printf(text, "(%ss)", seconds);
    }
    g_string_append_printf(text, " = %s\n", expression->str);
}

/* Bytecode can say what the language cannot, such as one timer set up twice. */
static gboolean compiles(const char *text, const FrModel *model)
{
    g_autoptr(FrSource) source = fr_source_new_from_text("", text);
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    g_autoptr(FrTk2Program) program = fr_tk2_compile(source, model, diagnostics);

    return program != NULL;
}

char *fr_tk2_decompile(const FrTk2Program *program, const FrModel *model)
{
    const guint8 *at = program->image->data + TK2_HEADER;
    const guint8 *end = at + tk2_image_code_length(program->image->data);
    GString *text = g_string_new(NULL);
    Term stack[TK2_STACK_DEPTH], *top = stack;

    for (; at < end; at += tk2_op_shape(*at).length) {
        Tk2Shape shape = tk2_op_shape(*at);

        top -= shape.pops;
        if (shape.pushes == 0)
            append_statement(text, model, at, *top);
        else if (shape.pops == 2)
            *top = join(top[0], top[1], *at);
        else if (*at == TK2_OP_NOT)
            *top = (Term){g_string_prepend_c(bracket_below(*top, TIGHTEST), '!'), TIGHTEST};
        else if (*at < TK2_OP_FALSE)
            *top = (Term){g_string_new(name_at(model, *at)), TIGHTEST};
        else
            *top = (Term){g_string_new(*at == TK2_OP_TRUE ? "1" : "0"), TIGHTEST};
        top += shape.pushes;
    }
    return g_string_free(text, !compiles(text->str, model));
}
