/*
 * What a real board has in hardware, and this one simulates in world/: the power stage with its
 * motor and sensors, the terminals, the flash for parameters, and an EtherCAT slave controller.
 * Like hardware, all of it goes on through a reset of the processor.
 */
#pragma once

#include "firmware/drive.h"

/* The build supplies it. If it has both buses, this is the descriptor for EtherCAT. */
extern const struct svl_model svl_board_model;

/* After each reset. */
void svl_world_open(const struct svl_model *model);

void svl_world_nameplate(struct svl_nameplate *nameplate);
const struct svl_storage *svl_world_storage(void);
struct svl_esc_port svl_world_slave_port(void);

/* At the start of a tick, and at its end. */
void svl_world_sample(struct svl_sample *sample);
void svl_world_actuate(const struct svl_actuation *actuation);

/* From any handler. It needs nothing of the firmware's state. */
void svl_world_cut_gates(void);

/* From the main loop, after a poll: the switches go to the terminals that have their functions. */
void svl_world_rewire(const struct svl_drive *drive);

/* From the main loop: carries EtherCAT frames between a UART and the chip. True if one passed. */
bool svl_world_serve_cable(void);
