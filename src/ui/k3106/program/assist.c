/* Completion, help for what is under the cursor, and going to a definition. */
#include "devices/k3106/asm/table.h"
#include "ui/code/completion.h"
#include "ui/k3106/program/editor-private.h"

#include <glib/gi18n.h>

/* What the cursor stands in. */
typedef struct {
    guint line;
    char *word; /* may be empty */
    gboolean has_opcode;
    K3106Opcode opcode;
    int operand;            /* from 0; -1 while the cursor is not past the mnemonic */
    gboolean after_keyword; /* past `equ` or `#define` */
} Context;

static void clear_context(Context *context)
{
    g_free(context->word);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Context, clear_context)

static const char *word_end(const char *at)
{
    while (*at == '_' || g_unichar_isalnum(g_utf8_get_char(at)))
        at = g_utf8_next_char(at);
    return at;
}

static void take_word(Context *context, const char *start, const char *end, const char *cursor)
{
    g_autofree char *word = g_strndup(start, (gsize)(end - start));

    if (!context->has_opcode && !context->after_keyword && fr_k3106_find_opcode(word, &context->opcode)) {
        context->has_opcode = TRUE;
        context->operand = cursor > end ? 0 : -1;
    }
    if (cursor > end && (g_ascii_strcasecmp(word, "equ") == 0 || g_ascii_strcasecmp(word, "define") == 0))
        context->after_keyword = TRUE;
    if (cursor >= start && cursor <= end) {
        g_free(context->word);
        context->word = g_steal_pointer(&word);
    }
}

static Context read_context(FrK3106Editor *self)
{
    GtkTextBuffer *buffer = fr_k3106_tab_buffer(fr_k3106_current_tab(self));
    GtkTextIter at, start, end;

    gtk_text_buffer_get_iter_at_mark(buffer, &at, gtk_text_buffer_get_insert(buffer));
    start = end = at;
    gtk_text_iter_set_line_offset(&start, 0);
    if (!gtk_text_iter_ends_line(&end))
        gtk_text_iter_forward_to_line_end(&end);

    g_autofree char *line = gtk_text_iter_get_slice(&start, &end);
    const char *cursor = line + gtk_text_iter_get_line_index(&at);
    Context context = {(guint)gtk_text_iter_get_line(&at) + 1, g_strdup(""), .operand = -1};

    for (const char *each = line; *each && *each != ';';) {
        const char *after = word_end(each);

        if (after > each)
            take_word(&context, each, after, cursor);
        else if (*each == ',' && each < cursor && context.operand >= 0)
            context.operand++;
        each = after > each ? after : g_utf8_next_char(each);
    }
    return context;
}

/* The kind of the operand that the cursor is in, or 0. */
static K3106OperandKind operand_kind(const Context *context)
{
    const char *kinds = context->has_opcode ? k3106_operand_kinds(context->opcode) : "";
    return context->operand >= 0 && (gsize)context->operand < strlen(kinds) ? kinds[context->operand] : 0;
}

static const FrK3106Symbol *find_symbol(FrK3106Editor *self, const char *word)
{
    const FrK3106Program *program = self->program ? self->program->data : NULL;
    return program ? g_hash_table_lookup(program->symbols, word) : NULL;
}

static char *describe_value(const FrK3106Symbol *symbol)
{
    if (!symbol->has_value || symbol->kind == FR_K3106_SYMBOL_LABEL)
        return NULL;
    return g_strdup_printf("0x%X (%" G_GINT64_FORMAT ")", (guint32)symbol->value, symbol->value);
}

static int compare_names(gconstpointer one, gconstpointer other)
{
    return g_ascii_strcasecmp(((const FrK3106Symbol *)one)->name, ((const FrK3106Symbol *)other)->name);
}

static void propose_names(FrProposals *proposals, const FrK3106Program *program, K3106OperandKind kind)
{
    g_autoptr(GList) symbols = g_list_sort(g_hash_table_get_values(program->symbols), compare_names);

    for (const FrK3106Constant *constant = fr_k3106_constants; constant->name; constant++)
        if (!kind || fr_k3106_constant_name(kind, constant->value) == constant->name)
            fr_proposals_add(proposals, constant->name, _(constant->help));
    for (const GList *each = symbols; each; each = each->next) {
        const FrK3106Symbol *symbol = each->data;
        g_autofree char *value = describe_value(symbol);

        if ((symbol->kind == FR_K3106_SYMBOL_LABEL) == (kind == K3106_OPERAND_LABEL))
            fr_proposals_add(proposals, symbol->name, value);
    }
}

static void propose(FrProposals *proposals, gpointer data)
{
    FrK3106Editor *self = data;
    g_auto(Context) context = read_context(self);

    if (context.operand < 0 && !context.after_keyword) {
        for (K3106Opcode opcode = 0; opcode < K3106_OPCODES; opcode++) {
            g_auto(GStrv) names = fr_k3106_operand_names(opcode);
            g_autofree char *operands = g_strjoinv(", ", names);

            fr_proposals_add(proposals, fr_k3106_entry(opcode)->mnemonic, operands);
        }
    } else if (self->program) {
        propose_names(proposals, self->program->data, operand_kind(&context));
    }
}

/* Appends markup, with a gap before it. */
G_GNUC_PRINTF(2, 3)
static void append_part(GString *markup, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *part = g_markup_vprintf_escaped(format, arguments);
    va_end(arguments);
    g_string_append_printf(markup, "%s%s", markup->len ? "    " : "", part);
}

static void append_instruction_help(GString *markup, const Context *context)
{
    const FrK3106Entry *entry = fr_k3106_entry(context->opcode);
    g_auto(GStrv) operands = fr_k3106_operand_names(context->opcode);
    g_autofree char *flags = g_strdup_printf(_("Flags: %s."), entry->flags);

    g_string_append_printf(markup, "<tt><b>%s</b>", entry->mnemonic);
    for (int i = 0; operands[i]; i++)
        g_string_append_printf(markup, i == context->operand ? "%s<u>%s</u>" : "%s%s", i ? ", " : " ",
                               operands[i]);
    g_string_append(markup, "</tt>");
    append_part(markup, "%s %s", _(entry->help), *entry->flags ? flags : "");
}

void fr_k3106_show_help(FrK3106Editor *self)
{
    g_auto(Context) context = read_context(self);
    g_autoptr(GString) markup = g_string_new(NULL);
    const FrK3106Symbol *symbol = find_symbol(self, context.word);
    const FrK3106Constant *constant = symbol ? NULL : fr_k3106_find_constant(context.word);
    g_autofree char *meaning = symbol ? describe_value(symbol) : NULL;

    if (context.has_opcode)
        append_instruction_help(markup, &context);
    if (meaning) {
        append_part(markup, "<i>%s = %s</i>", symbol->name, meaning);
    } else if (constant) {
        append_part(markup, "<i>%s: %s</i>", constant->name, _(constant->help));
    } else if (operand_kind(&context)) {
        meaning = fr_k3106_describe_operand(operand_kind(&context));
        append_part(markup, "<i>%s</i>", meaning);
    }
    if (markup->len == 0)
        append_part(markup, "<span alpha='60%%'>%s</span>",
                    _("Put the cursor on an instruction for its help. Ctrl+Space lists what can be typed."));
    gtk_label_set_markup(GTK_LABEL(self->help), markup->str);
    gtk_widget_set_tooltip_markup(self->help, markup->str);
}

static void go_to(FrK3106Editor *self, const FrK3106Tab *tab, guint line, guint column)
{
    fr_k3106_show_tab(self, tab);
    fr_code_view_go_to(tab->code, line, column);
}

static void go_to_constant(FrK3106Editor *self, const FrK3106Constant *constant)
{
    const FrK3106Tab *tab = fr_k3106_open_standard_include(self);
    g_autofree char *beginning = g_strdup_printf("\n%s ", constant->name);
    GtkTextIter at;

    gtk_text_buffer_get_start_iter(fr_k3106_tab_buffer(tab), &at);
    gtk_text_iter_forward_search(&at, beginning, 0, NULL, &at, NULL);
    go_to(self, tab, (guint)gtk_text_iter_get_line(&at) + 1, 1);
}

static gboolean follow_include(FrK3106Editor *self, guint line)
{
    const FrK3106Program *program = self->program->data;
    const char *here = fr_k3106_tab_file(fr_k3106_current_tab(self), program);

    for (guint i = 0; i < program->inclusions->len; i++) {
        const FrK3106Inclusion *each = &g_array_index(program->inclusions, FrK3106Inclusion, i);

        if (each->place.line == line && g_str_equal(each->place.file, here)) {
            go_to(self,
                  each->file ? fr_k3106_find_tab(self, program, each->file->path)
                             : fr_k3106_open_standard_include(self),
                  1, 1);
            return TRUE;
        }
    }
    return FALSE;
}

void fr_k3106_go_to_definition(FrK3106Editor *self)
{
    g_auto(Context) context = read_context(self);

    if (!fr_document_get_program(self->document) || follow_include(self, context.line))
        return;

    const FrK3106Symbol *symbol = find_symbol(self, context.word);
    const FrK3106Constant *constant = fr_k3106_find_constant(context.word);
    if (symbol)
        go_to(self, fr_k3106_find_tab(self, self->program->data, symbol->place.file), symbol->place.line,
              symbol->place.column);
    else if (constant)
        go_to_constant(self, constant);
    else
        fr_station_say(self->station, _("Put the cursor on a name that is defined, or on an #include"));
}

static void clicked(FrK3106Editor *self, int count, double x, double y, GtkEventController *click)
{
    GtkTextView *view = GTK_TEXT_VIEW(gtk_event_controller_get_widget(click));
    GtkTextIter at;
    int buffer_x, buffer_y;

    gtk_text_view_window_to_buffer_coords(view, GTK_TEXT_WINDOW_WIDGET, (int)x, (int)y, &buffer_x, &buffer_y);
    if (!(gtk_event_controller_get_current_event_state(click) & GDK_CONTROL_MASK) ||
        !gtk_text_view_get_iter_at_location(view, &at, buffer_x, buffer_y))
        return;
    gtk_gesture_set_state(GTK_GESTURE(click), GTK_EVENT_SEQUENCE_CLAIMED);
    gtk_text_buffer_place_cursor(gtk_text_view_get_buffer(view), &at);
    fr_k3106_go_to_definition(self);
}

void fr_k3106_assist_tab(FrK3106Editor *self, const FrK3106Tab *tab)
{
    GtkEventController *click = GTK_EVENT_CONTROLLER(gtk_gesture_click_new());

    fr_completion_attach(fr_code_view_get_view(tab->code), propose, self);
    g_signal_connect_object(fr_k3106_tab_buffer(tab), "cursor-moved", G_CALLBACK(fr_k3106_show_help), self,
                            G_CONNECT_SWAPPED);
    gtk_event_controller_set_propagation_phase(click, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(click, "pressed", G_CALLBACK(clicked), self);
    gtk_widget_add_controller(GTK_WIDGET(fr_k3106_tab_view(tab)), click);
}
