/*
 * A recording of the buses, as a pcap file. It is whole after each call, however the program ends.
 * A zeroed capture records nothing; neither does one whose file has failed, which the log tells.
 * A pipe whose reader stops costs one short wait; after it, frames are left out until there is
 * room.
 */
#pragma once

#include "firmware/base/can.h"
#include "host/base/log.h"
#include "host/files/outputs.h"

struct svl_capture {
    struct svl_output output;
    struct svl_log *log;
    int64_t epoch_ns; /* the date that the machine's time 0 is shown as */
    uint16_t transaction;
    bool has_can; /* its packets then have Linux's cooked header, which can hold CAN too */
    bool failed;
    bool is_pipe;
    bool is_behind; /* the pipe had no room for the last frame */
};

/* Opening such a path waits for its reader. */
bool svl_capture_is_pipe(const char *path);

bool svl_capture_open(struct svl_capture *self, const char *path, struct svl_inputs inputs,
                      int64_t epoch_ns, bool has_can, struct svl_log *log, struct svl_error *error);

void svl_capture_ethernet(struct svl_capture *self, int64_t time_ns, const uint8_t *frame,
                          size_t size);

void svl_capture_can(struct svl_capture *self, int64_t time_ns, const struct svl_can_frame *frame);

/* An RTU frame, recorded without its CRC as Modbus/UDP, which Wireshark decodes unasked. */
void svl_capture_modbus(struct svl_capture *self, int64_t time_ns, bool is_reply,
                        const uint8_t *frame, size_t size);

/* False if anything was lost. */
bool svl_capture_close(struct svl_capture *self);
