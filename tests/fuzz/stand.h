/*
 * A served machine with no operating system: its clock, its log, its record of the traffic, and the
 * loop that turns its links. A stand must not be moved.
 */
#pragma once

#include <setjmp.h>

#include "host/links/can_hub.h"
#include "tests/fuzz/fuzz.h"

struct stand {
    struct svl_assembly assembly;
    struct svl_node *node; /* the first */
    struct svl_clock clock;
    struct svl_capture capture;
    struct svl_can_hub hub;
    struct svl_server_link links[2];
    size_t link_count;
    struct snapshot *snapshot;
};

enum bus {
    ON_MODBUS,
    ON_CANOPEN,
    ON_ETHERCAT,
    ON_ANY_BUS,
    BUS_COUNT,
};

/* It goes nowhere, unless SVL_FUZZ_LOG is set in the environment. */
struct svl_log *stand_log(void);

typedef void player(struct stand *stand, struct input input);

/*
 * Takes the first piece: a byte that picks one of the bus's models, and one whose lowest bit asks
 * for real time. Plays the rest on a drive that has just powered up.
 */
void stand_play(struct input input, enum bus bus, player *play);

/* The same in lock-step, on a stand of one's own whose assembly has powered up. */
void stand_try(struct stand *self, player *play);

/* Where to open the next link. */
struct svl_server_link *stand_link(struct stand *self);

/* Sends bytes down the cable, and serves the links until they have no more to do. */
void stand_send(struct stand *self, const void *bytes, size_t size);

/* Time passes for the drives, as `POST /api/step` or the wall clock would have it. */
void stand_wait(struct stand *self, int64_t duration_ns);

/* Requires of each plant that its numbers are finite. */
void require_sound_plants(const struct svl_machine *machine);

/* An input may order hours of simulation. This jumps out of the machine once it has had enough. */
void limit_time(struct svl_machine *machine, jmp_buf *way_out);
