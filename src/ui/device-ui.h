/* What a device adds to its page. Each folder src/ui/ID defines `const FrDeviceUi fr_ID_ui`, and has a
 * picture.svg of 48 by 48 for the sidebar. Every widget is built when it is first shown. */
#pragma once

#include "ui/station.h"

/* A list of views ends with one that has no title. */
typedef struct {
    const char *title; /* N_() */
    const char *icon;
    GtkWidget *(*create)(FrStation *station);
} FrExtraView;

typedef struct {
    const FrDevice *device;

    /* The editor for a document; made anew when the document's format changes. Each kind of program that
     * has an editable format gets a view. Around the editor it has the file commands, undo and redo, the
     * memory meter, the list of problems and the Upload button. */
    GtkWidget *(*editor_new)(FrStation *station, FrDocument *document);
    /* The extensions, ending with NULL, whose editor is not a text editor. Their view offers the text as
     * well, and shows it instead while it cannot be read. */
    const char *const *structured;

    /* The front panel above the monitor's chart; made anew when the model changes. */
    GtkWidget *(*panel_new)(FrStation *station);

    const FrExtraView *views; /* optional: further views after the terminal */
} FrDeviceUi;

const FrDeviceUi *fr_device_ui(const FrDevice *device);
