/* One end of an Ethernet cable: a TAP device, or a packet socket. No call blocks. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "host/base/error.h"

enum {
    SVL_ETHERNET_FRAME_BYTES = 1518 /* with a VLAN tag, and without the check sequence */
};

struct svl_ethernet_frame {
    uint8_t bytes[SVL_ETHERNET_FRAME_BYTES];
    size_t size;
    int64_t age_ns; /* how long it lay in the kernel, where that is known */
};

struct svl_ethernet {
    int descriptor; /* -1 once the device has gone */
    bool is_tap;
    unsigned index; /* of the interface; a new one of the same name has another */
    int trouble;    /* the errno of the last receive that failed, until its owner clears it */
};

/* Fails on a name that Linux does not give to an interface. */
bool svl_ethernet_check_name(const char *name, struct svl_error *error);

/* Attaches to the interface if it exists, and else creates a TAP device, which goes with us. */
bool svl_ethernet_open(struct svl_ethernet *self, const char *name, struct svl_error *error);

/* The master's end: a packet socket on an interface that exists, even if that is a TAP device. */
bool svl_ethernet_open_as_master(struct svl_ethernet *self, const char *name,
                                 struct svl_error *error);

/*
 * A mark on the interface that only one process can hold, until it closes the result. -1 with
 * EADDRINUSE if another has it.
 */
int svl_ethernet_claim(const char *name);

/* Whether the interface of this name is up and ours. One that was made anew is attached first. */
bool svl_ethernet_recover(struct svl_ethernet *self, const char *name);

bool svl_ethernet_is_up(const char *name);

/* Whether it has a carrier too. */
bool svl_ethernet_is_running(const char *name);

/* False if no frame waits. Our own never come back, and overlong ones are dropped. */
bool svl_ethernet_receive(struct svl_ethernet *self, struct svl_ethernet_frame *frame);

/* As on a cable, a frame that cannot be sent is lost. errno then says why. */
bool svl_ethernet_send(const struct svl_ethernet *self, const struct svl_ethernet_frame *frame);

void svl_ethernet_close(struct svl_ethernet *self);
