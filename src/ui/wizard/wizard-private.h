#pragma once

#include "service/upload.h"
#include "ui/wizard/wizard.h"

typedef enum {
    FR_STAGE_CHOOSE,
    FR_STAGE_CHECK,
    FR_STAGE_BACK_UP,
    FR_STAGE_REVIEW,
    FR_STAGE_WRITE,
    FR_STAGE_RESULT
} FrWizardStage;

typedef enum {
    FR_BUTTON_BACK = 1 << 0,
    FR_BUTTON_EDIT = 1 << 1,
    FR_BUTTON_CANCEL = 1 << 2,
    FR_BUTTON_CLOSE = 1 << 3,
    FR_BUTTON_RESTORE = 1 << 4,
    FR_BUTTON_RETRY = 1 << 5,
    FR_BUTTON_CONNECT = 1 << 6,
    FR_BUTTON_WRITE = 1 << 7,
    FR_BUTTON_MONITOR = 1 << 8,
} FrWizardButtons;

struct _FrWizard {
    AdwWindow parent;
    AdwWindowTitle *title;
    GtkWidget *stages, *pages, *choices, *review, *working, *progress, *outcome, *problems, *port, *buttons;
    GtkWidget *form, *start; /* of the review; NULL where the program has none */
    GActionMap *actions;

    FrStation *station;
    char *name;     /* of what was chosen */
    FrSource *file; /* what was chosen, if it is a file */
    gboolean is_example;
    FrProgram *program;
    FrDiagnostics *diagnostics;
    FrUpload *upload;
    /* The first attempt that changed the unit. Its backup is what Restore means, whatever later ones find. */
    FrUpload *first_change;
    char *unit_state;          /* as the last attempt that wrote anything left it; NULL before that */
    GCancellable *cancellable; /* while a job runs */
    gboolean awaits_connection;
    guint inhibit_cookie;

    FrStation *owner; /* in a firmware update, the station for which `station` stands in; else NULL */
    gboolean has_port, reconnects;
};

/* wizard.c */
FrWizard *fr_wizard_new(FrStation *station, GtkWidget *parent);
FrWizard *fr_wizard_present(FrWizard *self);
/* Goes on to the review once connected. */
void fr_wizard_connect(FrWizard *self);
void fr_wizard_show_working(FrWizard *self, FrWizardStage stage, const char *title);
void fr_wizard_show(FrWizard *self, FrWizardStage stage, const char *page, FrWizardButtons buttons);
void fr_wizard_show_outcome(FrWizard *self, FrWizardStage stage, const char *icon, const char *title,
                            const char *text, FrWizardButtons buttons);

/* wizard-choices.c */
void fr_wizard_show_choices(FrWizard *self);
/* wizard-firmware.c */
void fr_wizard_borrow_port(FrWizard *self);
void fr_wizard_return_port(FrWizard *self);
/* Closes this wizard, and opens the firmware update in its place. */
FrWizard *fr_wizard_turn_to_firmware(FrWizard *self);
/* wizard-review.c */
void fr_wizard_show_review(FrWizard *self);
/* `changes` are FrChange; `before` and `after` head the two columns. */
void fr_wizard_add_change_table(GtkBox *box, const GPtrArray *changes, const char *before, const char *after);

/* wizard-jobs.c */
/* A backup goes back even if it fails the check, since it is what a unit held. */
void fr_wizard_choose_backup(FrWizard *self, const char *path);
void fr_wizard_choose_example(FrWizard *self, const char *path);
/* The kind of document that could show the chosen file, or NULL. */
const FrProgramKind *fr_wizard_kind_for_editing(FrWizard *self);
/* With the port to choose, and what the unit was left holding. */
void fr_wizard_show_not_connected(FrWizard *self, const char *icon, const char *why, FrWizardButtons buttons);
void fr_wizard_prepare(FrWizard *self);
void fr_wizard_write(FrWizard *self);
void fr_wizard_restore(FrWizard *self);
