/* All that the shared layers know about a device. Each folder in src/devices fills in one FrDevice.
 * Texts marked N_() are translated where they are shown. */
#pragma once

#include "base/facts.h"
#include "link/link.h"
#include "service/fields.h"
#include "service/signals.h"
#include "sim/server.h"

typedef struct FrDevice FrDevice;
typedef struct FrUnit FrUnit;
typedef struct FrWatch FrWatch;
typedef struct FrProgramKind FrProgramKind;
typedef struct FrProbe FrProbe;

/* A list of models ends with one that has no id. The first, the larger, is the default. */
typedef struct {
    const char *id; /* for --model */
    const char *name;
    guint8 core_model;
    const FrSignalGroup *signals;
} FrModel;

/* Plain blocking code, called from one thread at a time. Values are checked before they get here. */
typedef struct {
    gsize state_size; /* of FrUnit.state, which starts zeroed */
    /* Greets the unit, changing nothing in it, and sets its model and `runs_ferrule`. */
    gboolean (*open)(FrUnit *unit, GError **error);
    void (*close)(FrUnit *unit); /* optional; also called after a failed open */
    /* Which unit it is and what state it is in, as an upload's review shows it. */
    gboolean (*info)(FrUnit *unit, FrFacts *facts, GError **error);
    /* Optional: more facts, read straight after those, and only when the user asks about the unit. */
    gboolean (*details)(FrUnit *unit, FrFacts *facts, GError **error);
    gboolean (*get)(FrUnit *unit, FrReading *readings, guint count, GError **error);
    /* Returns TRUE only once the unit has confirmed the values. Optional if nothing is settable. */
    gboolean (*set)(FrUnit *unit, const FrReading *readings, guint count, GError **error);
    const char *cannot_set; /* N_(), optional: why a signal is not settable */
    /* One typed command: adds terminator or checksum, and returns the reply as text. When the unit answers
     * with an error, sets both `*reply` and `error`. */
    gboolean (*send)(FrUnit *unit, const char *text, char **reply, GError **error);
    gboolean sends_free_text; /* send() gets the text as typed, and mends look-alike letters itself */

    /* Watching calls watch_poll at the rate asked; the default reads with get() and emits the values.
     * A unit that streams is started and stopped here, and emits from its link's listener. All optional. */
    gboolean (*watch_start)(FrUnit *unit, FrWatch *watch, GError **error);
    gboolean (*watch_poll)(FrUnit *unit, FrWatch *watch, GError **error);
    void (*watch_stop)(FrUnit *unit, FrWatch *watch);
    guint default_rate, max_rate; /* Hz */
} FrDriver;

typedef enum {
    FR_ACTION_PROMINENT = 1 << 0,    /* has a button of its own */
    FR_ACTION_FERRULE_ONLY = 1 << 1, /* refused for a factory unit */
    FR_ACTION_OFFLINE = 1 << 2,      /* needs no unit, and is given none */
    FR_ACTION_UNGREETED = 1 << 3,    /* needs only the open port, as a bus scan does */
    FR_ACTION_COMMAND_LINE = 1 << 4, /* the window has a better way of its own, and does not offer it */
} FrActionFlags;

/* A list of actions ends with one that has no id. */
typedef struct {
    const char *id;    /* the command's name */
    const char *title; /* N_() */
    const char *help;  /* N_() */
    const char *icon;  /* for a prominent one */
    FrActionFlags flags;
    const FrField *fields; /* its arguments, in order */
    const char *warning;   /* N_(), optional: the user must confirm this first */
    gboolean (*run)(FrUnit *unit, FrValues *values, FrFacts *results, GError **error);
} FrAction;

/* A list of hints ends with one that has no text. */
typedef struct {
    const char *text;
    const char *help; /* N_() */
} FrCommandHint;

/* The simulated unit. */
typedef struct {
    const FwCore *core;
    gint32 (*read)(FrSim *sim, FrSignal signal);
    void (*drive)(FrSim *sim, FrSignal signal, gint32 value); /* for FR_SIGNAL_INPUT */
    /* Optional: surrounds a demo with the peers and input levels that make it worth watching. */
    void (*furnish_demo)(FrSim *sim);
    /* Optional, for a unit with a network side: opens its listeners. `tcp_port` is the one that clients
     * use, or NULL when they come by the serial port. The default serves port 0 to one client at a time.
     * A device that has this gets its demo over TCP. */
    gboolean (*listen)(FrSimServer *server, guint16 *tcp_port, GError **error);
    const char *demo_program; /* the bundled file that `ferrule --demo` runs */
} FrBoard;

struct FrDevice {
    const char *id;
    const char *name;
    const char *summary; /* N_() */
    const FrModel *models;

    FrLine line;
    guint16 tcp_port;              /* the default for tcp://HOST; 0 for none */
    const char *address_hint;      /* optional: shown in the empty address field, never contacted */
    const FrField *connect_fields; /* such as `unit`, `parity` and `stop-bits` */
    const char *connect_question;  /* N_(), optional: must be answered yes once before a port gets any byte */
    const char *factory_limit; /* N_(): why a factory unit cannot have what is Ferrule's, and what to do */
    const FrDriver *driver;
    const FrProbe *probe; /* how detection knows it */
    const FrAction *actions;

    const FrCommandHint *hints;
    /* Optional: a field beside the terminal's entry. While it is filled, `@VALUE ` goes before each command.
     */
    const FrField *command_target;
    gboolean binary_protocol; /* the terminal starts in hex */
    /* Optional: a question, translated, to ask before a typed command that can do damage; else NULL. */
    const char *(*warn_of_command)(const char *text);
    /* A frame in words, or NULL. */
    char *(*explain)(const FrTraffic *traffic);

    const FrProgramKind *const *kinds; /* ends with NULL; the first is what the editor opens with */
    const FrBoard *board;
};

/* `id` may be NULL for the default. */
const FrModel *fr_device_find_model(const FrDevice *device, const char *id, GError **error);
const FrAction *fr_device_find_action(const FrDevice *device, const char *id);
