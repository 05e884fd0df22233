#include "firmware/bus/modbus/framer.h"

#include <string.h>

#include "firmware/base/crc.h"

enum {
    SHORTEST_FRAME_BYTES = 4,
    LENGTH_UNKNOWN = 0,
};

/* The requests of the Modbus application protocol, with their station and CRC. */
static const struct shape {
    uint8_t function;
    uint8_t fixed_bytes;
    uint8_t count_offset; /* of the number of further bytes; 0 if there are none */
} SHAPES[] = {
    {0x01, 8, 0}, {0x02, 8, 0}, {0x03, 8, 0},  {0x04, 8, 0},   {0x05, 8, 0}, {0x06, 8, 0},
    {0x07, 4, 0}, {0x0B, 4, 0}, {0x0C, 4, 0},  {0x0F, 9, 6},   {0x10, 9, 6}, {0x11, 4, 0},
    {0x14, 5, 2}, {0x15, 5, 2}, {0x16, 10, 0}, {0x17, 13, 10}, {0x18, 6, 0},
};

/* What to take from the front of the buffer, and from when on. */
struct verdict {
    enum svl_rtu_finding finding;
    size_t size;
    int64_t due_ns;
};

static size_t at_most_a_frame(size_t size)
{
    return size < SVL_RTU_FRAME_BYTES ? size : SVL_RTU_FRAME_BYTES;
}

/* The length of the request that starts here; a lower bound, while its header is incomplete. */
static size_t expected_length(const struct svl_rtu_framer *self, size_t start)
{
    const uint8_t *bytes = self->bytes + start;
    const size_t size = self->size - start;
    if (size < 2) {
        return SHORTEST_FRAME_BYTES;
    }
    for (size_t i = 0; i < sizeof SHAPES / sizeof SHAPES[0]; i++) {
        const struct shape *shape = &SHAPES[i];
        if (shape->function == bytes[1]) {
            const bool counted = shape->count_offset != 0 && shape->count_offset < size;
            return at_most_a_frame(shape->fixed_bytes + (counted ? bytes[shape->count_offset] : 0));
        }
    }
    return LENGTH_UNKNOWN;
}

static bool crc_holds(const struct svl_rtu_framer *self, size_t start, size_t size)
{
    return size >= SHORTEST_FRAME_BYTES && size <= SVL_RTU_FRAME_BYTES &&
           start + size <= self->size && svl_crc16_modbus(self->bytes + start, size) == 0;
}

static bool standard_request_at(const struct svl_rtu_framer *self, size_t start)
{
    return crc_holds(self, start, expected_length(self, start));
}

static bool still_growing(const struct svl_rtu_framer *self, size_t start)
{
    return expected_length(self, start) > self->size - start;
}

/* The length of the sound frame that starts here, or 0. */
static size_t sound_length(const struct svl_rtu_framer *self, size_t start)
{
    if (standard_request_at(self, start)) {
        return expected_length(self, start);
    }
    /* The CRC of a frame that ends in 00h also holds one byte early, so that is no proof. */
    if (still_growing(self, start)) {
        return 0;
    }
    const size_t rest = self->size - start;
    return crc_holds(self, start, rest) ? rest : 0;
}

/*
 * Where the next sound frame starts, or 0. The data of a request may look like a frame, so while
 * the first one can still be completed, only a gap counts as a start.
 */
static size_t next_start(const struct svl_rtu_framer *self, bool only_after_gaps)
{
    for (size_t start = 1; start < self->size; start++) {
        if (self->follows_gap[start] ? sound_length(self, start) > 0
                                     : !only_after_gaps && standard_request_at(self, start)) {
            return start;
        }
    }
    return 0;
}

static bool later_piece_is_growing(const struct svl_rtu_framer *self)
{
    for (size_t start = 1; start < self->size; start++) {
        if (self->follows_gap[start] && still_growing(self, start)) {
            return true;
        }
    }
    return false;
}

/* Nothing more belongs to the first `size` bytes. `silent` tells that silence ended them. */
static struct verdict close_off(const struct svl_rtu_framer *self, size_t size, bool silent)
{
    const size_t expected = expected_length(self, 0);
    if (crc_holds(self, 0, size)) {
        return (struct verdict){SVL_RTU_FRAME, size, 0};
    }
    for (size_t end = SHORTEST_FRAME_BYTES; expected == LENGTH_UNKNOWN && end < size; end++) {
        if (crc_holds(self, 0, end)) {
            return (struct verdict){SVL_RTU_FRAME, end, 0};
        }
    }
    if (expected != LENGTH_UNKNOWN && expected <= size) {
        return (struct verdict){SVL_RTU_FRAME, expected, 0};
    }
    const bool could_be_a_frame =
        expected == LENGTH_UNKNOWN && size >= SHORTEST_FRAME_BYTES && size <= SVL_RTU_FRAME_BYTES;
    return (struct verdict){could_be_a_frame && silent ? SVL_RTU_FRAME : SVL_RTU_FRAGMENT,
                            at_most_a_frame(size), 0};
}

static struct verdict judge(const struct svl_rtu_framer *self)
{
    if (self->size == 0) {
        return (struct verdict){SVL_RTU_NOTHING, 0, SVL_NEVER};
    }
    const size_t sound = sound_length(self, 0);
    if (sound > 0) {
        return (struct verdict){SVL_RTU_FRAME, sound, 0};
    }
    const bool growing = still_growing(self, 0);
    const size_t start = next_start(self, growing);
    if (start > 0) {
        return close_off(self, start, false);
    }

    const size_t hidden_start = growing ? next_start(self, false) : 0;
    struct verdict verdict =
        hidden_start > 0 ? close_off(self, hidden_start, false) : close_off(self, self->size, true);
    const bool in_doubt =
        growing || expected_length(self, 0) == LENGTH_UNKNOWN || later_piece_is_growing(self);
    if (in_doubt && svl_rtu_framer_room(self) > 0) {
        verdict.due_ns = self->heard_ns + SVL_RTU_PATIENCE_NS;
    }
    return verdict;
}

void svl_rtu_framer_put(struct svl_rtu_framer *self, const uint8_t *bytes, size_t size,
                        int64_t now_ns)
{
    memcpy(self->bytes + self->size, bytes, size);
    memset(self->follows_gap + self->size, 0, size * sizeof(bool));
    self->follows_gap[self->size] = true;
    self->size += size;
    self->heard_ns = now_ns;
}

enum svl_rtu_finding svl_rtu_framer_take(struct svl_rtu_framer *self, int64_t now_ns,
                                         struct svl_rtu_frame *frame)
{
    const struct verdict verdict = judge(self);
    if (now_ns < verdict.due_ns) {
        return SVL_RTU_NOTHING;
    }
    frame->size = verdict.size;
    memcpy(frame->bytes, self->bytes, verdict.size);
    self->size -= verdict.size;
    memmove(self->bytes, self->bytes + verdict.size, self->size);
    memmove(self->follows_gap, self->follows_gap + verdict.size, self->size * sizeof(bool));
    return verdict.finding;
}

int64_t svl_rtu_framer_deadline(const struct svl_rtu_framer *self)
{
    return judge(self).due_ns;
}
