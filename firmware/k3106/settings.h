/* The settings of the manual's figure В.4. Every member is a byte, so the struct is also the stored image. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    K3106_SETTINGS_VERSION = 1,
    K3106_BUSES = 2,
    K3106_LANS = 2,
    K3106_SPEEDS = 15,
    K3106_ADDRESSES = 256,
    K3106_DEFAULT_BAUD = 19200
};

/* The four times count how long one byte takes at the port's speed. */
typedef struct {
    uint8_t speed; /* an index into k3106_speeds */
    uint8_t slave, master, max_master;
    uint8_t reply_delay, reply_timeout, capture_timeout, start_sync;
    uint8_t transit_port; /* 1 or 2: where function 0x6D leads */
} K3106BusSettings;

typedef struct {
    uint8_t ip[4], mask[4], mac[6];
    uint8_t id;
    uint8_t routes[K3106_BUSES][K3106_ADDRESSES / 8]; /* the transit table: a bit for each address on a bus */
} K3106LanSettings;

typedef struct {
    uint8_t version;
    uint8_t spare; /* makes it a whole number of registers */
    K3106BusSettings buses[K3106_BUSES];
    K3106LanSettings lans[K3106_LANS];
} K3106Settings;

typedef enum {
    K3106_SLAVE,
    K3106_MASTER,
    K3106_MULTI_MASTER
} K3106Mode;

extern const uint32_t k3106_speeds[K3106_SPEEDS];

/* A new unit is a slave with address 1 on every port. */
void k3106_settings_init(K3106Settings *settings);
bool k3106_settings_valid(const K3106Settings *settings);

K3106Mode k3106_bus_mode(const K3106BusSettings *bus);
/* Microseconds that `count` bytes take. */
uint32_t k3106_bus_time_us(const K3106BusSettings *bus, uint32_t count);

/* Ones, then zeros, leaving room for at least two hosts. */
bool k3106_mask_valid(const uint8_t mask[4]);

bool k3106_route_is_set(const K3106LanSettings *lan, unsigned bus, uint8_t address);
void k3106_route_set(K3106LanSettings *lan, unsigned bus, uint8_t address);
