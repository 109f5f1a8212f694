/* A listing in the shared code editor, beside a preview that shows where each task is. */
#include "ui/asou4/views.h"

#include "devices/asou4/device.h"
#include "devices/asou4/instructions.h"
#include "devices/asou4/program.h"
#include "ui/code/code-view.h"
#include "ui/code/completion.h"
#include "ui/kit/paint.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

#define TASK_MARK "task"

#define FR_TYPE_ASOU4_LISTING_EDITOR (fr_asou4_listing_editor_get_type())
G_DECLARE_FINAL_TYPE(FrAsou4ListingEditor, fr_asou4_listing_editor, FR, ASOU4_LISTING_EDITOR, GtkBox)

struct _FrAsou4ListingEditor {
    GtkBox parent;
    FrDocument *document; /* held by the player */
    FrPlayer *player;
    const FrAsou4Program *running; /* while the player has a simulator */
    GtkWidget *start_point, *places[ASOU4_TASKS], *fault;
    guint marked[ASOU4_TASKS]; /* each task's line, or 0 */
};

G_DEFINE_FINAL_TYPE(FrAsou4ListingEditor, fr_asou4_listing_editor, GTK_TYPE_BOX)

static void propose_instruction(FrProposals *proposals, const FrAsou4Instruction *instruction)
{
    g_autofree char *detail = g_strdup_printf("%s  %s", instruction->operands, _(instruction->help));
    fr_proposals_add(proposals, instruction->name, detail);
}

static void propose(FrProposals *proposals, gpointer document)
{
    g_autofree char *text = fr_document_dup_text(document);
    g_autoptr(GRegex) label = g_regex_new("^\\s*(\\w+)\\s*:", G_REGEX_MULTILINE, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;

    for (int code = ASOU4_EMPTY + 1; code < ASOU4_CODES; code++)
        propose_instruction(proposals, &fr_asou4_instructions[code]);
    for (const FrAsou4Instruction *directive = fr_asou4_directives; directive->name; directive++)
        propose_instruction(proposals, directive);
    for (g_regex_match(label, text, 0, &match); g_match_info_matches(match); g_match_info_next(match, NULL)) {
        g_autofree char *name = g_match_info_fetch(match, 1);
        fr_proposals_add(proposals, name, _("Label"));
    }
}

static void mark_lines(FrAsou4ListingEditor *self, const guint lines[ASOU4_TASKS])
{
    GtkSourceBuffer *buffer = fr_document_get_buffer(self->document);
    GtkTextIter start, end;

    if (memcmp(self->marked, lines, sizeof self->marked) == 0)
        return;
    memcpy(self->marked, lines, sizeof self->marked);
    gtk_text_buffer_get_bounds(GTK_TEXT_BUFFER(buffer), &start, &end);
    gtk_source_buffer_remove_source_marks(buffer, &start, &end, TASK_MARK);
    for (int i = 0; i < ASOU4_TASKS; i++)
        if (lines[i] > 0 &&
            gtk_text_buffer_get_iter_at_line(GTK_TEXT_BUFFER(buffer), &start, (int)lines[i] - 1))
            gtk_source_buffer_create_source_mark(buffer, NULL, TASK_MARK, &start);
}

/* Returns the task's line, or 0 if it is not running. */
static guint show_task(GtkWidget *label, int number, const Asou4Sequencer *sequencer,
                       const FrAsou4Program *program)
{
    const Asou4Task *task = sequencer ? &sequencer->tasks[number - 1] : NULL;

    gtk_widget_set_visible(label, task && task->running);
    if (!task || !task->running)
        return 0;

    guint index = asou4_place_index(task->at);
    g_autofree char *command = fr_asou4_command_format(program->image.commands[index], NULL);
    g_autofree char *text =
        g_strdup_printf(_("Task %d, line %u: %s"), number, program->lines[index], command);

    gtk_label_set_text(GTK_LABEL(label), text);
    return program->lines[index];
}

static void follow_player(FrAsou4ListingEditor *self)
{
    const FrSim *sim = fr_player_get_sim(self->player);
    const Asou4Sequencer *sequencer = sim ? &((const Asou4 *)fr_sim_state(sim))->sequencer : NULL;
    g_autofree char *fault =
        sequencer && sequencer->fault.error ? fr_asou4_fault_describe(sequencer->fault) : NULL;
    guint lines[ASOU4_TASKS];

    for (int i = 0; i < ASOU4_TASKS; i++)
        lines[i] = show_task(self->places[i], i + 1, sequencer, self->running);
    mark_lines(self, lines);
    fr_widget_set_class(self->fault, "error", fault != NULL);
    gtk_label_set_text(GTK_LABEL(self->fault),
                       fault        ? fault
                       : !sequencer ? _("The preview waits for a listing with no errors.")
                       : asou4_sequencer_is_running(sequencer) ? ""
                                                               : _("The program has stopped."));
}

static void start_chosen_point(const FrProgram *program, FrSim *sim, gpointer editor)
{
    FrAsou4ListingEditor *self = editor;

    self->running = program->data;
    /* An edit may have carried the marks away from their lines. */
    mark_lines(self, (guint[ASOU4_TASKS]){0});
    fr_asou4_simulate_from(program, sim,
                           (guint)gtk_spin_button_get_value_as_int(GTK_SPIN_BUTTON(self->start_point)));
}

static GtkWidget *new_code_view(FrDocument *document)
{
    GtkWidget *code = fr_code_view_new(document);

    fr_code_view_add_mark_category(FR_CODE_VIEW(code), TASK_MARK, FR_MARK_ARROW, FR_RGB(0x3584E4));
    fr_completion_attach(fr_code_view_get_view(FR_CODE_VIEW(code)), propose, document);
    gtk_widget_set_hexpand(code, TRUE);
    return code;
}

static GtkWidget *new_task_pane(FrAsou4ListingEditor *self)
{
    GtkWidget *pane = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "width-request",
                                   340, "hexpand", FALSE, NULL);
    GtkWidget *lamps = fr_asou4_stage_new(self->player, NULL),
              *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 9);

    gtk_widget_add_css_class(pane, "task-pane");
    gtk_widget_add_css_class(lamps, "stage");
    gtk_widget_add_css_class(box, "padded");
    gtk_widget_set_halign(self->start_point, GTK_ALIGN_START);
    gtk_box_append(GTK_BOX(box), GTK_WIDGET(self->player));
    gtk_box_append(GTK_BOX(box), fr_asou4_field_new(_("Start point"), NULL, self->start_point));
    for (int i = 0; i < ASOU4_TASKS; i++) {
        self->places[i] = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END,
                                       "max-width-chars", 1, NULL);
        gtk_widget_add_css_class(self->places[i], "numeric");
        gtk_box_append(GTK_BOX(box), self->places[i]);
    }
    self->fault = fr_paragraph_new("", NULL);
    gtk_label_set_max_width_chars(GTK_LABEL(self->fault), 1);
    gtk_box_append(GTK_BOX(box), self->fault);
    gtk_box_append(GTK_BOX(pane), lamps);
    gtk_box_append(GTK_BOX(pane), box);
    return pane;
}

static void fr_asou4_listing_editor_class_init(FrAsou4ListingEditorClass *class)
{
}

static void fr_asou4_listing_editor_init(FrAsou4ListingEditor *self)
{
    self->start_point = fr_asou4_spin_new(1, ASOU4_START_POINTS, 1, 3);
}

GtkWidget *fr_asou4_listing_editor_new(FrDocument *document)
{
    FrAsou4ListingEditor *self = g_object_new(FR_TYPE_ASOU4_LISTING_EDITOR, NULL);

    self->document = document;
    self->player = FR_PLAYER(fr_player_new(document));
    gtk_box_append(GTK_BOX(self), new_code_view(document));
    gtk_box_append(GTK_BOX(self), new_task_pane(self));
    fr_player_set_prepare(self->player, start_chosen_point, self);
    g_signal_connect_object(self->player, "moved", G_CALLBACK(follow_player), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->start_point, "value-changed", G_CALLBACK(fr_player_restart), self->player,
                            G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
