/*
 * What has lately passed on a machine's buses, in a fixed amount of memory. Recording only copies
 * bytes; nothing is decoded until somebody asks.
 *
 * A message is a request with its reply, or a frame by itself. One that keeps coming back is kept
 * a few times, and from then on only as the latest of its stream, so it cannot push out the rest.
 */
#pragma once

#include "host/traffic/record.h"
#include "sim/machine.h"

enum {
    SVL_KEPT_MESSAGES = 4096,
    SVL_KEPT_STREAMS = 2048,
    SVL_KEPT_IMAGES = 32,
};

/* How often something has come without a long break. */
struct svl_rhythm {
    uint64_t count;
    int64_t first_ns;
    int64_t last_ns;
};

struct svl_stream {
    struct svl_rhythm rhythm;
    bool is_folded;
    struct svl_bus_record latest;
};

/* The latest of one logical datagram of EtherCAT. */
struct svl_image {
    struct svl_rhythm rhythm;
    uint32_t address;
    uint16_t size;
    uint16_t working_counter;
    uint8_t transfer;
    uint8_t sent[SVL_FRAME_MAX_BYTES];
    uint8_t returned[SVL_FRAME_MAX_BYTES];
};

/* A drive's request that waits for its reply. */
struct svl_dialogue {
    bool is_open;
    struct svl_bus_record record;
    uint32_t block_ender; /* during a block transfer, the identifier of the frame that ends it */
};

struct svl_traffic {
    const struct svl_machine *machine;
    uint64_t message_count;
    struct svl_bus_record messages[SVL_KEPT_MESSAGES];
    struct svl_stream streams[SVL_KEPT_STREAMS];
    uint16_t folded[SVL_KEPT_STREAMS]; /* the places of the streams that were ever folded */
    size_t folded_count;
    struct svl_image images[SVL_KEPT_IMAGES];
    struct svl_dialogue dialogues[]; /* one for each drive, and one more for requests to none */
};

/* NULL if memory is short. free() it. */
struct svl_traffic *svl_traffic_create(const struct svl_machine *machine);

/* Stamps it with the machine's time. */
void svl_traffic_add(struct svl_traffic *self, const struct svl_bus_record *record);

/* A request to a drive, which gives up on any before it. Events explain it until its reply. */
void svl_traffic_ask(struct svl_traffic *self, const struct svl_bus_record *request);

/* False if that drive had been asked nothing. */
bool svl_traffic_answer(struct svl_traffic *self, int32_t drive, const uint8_t *reply, size_t size);

/* Adds the requests that have waited too long for a reply. */
void svl_traffic_give_up(struct svl_traffic *self);

/* For a struct svl_event_listener, whose context is the traffic. */
void svl_traffic_hear_event(void *context, size_t drive, const struct svl_event *event);

/* Messages count from 1. NULL for one that is no longer kept, or is yet to come. */
const struct svl_bus_record *svl_traffic_message(const struct svl_traffic *self, uint64_t number);

void svl_rhythm_beat(struct svl_rhythm *self, int64_t now_ns);
