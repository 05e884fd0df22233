#include "sim/ethercat/line.h"

#include "sim/machine.h"
#include "sim/prefetch.h"

enum {
    PREFETCH_DRIVES = 4,
    HOP_NS = 600, /* through two PHYs, a short cable and a chip, either way */

    /* In real time, the firmware sees to these at once, and to the others in its next turn. */
    URGENT_EVENTS = SVL_AL_EVENT_CONTROL,
};

bool svl_line_next(const struct svl_machine *machine, struct svl_walk *walk)
{
    const bool first = walk->node == NULL;
    for (size_t i = first ? 0 : (size_t)(walk->node - machine->nodes) + 1; i < machine->node_count;
         i++) {
        struct svl_node *node = &machine->nodes[i];
        if (node->station != NULL) {
            *walk = (struct svl_walk){node, node->station, first ? 0 : walk->position + 1};
            return true;
        }
    }
    return false;
}

/* Returns the number of stations. */
static size_t lay_cables(struct svl_machine *machine)
{
    size_t count = 0;
    svl_reach_forget(&machine->line.reach);
    struct svl_esc *before = NULL;
    for (struct svl_walk walk = {0}; svl_line_next(machine, &walk); count++) {
        const bool up = !walk.station->link_down;
        svl_ports_set_link(&walk.station->esc, SVL_PORT_IN, up);
        if (before != NULL) {
            svl_ports_set_link(before, SVL_PORT_OUT, up);
        }
        before = &walk.station->esc;
    }
    return count;
}

size_t svl_line_open(struct svl_machine *machine, struct svl_line_timing timing)
{
    machine->line.timing = timing;
    for (struct svl_walk walk = {0}; svl_line_next(machine, &walk);) {
        struct svl_station *station = walk.station;
        if (timing.lockstep) {
            svl_dc_make_timeless(&station->esc);
        } else {
            station->esc.watchdogs.allowance_ns = timing.allowance_ns;
            svl_node_attach_station(walk.node);
        }
    }
    return lay_cables(machine);
}

/* How far a frame gets: how many chips work on it, and whether it comes back from them. */
struct journey {
    size_t chips;
    bool returns;
};

static struct journey travel(struct svl_machine *machine)
{
    size_t chips = 0;
    for (struct svl_walk walk = {0}; svl_line_next(machine, &walk);) {
        struct svl_station *station = walk.station;
        if (station->link_down) {
            break;
        }
        if (station->frames_to_lose > 0) {
            station->frames_to_lose--;
            svl_reach_forget(&machine->line.reach);
            svl_esc_count(&station->esc, SVL_ESC_INVALID_FRAMES);
            svl_esc_count(&station->esc, SVL_ESC_RECEIVE_ERRORS);
            break;
        }
        chips++;
        if (!svl_ports_lead_on(&station->esc)) {
            return (struct journey){chips, true};
        }
    }
    return (struct journey){chips, false};
}

/* The first chip finds the error, and marks the frame for the others. */
static void count_malformed(struct svl_machine *machine, struct journey journey)
{
    for (struct svl_walk walk = {0};
         svl_line_next(machine, &walk) && walk.position < journey.chips;) {
        svl_esc_count(&walk.station->esc, SVL_ESC_PROCESSING_ERRORS);
        if (walk.position > 0) {
            svl_esc_count(&walk.station->esc, SVL_ESC_FORWARDED_ERRORS);
        }
    }
}

static void pass_chip(const struct svl_line *line, struct svl_station *station,
                      struct svl_frame *frame, size_t position, size_t chips)
{
    const int64_t arrival_ns = line->frame_ns + (int64_t)position * HOP_NS;
    const int64_t behind_ns = (int64_t)(chips - 1 - position) * 2 * HOP_NS;
    svl_esc_pass(&station->esc, frame, (struct svl_passage){arrival_ns, arrival_ns + behind_ns});
}

static void prefetch_ahead(const struct svl_machine *machine, size_t drive)
{
    const size_t ahead = drive + PREFETCH_DRIVES;
    if (machine->node_count >= SVL_FEWEST_PREFETCHED && ahead < machine->node_count &&
        machine->nodes[ahead].station != NULL) {
        svl_prefetch_station(machine->nodes[ahead].station);
    }
}

/* Returns whether it comes back. */
static bool pass_chips(struct svl_machine *machine, struct svl_frame *frame)
{
    struct svl_line *line = &machine->line;
    if (!line->timing.lockstep && svl_reach_narrow(&line->reach, machine, frame, &line->passed)) {
        for (size_t i = line->passed.first; i < line->passed.end; i++) {
            pass_chip(line, machine->nodes[i].station, frame, i, machine->node_count);
        }
        return true;
    }
    const struct journey journey = travel(machine);
    for (struct svl_walk walk = {0};
         svl_line_next(machine, &walk) && walk.position < journey.chips;) {
        prefetch_ahead(machine, (size_t)(walk.node - machine->nodes));
        pass_chip(line, walk.station, frame, walk.position, journey.chips);
    }
    return journey.returns;
}

enum svl_frame_fate svl_line_pass(struct svl_machine *machine, int64_t time_ns, uint8_t *frame,
                                  size_t size)
{
    struct svl_line *line = &machine->line;
    struct svl_frame parsed;
    const enum svl_frame_kind kind = svl_frame_parse(&parsed, frame, size);
    if (kind == SVL_FRAME_NOT_ETHERCAT) {
        return SVL_FRAME_FOREIGN;
    }
    line->passed = (struct svl_span){0, machine->node_count};
    if (kind == SVL_FRAME_BROKEN) {
        count_malformed(machine, travel(machine));
        return SVL_FRAME_MALFORMED;
    }

    if (line->timing.lockstep) {
        svl_lockstep_expect(machine, &parsed);
        line->frame_ns = machine->time_ns;
    } else {
        line->frame_ns = svl_later(time_ns, svl_later(line->frame_ns, machine->time_ns));
    }
    const bool returns = pass_chips(machine, &parsed);
    svl_frame_finish(&parsed);
    return returns ? SVL_FRAME_RETURNED : SVL_FRAME_LOST;
}

static void settle_in_real_time(struct svl_machine *machine)
{
    for (size_t i = machine->line.passed.first; i < machine->line.passed.end; i++) {
        struct svl_node *node = &machine->nodes[i];
        if (node->station != NULL && (node->station->esc.raised & URGENT_EVENTS) != 0) {
            svl_node_poll(node);
            node->station->esc.raised = 0;
        }
    }
}

void svl_line_settle(struct svl_machine *machine)
{
    if (!machine->line.timing.lockstep) {
        settle_in_real_time(machine);
        return;
    }
    for (struct svl_walk walk = {0}; svl_line_next(machine, &walk);) {
        if (walk.station->esc.raised != 0) {
            svl_node_poll(walk.node);
        }
    }
    svl_lockstep_follow(machine);
    for (struct svl_walk walk = {0}; svl_line_next(machine, &walk);) {
        walk.station->esc.raised = 0;
    }
}

void svl_line_excuse(struct svl_machine *machine, int64_t late_ns)
{
    for (struct svl_walk walk = {0}; svl_line_next(machine, &walk);) {
        svl_watchdogs_excuse(&walk.station->esc, late_ns);
        svl_node_attach_station(walk.node);
    }
}

bool svl_line_is_cyclic(const struct svl_machine *machine)
{
    return machine->line.timing.lockstep && svl_lockstep_is_cyclic(machine);
}

static struct svl_station *station_of(struct svl_machine *machine, size_t drive)
{
    return drive < machine->node_count ? machine->nodes[drive].station : NULL;
}

bool svl_line_set_link_down(struct svl_machine *machine, size_t drive, bool down)
{
    struct svl_station *station = station_of(machine, drive);
    if (station != NULL) {
        station->link_down = down;
        lay_cables(machine);
    }
    return station != NULL;
}

bool svl_line_lose_frames(struct svl_machine *machine, size_t drive, uint32_t count)
{
    struct svl_station *station = station_of(machine, drive);
    if (station != NULL) {
        station->frames_to_lose = count;
        svl_reach_forget(&machine->line.reach);
    }
    return station != NULL;
}
