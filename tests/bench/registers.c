/* Usage: bench-registers TCP_PORT ROUNDS
 *
 * Reads all the registers of a K-3106 on loopback, by turns through Ferrule's driver and with a bare
 * libmodbus loop. Prints the microseconds of both for each round. */
#include "devices/registry.h"
#include "service/unit.h"

#include <errno.h>
#include <modbus.h>
#include <stdio.h>

enum {
    REGISTERS = 4096
};

static gint64 time_ferrule(FrUnit *unit, GArray *readings)
{
    g_autoptr(GError) error = NULL;
    gint64 began = g_get_monotonic_time();

    if (!fr_unit_get(unit, readings, &error))
        g_error("%s", error->message);
    return g_get_monotonic_time() - began;
}

static gint64 time_libmodbus(modbus_t *context, guint16 *values)
{
    gint64 began = g_get_monotonic_time();

    for (int at = 0; at < REGISTERS; at += MODBUS_MAX_READ_REGISTERS)
        if (modbus_read_registers(context, at, MIN(MODBUS_MAX_READ_REGISTERS, REGISTERS - at), values + at) <
            0)
            g_error("%s", modbus_strerror(errno));
    return g_get_monotonic_time() - began;
}

int main(int argc, char **argv)
{
    g_return_val_if_fail(argc == 3, 2);

    g_autoptr(GError) error = NULL;
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autofree char *port = g_strconcat("tcp://127.0.0.1:", argv[1], NULL);
    g_autoptr(FrUnit) unit =
        fr_unit_open(fr_device_find("k3106"), &(FrAddress){.port = port}, NULL, cancellable, &error);
    g_autoptr(GArray) signals = g_array_new(FALSE, FALSE, sizeof(FrSignal));

    if (!unit || !fr_signals_parse(unit->model->signals, "r0..r4095", signals, &error))
        g_error("%s", error->message);

    g_autoptr(GArray) readings = fr_readings_new(signals);
    modbus_t *context = modbus_new_tcp_pi("127.0.0.1", argv[1]);
    guint16 values[REGISTERS] = {0};

    modbus_set_slave(context, 1);
    modbus_set_response_timeout(context, 30, 0);
    if (modbus_connect(context) != 0)
        g_error("%s", modbus_strerror(errno));
    for (gint64 rounds = g_ascii_strtoll(argv[2], NULL, 10); rounds > 0; rounds--) {
        gint64 ours = time_ferrule(unit, readings);
        printf("%" G_GINT64_FORMAT " %" G_GINT64_FORMAT "\n", ours, time_libmodbus(context, values));
    }
    for (guint i = 0; i < REGISTERS; i++)
        g_assert_cmpint(g_array_index(readings, FrReading, i).value, ==, values[i]);
    modbus_close(context);
    modbus_free(context);
    return 0;
}
