/*
 * The registers and the EEPROM of one EtherCAT slave, as a master reaches them. The slave is
 * addressed by its position, so no other is touched and none needs a station address.
 */
#pragma once

#include "host/client/links.h"
#include "host/network/ethernet.h"

struct svl_far_slave {
    struct svl_ethernet cable;
    struct svl_client_route route;
    unsigned retries;
    uint8_t index; /* of the last datagram */
};

/* Both fail if the frame is lost at every try, or the slave does not take the access. */
bool svl_far_slave_read(struct svl_far_slave *self, uint16_t address, uint8_t *bytes, size_t count,
                        struct svl_error *error);
bool svl_far_slave_write(struct svl_far_slave *self, uint16_t address, const uint8_t *bytes,
                         size_t count, struct svl_error *error);

/* Reads a register of two bytes until its bits under the mask are as wanted, or one of `alarming`
 * is set. At the deadline it fails, and leaves the error as it is. */
struct svl_awaited_bits {
    uint16_t address;
    uint16_t mask;
    uint16_t wanted;
    uint16_t alarming;
};

bool svl_far_slave_await(struct svl_far_slave *self, struct svl_awaited_bits awaited,
                         int64_t deadline_ns, struct svl_error *error);

/* Two words of the EEPROM. */
bool svl_far_slave_read_eeprom(struct svl_far_slave *self, uint16_t word, uint8_t bytes[4],
                               struct svl_error *error);
