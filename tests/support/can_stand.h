/* Generic drives on a CAN bus, worked by frames in hexadecimal. */
#pragma once

#include <stdio.h>
#include <string.h>

#include "firmware/base/bytes.h"
#include "firmware/base/timebase.h"
#include "host/links/text_stream.h"
#include "host/setup/assembly.h"
#include "tests/support/check.h"

enum {
    MOST_HEARD = 512
};

struct stand {
    struct svl_assembly assembly;
    struct svl_machine *machine;
    struct svl_can_passage heard[MOST_HEARD];
    size_t count;
    size_t seen;
};

static inline void note_frame(void *context, const struct svl_can_passage *passage)
{
    struct stand *stand = context;
    if (passage->sender != stand && stand->count < MOST_HEARD) {
        stand->heard[stand->count++] = *passage;
    }
}

static inline struct stand *open_stand(size_t drives, bool lockstep)
{
    static struct stand stand;
    svl_assembly_free(&stand.assembly);
    memset(&stand, 0, sizeof stand);
    struct svl_plan plan = {.on_canopen = true};
    svl_plan_add_drive(&plan, "generic", (struct svl_place){"test", 0})->count = drives;
    assert_true(svl_assembly_create(&stand.assembly, &plan, &(struct svl_error){0}));
    assert_true(svl_assembly_power_up(&stand.assembly));
    svl_plan_free(&plan);
    stand.machine = &stand.assembly.machine;
    svl_can_bus_open(
        stand.machine,
        (struct svl_can_bus_setup){.lockstep = lockstep, .context = &stand, .hear = note_frame});
    stand.seen = stand.count;
    return &stand;
}

/* One drive, node 1, on a bus that takes no time. */
static inline int start_stand(void **state)
{
    *state = open_stand(1, true);
    return 0;
}

#define can_test(test) cmocka_unit_test_setup(test, start_stand)

static inline void offer(struct stand *stand, struct svl_can_frame frame)
{
    svl_can_bus_offer(stand->machine,
                      &(struct svl_can_passage){frame, svl_can_bus_rate(stand->machine), stand,
                                                stand->machine->time_ns});
}

static inline void put(struct stand *stand, uint32_t id, const char *hex)
{
    struct svl_can_frame frame = {.id = id};
    for (uint32_t byte = 0; svl_parse_hex(hex, 2, &byte); hex += 2) {
        frame.data[frame.size++] = (uint8_t)byte;
    }
    offer(stand, frame);
}

static inline void request(struct stand *stand, uint32_t id)
{
    offer(stand, (struct svl_can_frame){.id = id, .remote = true});
}

static inline void run_ms(struct stand *stand, uint64_t ms)
{
    svl_machine_run(stand->machine, ms * SVL_TICKS_PER_MS);
}

/* The next frame that has this identifier; those before it are passed over. */
static inline const struct svl_can_frame *next(struct stand *stand, uint32_t id)
{
    while (stand->seen < stand->count) {
        const struct svl_can_frame *frame = &stand->heard[stand->seen++].frame;
        if (frame->id == id) {
            return frame;
        }
    }
    return NULL;
}

static inline void expect(struct stand *stand, uint32_t id, const char *hex)
{
    const struct svl_can_frame *frame = next(stand, id);
    const struct svl_short_text found =
        frame != NULL ? svl_hex_text(frame->data, frame->size) : (struct svl_short_text){"none"};
    assert_string_equal(found.text, hex);
}

static inline unsigned count_frames(struct stand *stand, uint32_t id)
{
    unsigned count = 0;
    while (next(stand, id) != NULL) {
        count++;
    }
    return count;
}

static inline void converse(struct stand *stand, const char *question, const char *answer)
{
    put(stand, 0x601, question);
    expect(stand, 0x581, answer);
}

/* An expedited SDO to node 1. Returns the reply's last four bytes: a value, or an abort code. */
static inline uint32_t sdo(struct stand *stand, uint8_t command, uint32_t address, uint32_t value)
{
    struct svl_can_frame frame = {.id = 0x601, .size = 8, .data = {command}};
    svl_put_le16(frame.data + 1, (uint16_t)(address >> 8));
    frame.data[3] = (uint8_t)address;
    svl_put_le32(frame.data + 4, value);
    offer(stand, frame);
    const struct svl_can_frame *reply = next(stand, 0x581);
    assert_non_null(reply);
    return reply != NULL ? svl_get_le32(reply->data + 4) : 0;
}

/* An address is index * 256 + sub-index. */
#define get(stand, address) sdo(stand, 0x40, address, 0)
#define try_set(stand, address, value) sdo(stand, 0x22, address, value)
#define set(stand, address, value) assert_int_equal(try_set(stand, address, value), 0)
