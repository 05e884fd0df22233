/* A drive as a station: whether its model has a bus, and its alias and its state on EtherCAT. */
#pragma once

#include "host/base/error.h"
#include "sim/node.h"

struct svl_station_status {
    const char *state;
    uint16_t al_status_code; /* 0 unless the error flag is up */
    uint16_t address;
    uint16_t alias;
};

/* For a descriptor that is not on the bus, each fails with the models that have it. */
bool svl_model_check_ethercat(const struct svl_model *model, struct svl_error *error);
bool svl_model_check_canopen(const struct svl_model *model, struct svl_error *error);

/* These two need a node whose model has EtherCAT. The alias is set before its power-on. */
void svl_station_set_alias(struct svl_node *node, uint16_t alias);
struct svl_station_status svl_station_status(const struct svl_node *node);
