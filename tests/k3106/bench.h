/* Frames written as hex, for a core or a driver alone. The CRCs that the tests spell out are pymodbus's;
 * elsewhere a closing `+` stands for the CRC. */
#pragma once

#include "devices/k3106/driver.h"
#include "k3106/k3106.h"
#include "support/checks.h"
#include "support/rig.h"

GByteArray *bytes_of(const char *hex);

/* A core, and what it has sent on each port. */
typedef struct {
    FrSim *sim;
    GByteArray *sent[K3106_PORTS];
} Bench;

/* `settings` may be NULL for a new unit's. */
Bench *bench_new(const K3106Settings *settings);
void bench_free(Bench *bench);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Bench, bench_free)

void bench_send(Bench *bench, guint8 port, const char *hex);
void bench_wait(Bench *bench, gint64 ms);
/* Asserts, and then forgets, all that the port has sent. */
#define bench_expect(bench, port, hex) bench_expect_at(G_STRLOC, bench, port, hex)
void bench_expect_at(const char *where, Bench *bench, guint8 port, const char *hex);
/* Sends, waits for longer than any framing takes, and expects. */
#define bench_ask(bench, port, request, reply)                                                               \
    (bench_send(bench, port, request), bench_wait(bench, 30), bench_expect(bench, port, reply))

/* A new unit's, with RS-485 port 2 as a master. */
K3106Settings gateway_settings(void);

/* Steps for rig_connect_script() from pairs of request and reply, ending with NULL. A reply may be empty. */
GArray *steps_of(const char *const *frames);
