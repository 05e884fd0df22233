/* The simulated hardware behind world.h, for its own files and for images that test the drive. */
#pragma once

#include "boards/mps2-an386/world.h"
#include "sim/ethercat/station.h"
#include "sim/flash.h"
#include "sim/wiring.h"

enum {
    SVL_WORLD_FLASH_BYTES = 256 * 1024,
    SVL_WORLD_SEED = 1,
};

/* The model's rig.yaml, as the host resolves it when the image is built. */
extern const union svl_rig_words {
    uint32_t words[sizeof(struct svl_rig) / sizeof(uint32_t)];
    struct svl_rig rig;
} svl_world_rig;

struct svl_world {
    struct svl_actuation actuation;
    const struct svl_model *model; /* NULL before the first reset */
    int64_t time_ns;
    uint32_t ticks;
    struct svl_plant plant;
    struct svl_wiring wiring;
    struct svl_station station;
    struct svl_flash flash;
    uint8_t flash_bytes[SVL_WORLD_FLASH_BYTES];
};

extern struct svl_world svl_world;

/* A frame passes the slave controller now. */
void svl_world_pass(struct svl_frame *frame);
