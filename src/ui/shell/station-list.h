/* The sidebar's units, kept in the settings. */
#pragma once

#include "ui/station.h"

typedef struct FrStationList FrStationList;

/* Each device gets a unit the first time that it is seen. */
FrStationList *fr_station_list_new(GSettings *settings);
/* Saves, and waits until every unit has been left in order. */
void fr_station_list_shut_down(FrStationList *list);

/* Of FrStation. */
GListModel *fr_station_list_get_model(FrStationList *list);
FrStation *fr_station_list_add(FrStationList *list, const FrDevice *device);
void fr_station_list_remove(FrStationList *list, FrStation *station);

/* A unit of the device: a connected one before any other, and a new one if there is none. */
FrStation *fr_station_list_pick(FrStationList *list, const FrDevice *device);
/* Starts a demo of each device that has no connection yet. */
void fr_station_list_start_demos(FrStationList *list);
