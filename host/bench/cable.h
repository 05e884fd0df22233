/* What joins the benchmarks' master to a line of drives, and keeps its time. */
#pragma once

#include "host/network/ethernet.h"

#define SVL_LINE_MODEL "sv3"
#define SVL_LINE_RIG "ballscrew"
#define SVL_LINE_MODE_CSP "6060:00=8"

struct svl_cable {
    void *context;
    /* Sends the frames, and puts each one's answer in its place. False if one is lost. */
    bool (*exchange)(void *context, struct svl_ethernet_frame *frames, size_t count);
    /* Returns the time at which the wait ended; one that has passed is no wait. */
    int64_t (*wait_until)(void *context, int64_t time_ns);
};
