/*
 * A stand for images that measure or test the `generic` drive. The image is the master, and raises
 * each tick itself, so a run repeats to the instruction. Whatever goes wrong ends the run, with a
 * line on the console that starts with "failed".
 */
#pragma once

#include "boards/mps2-an386/servo.h"

extern struct svl_servo svl_stand;

void svl_stand_require(bool condition, const char *what);

/* Through the power-up, with factory values. */
void svl_stand_start(bool on_canopen);

/* The main loop has its turn after each. */
void svl_stand_run_ticks(unsigned count);
void svl_stand_run_ms(unsigned count);

/* Enables the drive in profile velocity, and waits for the motor to turn. */
void svl_stand_turn(void);

/* By its offset in struct svl_axis_settings. */
struct svl_entry svl_stand_setting(size_t offset);
struct svl_entry svl_stand_object(uint16_t index, uint8_t sub);

int64_t svl_stand_read(uint16_t index);
void svl_stand_write(struct svl_entry entry, int64_t raw);

/* In the row's own type. */
void svl_stand_set(struct svl_entry entry, float value);

/* These two arrive as on their UARTs, and wait for the main loop. The request lacks its CRC. */
void svl_stand_send_modbus(const uint8_t *request, size_t size);
void svl_stand_send_slcan(const char *lines);

/* The factory's mapping for EtherCAT. */
struct svl_stand_outputs {
    uint16_t controlword;
    int32_t target_units;
    int32_t target_units_s;
    int16_t target_torque_permille;
    int8_t mode;
};

void svl_stand_send_outputs(struct svl_stand_outputs outputs);

/* Takes the slave to OP, with process data of these sizes, and SYNC0 unless the cycle is 0. */
void svl_stand_go_to_op(uint16_t output_bytes, uint16_t input_bytes, uint32_t cycle_ns);

/* One datagram from the master to the slave controller. */
void svl_stand_chip_write(uint16_t address, const uint8_t *bytes, uint16_t count);
void svl_stand_chip_read(uint16_t address, uint8_t *bytes, uint16_t count);
