/* The machine's serial ports, and why one cannot be had. */
#pragma once

#include <glib.h>

typedef struct {
    char *path;
    char *stable_path; /* the by-id name where there is one, else the path */
    char *description;
    char *usb_id; /* `04d8:000a`, or NULL */
} FrPort;

/* FrPort, USB adapters first. It opens none of them. */
GPtrArray *fr_ports_list(void);

/* What to tell a user whose adapter is not in the list, or NULL if one is. */
const char *fr_ports_hint(const GPtrArray *ports);

/* The by-id name of `path`, which survives replugging, or a copy of `path`. */
char *fr_port_stable_path(const char *path);
gboolean fr_port_is_pseudo_terminal(const char *path);

/* "name (process N)" of another program that has the port open, or NULL where none can be seen. */
char *fr_port_find_holder(const char *path);

/* Why open() failed with the errno `cause`, and what to do about it. */
char *fr_port_explain_failure(const char *path, int cause, gboolean sandboxed);
gboolean fr_in_sandbox(void);
