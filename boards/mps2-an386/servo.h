/* The drive on this board: its tick, and the turn that the main loop gives it. Zeroed, it is off.
 */
#pragma once

#include "boards/mps2-an386/modbus_port.h"
#include "boards/mps2-an386/slcan_port.h"

struct svl_servo {
    struct svl_drive drive;
    struct svl_channel channels[SVL_MAX_AXES];
    struct svl_axis_settings drafts[SVL_MAX_AXES];
    struct svl_canopen canopen;
    uint8_t letters[SVL_LETTERS * SVL_MAX_MAILBOX_BYTES];
    struct svl_sample sample;
    struct svl_actuation actuation;
    struct svl_modbus_port modbus;
    struct svl_slcan_port slcan;
    uint32_t polled_ticks;
    int64_t now_ns; /* as the ticks count it */
    bool is_on_bus;
    bool logs_events; /* on the console */
};

/* The build supplies it, with room for the values of either descriptor. */
extern uint32_t svl_board_values[];

/* As at power-on. It holds the ticks back meanwhile. */
void svl_servo_start(struct svl_servo *self, const struct svl_model *model);

/* From the timer's interrupt. */
void svl_servo_tick(struct svl_servo *self);

/* From the UARTs' interrupts. */
void svl_servo_gather(struct svl_servo *self);

/* From the main loop, after each interrupt. */
void svl_servo_serve(struct svl_servo *self);
