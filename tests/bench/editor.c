/* Usage: bench-editor edit|frame DEVICE FILE ROUNDS
 *
 * Opens the file in the device's own editor, in a window, and prints a line of milliseconds of processor time
 * for each round: of one edit until all has been checked and shown, or of the timeline's picture at each
 * zoom. */
#include "devices/registry.h"
#include "ui/asou4/timeline-private.h"
#include "ui/editor/program-view.h"
#include "ui/shell/application.h"

#include <stdio.h>
#include <time.h>

enum {
    WIDTH = 1130,
    HEIGHT = 630,
    ZOOMS = 12
};

static double ms_since(clock_t began)
{
    return (double)(clock() - began) * 1000 / CLOCKS_PER_SEC;
}

static void settle(void)
{
    while (g_main_context_iteration(NULL, FALSE))
        continue;
}

static FrAsou4Timeline *find_timeline(GtkWidget *widget)
{
    FrAsou4Timeline *found = FR_IS_ASOU4_TIMELINE(widget) ? FR_ASOU4_TIMELINE(widget) : NULL;

    for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !found;
         child = gtk_widget_get_next_sibling(child))
        found = find_timeline(child);
    return found;
}

/* A new line in the middle suits every format, and moves all that follows. */
static void edit_text(FrDocument *document)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_autofree char *old = fr_document_dup_text(document);

    g_string_insert_c(g_string_assign(text, old), strchr(old + strlen(old) / 2, '\n') - old, '\n');
    fr_document_replace_text(document, text->str);
}

static void edit_block(FrAsou4Timeline *timeline)
{
    fr_asou4_scene_block(timeline_scene(timeline), 0)->values[FR_ASOU4_HIGH] ^= 1;
    fr_asou4_session_commit(timeline->session);
}

static void time_edit(FrDocument *document, FrAsou4Timeline *timeline)
{
    g_autoptr(FrProgram) before = fr_program_ref(fr_document_get_program(document));
    g_autoptr(GError) error = NULL;
    clock_t began = clock();

    if (timeline)
        edit_block(timeline);
    else
        edit_text(document);
    g_assert_true(fr_document_get_program(document) != before);
    printf("%.2f\n", ms_since(began));
    if (!fr_diagnostics_pass(fr_document_get_diagnostics(document), &error))
        g_error("%s", error->message);
}

static void time_frames(FrAsou4Timeline *timeline)
{
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, WIDTH, HEIGHT);
    cairo_t *cr = cairo_create(surface);

    timeline_fit(timeline);
    for (int zoom = 0; zoom < ZOOMS; zoom++) {
        clock_t began = clock();

        timeline_paint(timeline, cr);
        printf("%.2f%c", ms_since(began), zoom + 1 < ZOOMS ? ' ' : '\n');
        timeline_zoom(timeline, 2, WIDTH / 2.0);
    }
    cairo_destroy(cr);
    cairo_surface_destroy(surface);
}

static GtkWidget *show_editor(FrStation *station, const FrProgramKind *kind)
{
    GtkWidget *view = fr_program_view_new(station, kind);

    gtk_window_present(
        g_object_new(GTK_TYPE_WINDOW, "default-width", WIDTH, "default-height", HEIGHT, "child", view, NULL));
    while (gtk_widget_get_width(view) == 0)
        g_main_context_iteration(NULL, TRUE);
    return view;
}

int main(int argc, char **argv)
{
    g_return_val_if_fail(argc == 5, 2);

    g_autoptr(GApplication) application = fr_application_new();
    g_autoptr(GError) error = NULL;

    gtk_disable_setlocale();
    g_application_set_flags(application, G_APPLICATION_NON_UNIQUE);
    if (!g_application_register(application, NULL, &error))
        g_error("%s", error->message);

    const FrDevice *device = fr_device_find(argv[2]);
    g_autoptr(FrProgram) program = fr_program_load(device, device->models, argv[3], NULL, &error);
    if (!program)
        g_error("%s", error->message);

    FrStation *station = fr_station_new(device, NULL);
    FrDocument *document = fr_station_get_document(station, program->kind);
    if (!fr_document_load_file(document, argv[3], TRUE, &error))
        g_error("%s", error->message);

    FrAsou4Timeline *timeline = find_timeline(show_editor(station, program->kind));
    for (gint64 rounds = g_ascii_strtoll(argv[4], NULL, 10); rounds > 0; rounds--) {
        settle();
        if (g_str_equal(argv[1], "frame"))
            time_frames(timeline);
        else
            time_edit(document, timeline);
    }
    return 0;
}
