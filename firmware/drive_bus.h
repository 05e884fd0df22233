/* Ties the bus slave to the dictionary and the axes. Only the drive's own files call these. */
#pragma once

#include "firmware/drive.h"

/* The rules of the bus for a write, as the dictionary's owner is asked for them. */
enum svl_refusal svl_drive_bus_judge(void *context, struct svl_entry entry, int64_t raw,
                                     bool is_preset);

void svl_drive_bus_poll(struct svl_drive *self);

/* In each tick, before the axes run. */
void svl_drive_bus_tick(struct svl_drive *self, const struct svl_sample *sample,
                        struct svl_actuation *actuation);

/* What the bus gives this axis cause for, in the present millisecond. */
uint64_t svl_drive_bus_causes(const struct svl_drive *self, const struct svl_axis *axis);

/* 603Fh for the AL error that stands, or 0. A master may ask before a tick has raised its alarm. */
uint16_t svl_drive_bus_error_code(const struct svl_drive *self, const struct svl_axis *axis);

void svl_drive_bus_observe(const struct svl_drive *self, struct svl_bus_signals *signals);

/* Of every axis, as if the master had done it, so the controlword reads back what is in force. */
void svl_drive_clear_control_bit(struct svl_drive *self, unsigned bit);
