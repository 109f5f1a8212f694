/* The two memories, and the service map through which they are read and written. */
#include "asou4/asou4.h"

#include "common/bytes.h"

#define INTERNAL_STORE                                                                                       \
    {                                                                                                        \
        0, ASOU4_INTERNAL_SIZE                                                                               \
    }
#define EXTERNAL_STORE                                                                                       \
    {                                                                                                        \
        FW_STORE_SPAN(ASOU4_INTERNAL_SIZE), sizeof(Asou4Image)                                               \
    }

bool asou4_uses_external(const Asou4 *unit)
{
    return unit->model == ASOU4_MODEL_E && unit->switches & ASOU4_SWITCH_EXTERNAL;
}

FwStore asou4_store(bool external)
{
    return external ? (FwStore)EXTERNAL_STORE : (FwStore)INTERNAL_STORE;
}

static bool accepts(void *context, const uint8_t *bytes, uint32_t length)
{
    /* The store's capacity already holds the internal memory to its 150 commands. */
    return asou4_image_is_sound(bytes, length, ASOU4_EXTERNAL_MEMORY);
}

const uint8_t *asou4_find_image(const FwBoard *board, bool external, uint32_t *length)
{
    const uint8_t *image = fw_store_find(board, asou4_store(external), length);
    return image && accepts(NULL, image, *length) ? image : NULL;
}

void asou4_write_factory_image(const FwBoard *board, bool external)
{
    uint8_t image[ASOU4_INTERNAL_SIZE];
    Asou4Settings settings = asou4_default_settings();

    for (int i = 0; i < ASOU4_START_POINTS; i++)
        settings.starts[i].command = asou4_factory_starts[i];
    fw_copy(image, &settings, sizeof settings);
    fw_copy(image + sizeof settings, asou4_factory_commands,
            asou4_factory_command_count * sizeof(Asou4Command));
    fw_store_save(board, asou4_store(external), image,
                  (uint32_t)ASOU4_IMAGE_SIZE(asou4_factory_command_count));
}

static void committed(void *context, const uint8_t *bytes, uint32_t length)
{
    asou4_load(context);
}

static uint16_t run_state(void *context)
{
    const Asou4Sequencer *sequencer = &((Asou4 *)context)->sequencer;

    if (sequencer->fault.error)
        return FW_RUN_FAULTED;
    return asou4_sequencer_is_running(sequencer) ? FW_RUN_RUNNING : FW_RUN_STOPPED;
}

static FwModbusException set_run_state(void *context, uint16_t state)
{
    Asou4 *unit = context;

    if (state == FW_RUN_STOPPED)
        asou4_sequencer_fail(&unit->sequencer, (Asou4Fault){0});
    else if (state != FW_RUN_RUNNING)
        return FW_MODBUS_BAD_VALUE;
    else if (run_state(unit) != FW_RUN_RUNNING)
        asou4_start(unit, 0);
    return FW_MODBUS_OK;
}

/* Model S has only the second. */
static const FwRegion regions[] = {
    {ASOU4_REGION_EXTERNAL, EXTERNAL_STORE, .accepts = accepts, .committed = committed},
    {ASOU4_REGION_INTERNAL, INTERNAL_STORE, .accepts = accepts, .committed = committed},
    {0},
};

const FwServiceMap *asou4_service_map(uint8_t model)
{
    static const FwServiceMap both = {regions, run_state, set_run_state};
    static const FwServiceMap internal = {regions + 1, run_state, set_run_state};

    return model == ASOU4_MODEL_E ? &both : &internal;
}
