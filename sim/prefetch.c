#include "sim/prefetch.h"

enum {
    LINE_BYTES = 64,
    BUFFERS = 3,      /* of a SyncManager */
    USUAL_SLOTS = 10, /* of a PDO */
};

static void fetch(const void *from, const void *to)
{
#if defined(__GNUC__) && !defined(__arm__)
    for (const char *line = from; line < (const char *)to; line += LINE_BYTES) {
        __builtin_prefetch(line, 0, 2);
    }
    __builtin_prefetch((const char *)to - 1, 0, 2);
#else
    (void)from;
    (void)to;
#endif
}

#define FETCH(object) fetch(&(object), &(object) + 1)

void svl_prefetch_station(const struct svl_station *station)
{
    static const uint16_t REGISTERS[] = {
        SVL_ESC_DL_STATUS,       SVL_ESC_AL_EVENT,         SVL_ESC_WATCHDOG_TIME,
        SVL_ESC_WATCHDOG_STATUS, SVL_ESC_SYNC_MANAGERS,    SVL_ESC_SYSTEM_TIME,
        SVL_ESC_SYNC_ACTIVATION, SVL_ESC_WATCHDOG_DIVIDER,
    };
    const struct svl_esc *esc = &station->esc;
    fetch(station, &esc->backlog.arrivals_ns[1]);
    FETCH(esc->eeprom.done_ns);
    for (size_t i = 0; i < SVL_COUNT_OF(REGISTERS); i++) {
        FETCH(esc->memory[REGISTERS[i]]);
    }
}

/* Only once the station itself has been asked for, since that says where these are. */
static void fetch_buffers(const struct svl_esc *esc)
{
    const struct svl_backlog *backlog = &esc->backlog;
    FETCH(backlog->arrivals_ns[backlog->oldest]);
    FETCH(backlog->bytes[backlog->oldest * backlog->buffer_bytes]);
    for (unsigned i = SVL_SM_OUTPUTS; i <= SVL_SM_INPUTS; i++) {
        const size_t start = esc->buffers[i].start;
        const size_t end = start + BUFFERS * (size_t)esc->buffers[i].size;
        if (start < end && end <= SVL_ESC_MEMORY_BYTES) {
            fetch(esc->memory + start, esc->memory + end);
        }
    }
}

static void fetch_drive(const struct svl_node *node)
{
    const struct svl_drive *drive = &node->drive;
    const struct svl_process *process = &drive->slave.process;
    fetch(drive, &drive->modbus);
    fetch(&drive->modbus_requests_seen, &drive->slave.mailbox.coe.data);
    fetch(&drive->slave.mailbox.coe.data + 1, &process->slots[SVL_RX][USUAL_SLOTS]);
    fetch(process->slots[SVL_TX], &process->slots[SVL_TX][USUAL_SLOTS]);
    fetch(&process->slots + 1, &drive->nameplate);
    fetch(&drive->dictionary, &drive->dictionary.unsaved);
    FETCH(drive->dictionary.unsaved_count);
    fetch(&drive->events.posted, drive + 1);
    fetch(&node->plant, &node->plant.axis[1]);
    fetch(&node->wiring, &node->flash);
    fetch(&node->seed, node + 1);
}

void svl_prefetch_node(const struct svl_node *node, unsigned part)
{
    if (part == 0) {
        fetch_drive(node);
        return;
    }
    const struct svl_channel *channel = node->drive.channels;
    const struct svl_axis *axis = &channel->axis;
    if (part == 1) {
        fetch(axis, &axis->alarms.history);
        fetch(&axis->alarms.history.newest, axis->averager.steps_counts);
        fetch(axis + 1, channel + 1);
    } else if (part == 2) {
        FETCH(*axis->config);
    } else {
        FETCH(*node->drive.settings);
    }
    if (node->station != NULL && part == 1) {
        svl_prefetch_station(node->station);
    } else if (node->station != NULL && part == SVL_PREFETCH_PARTS - 1) {
        fetch_buffers(&node->station->esc);
    }
}
