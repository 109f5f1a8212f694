#include "k3106/settings.h"

#include "common/bytes.h"

enum {
    BITS_PER_BYTE = 10,
    DEFAULT_SPEED = 6
};

const uint32_t k3106_speeds[K3106_SPEEDS] = {1200,  2400,  4800,  7200,   9600,   14400,  19200, 28800,
                                             38400, 57600, 76800, 115200, 153600, 230400, 307200};

void k3106_settings_init(K3106Settings *settings)
{
    *settings = (K3106Settings){.version = K3106_SETTINGS_VERSION};
    for (unsigned i = 0; i < K3106_BUSES; i++)
        settings->buses[i] = (K3106BusSettings){.speed = DEFAULT_SPEED,
                                                .slave = 1,
                                                .master = 1,
                                                .reply_delay = 4,
                                                .reply_timeout = 192,
                                                .capture_timeout = 255,
                                                .start_sync = 255,
                                                .transit_port = (uint8_t)(K3106_BUSES - i)};
    for (unsigned i = 0; i < K3106_LANS; i++)
        settings->lans[i] = (K3106LanSettings){.ip = {192, 168, 10, (uint8_t)(i + 1)},
                                               .mask = {255, 255, 255, 0},
                                               .mac = {0x02, 0x00, 0x00, 0x31, 0x06, (uint8_t)(i + 1)},
                                               .id = 1};
}

bool k3106_mask_valid(const uint8_t mask[4])
{
    uint32_t hosts = ~fw_get32(mask);
    return hosts >= 3 && hosts != UINT32_MAX && (hosts & (hosts + 1)) == 0;
}

bool k3106_settings_valid(const K3106Settings *settings)
{
    bool valid = settings->version == K3106_SETTINGS_VERSION;

    for (const K3106BusSettings *bus = settings->buses; bus < settings->buses + K3106_BUSES; bus++)
        valid &= bus->speed < K3106_SPEEDS && bus->transit_port >= 1 && bus->transit_port <= K3106_BUSES;
    for (const K3106LanSettings *lan = settings->lans; lan < settings->lans + K3106_LANS; lan++)
        valid &= k3106_mask_valid(lan->mask);
    return valid;
}

K3106Mode k3106_bus_mode(const K3106BusSettings *bus)
{
    if (bus->master > bus->max_master)
        return K3106_SLAVE;
    return bus->max_master == 0 ? K3106_MASTER : K3106_MULTI_MASTER;
}

uint32_t k3106_bus_time_us(const K3106BusSettings *bus, uint32_t count)
{
    /* Every speed is a multiple of 100, which keeps this within 32 bits. */
    return count * BITS_PER_BYTE * 10000 / (k3106_speeds[bus->speed] / 100);
}

bool k3106_route_is_set(const K3106LanSettings *lan, unsigned bus, uint8_t address)
{
    return lan->routes[bus][address / 8] >> address % 8 & 1;
}

void k3106_route_set(K3106LanSettings *lan, unsigned bus, uint8_t address)
{
    lan->routes[bus][address / 8] |= (uint8_t)(1U << address % 8);
}
