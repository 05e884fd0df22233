/*
 * A logic analyser on a drive's output terminals: the last edges of each, with their time and with
 * the true position of the shaft then. The shaft is that of the axis which works the terminal.
 */
#pragma once

#include "firmware/drive.h"
#include "sim/plant/plant.h"

enum {
    SVL_KEPT_EDGES = 8
};

struct svl_edge {
    int64_t time_ns;
    int64_t shaft_position; /* SVL_PLANT_UNITS_PER_TURN */
    bool on;                /* the terminal conducts from here */
};

struct svl_edges {
    struct svl_edge (*rings)[SVL_KEPT_EDGES];
    unsigned terminal_count; /* one ring each; a level of any other has no terminal to show on */
    uint32_t counts[SVL_MAX_OUTPUTS];
    uint16_t levels;
};

/* Notes the timed edges of the tick that the plant has just run, and that ends at `time_ns`. */
void svl_edges_note_timed(struct svl_edges *self, const struct svl_actuation *actuation,
                          const struct svl_drive *drive, const struct svl_plant *plant,
                          int64_t time_ns);

/* Notes the terminals that the firmware has just changed. */
void svl_edges_note_levels(struct svl_edges *self, uint16_t levels, const struct svl_drive *drive,
                           const struct svl_plant *plant, int64_t time_ns);

/* The newest edge has the age 0. NULL if there has been none of that age, or it is not kept. */
const struct svl_edge *svl_edges_recall(const struct svl_edges *self, unsigned terminal,
                                        unsigned age);
