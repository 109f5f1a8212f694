/* The simulated MP714, and the signal generator on a demo's analogue inputs. */
#include "devices/mp714/device.h"

#include "devices/mp714/profile.h"

#include <math.h>
#include <string.h>

enum {
    GENERATED = -1, /* the value of an input that the user has not yet driven */
    GENERATOR_PORT = 1,
    SINE_MS = 2000,
    RAMP_MS = 12000,
    SPIKE_MS = 2000
};

static gint32 read_signal(FrSim *sim, FrSignal signal)
{
    const Mp714 *unit = fr_sim_state(sim);
    guint number = FR_SIGNAL_NUMBER(signal);

    switch (FR_SIGNAL_GROUP(signal)) {
    case FR_MP714_RELAY:
        return fr_sim_output(sim, (guint16)(MP714_PIN_RELAY + number - 1));
    case FR_MP714_IO:
        return fr_mp714_bit(mp714_levels(unit), number);
    case FR_MP714_ADC:
        return unit->analog[number - 1];
    default:
        return !fr_sim_output(sim, (guint16)(MP714_PIN_DRIVEN + number - 1));
    }
}

static void drive(FrSim *sim, FrSignal signal, gint32 value)
{
    guint first = FR_SIGNAL_GROUP(signal) == FR_MP714_ADC ? MP714_PIN_ADC : MP714_PIN_LINE;
    fr_sim_set_input(sim, (guint16)(first + FR_SIGNAL_NUMBER(signal) - 1), value);
}

gboolean fr_mp714_simulate(const FrProgram *program, FrSim *sim, GError **error)
{
    FrMp714Settings fresh = {0}, wanted = fr_mp714_profile_over(program->data, &fresh);
    g_autoptr(GPtrArray) commands = fr_mp714_settings_plan(&fresh, &wanted);

    for (guint i = 0; i < commands->len; i++) {
        g_autofree char *line = g_strconcat(commands->pdata[i], "\r\n", NULL);
        fr_sim_receive(sim, 0, (const guint8 *)line, strlen(line));
    }
    return TRUE;
}

typedef struct {
    FrSim *host;
} Generator;

/* Sets the inputs for the unit's next report. It needs no ticks of its own, so an idle demo sleeps. */
static void generate(void *state, uint32_t ms)
{
    FrSim *host = ((Generator *)state)->host;
    Mp714 *unit = fr_sim_state(host);
    guint32 idle = mp714_core.idle_ms(unit);
    gint64 time = fr_sim_now(host) + (idle == FW_IDLE_FOREVER ? 0 : idle);
    gboolean spikes = unit->rate > 0 && time % SPIKE_MS * unit->rate < G_TIME_SPAN_MILLISECOND;
    const gint32 values[MP714_CHANNELS] = {
        (gint32)lround(512 + 400 * sin(2 * G_PI * (double)(time % SINE_MS) / SINE_MS)),
        (gint32)(205 + 700 * (time % RAMP_MS) / RAMP_MS),
        spikes ? 900 : 120,
        675,
    };

    for (guint i = 0; i < MP714_CHANNELS; i++)
        if (fr_sim_input(host, (guint16)(MP714_PIN_ADC + i)) == GENERATED)
            mp714_core.set_input(unit, (guint16)(MP714_PIN_ADC + i), values[i]);
}

static void ignore_power_on(void *state, const FwBoard *board, uint8_t model)
{
}

static uint32_t never_wake(const void *state)
{
    return FW_IDLE_FOREVER;
}

static void furnish_demo(FrSim *sim)
{
    static const FwCore generator_core = {"generator", sizeof(Generator), .power_on = ignore_power_on,
                                          .idle_ms = never_wake, .advance = generate};
    FrSim *generator = fr_sim_new(&generator_core, 0);

    ((Generator *)fr_sim_state(generator))->host = sim;
    for (guint channel = 1; channel <= MP714_CHANNELS; channel++)
        drive(sim, FR_SIGNAL(FR_MP714_ADC, channel), GENERATED);
    fr_sim_attach(sim, GENERATOR_PORT, generator, 0);
    generate(fr_sim_state(generator), 0);
}

const FrBoard fr_mp714_board = {
    .core = &mp714_core,
    .read = read_signal,
    .drive = drive,
    .furnish_demo = furnish_demo,
    .demo_program = "pump-station.mp714",
};
