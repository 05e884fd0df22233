/* A slave controller's FMMUs, each of which maps a run of logical bits onto its memory. */
#pragma once

#include "sim/ethercat/frame.h"
#include "sim/ethercat/memory.h"

enum {
    SVL_ESC_MAX_FMMUS = 8,
    SVL_FMMU_REGISTER_BYTES = 16,
    SVL_FMMUS_REGISTER_BYTES = SVL_ESC_MAX_FMMUS * SVL_FMMU_REGISTER_BYTES,
};

/* The registers of one FMMU. */
enum {
    SVL_FMMU_LOGICAL_START = 0,
    SVL_FMMU_LENGTH = 4,
    SVL_FMMU_LOGICAL_START_BIT = 6,
    SVL_FMMU_LOGICAL_STOP_BIT = 7,
    SVL_FMMU_PHYSICAL_START = 8,
    SVL_FMMU_PHYSICAL_START_BIT = 10,
    SVL_FMMU_TYPE = 11,
    SVL_FMMU_ACTIVATE = 12,

    SVL_FMMU_ACTIVE = 1u << 0,
};

struct svl_fmmu {
    uint64_t first_bit; /* logical */
    uint64_t end_bit;
    uint32_t physical_bit;
    uint8_t transfer;
};

/* The active ones, decoded when they are written, so that a datagram's miss costs two compares. */
struct svl_fmmus {
    size_t count;
    struct svl_fmmu active[SVL_ESC_MAX_FMMUS];
};

bool svl_fmmus_access(struct svl_esc *esc, struct svl_esc_access access);

/* A logical datagram. Returns the transfers that succeeded. */
unsigned svl_fmmus_serve(struct svl_esc *esc, const struct svl_datagram *datagram);

/* See svl_esc_foresee(). */
unsigned svl_fmmus_foresee(const struct svl_esc *esc, const struct svl_datagram *datagram);
