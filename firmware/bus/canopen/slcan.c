#include "firmware/bus/canopen/slcan.h"

#include <string.h>

#include "firmware/base/hex.h"

#define DONE "\r"
#define REFUSED "\a"

enum {
    ID_DIGITS = 3,
    EXTENDED_ID_DIGITS = 8,
    STAMP_DIGITS = 4,
    STAMP_WRAP_MS = 60000,
    SJA1000_QUANTA_HZ = 8000000,
};

static const int32_t RATES[] = {10000,  20000,  50000,  100000, 125000,
                                250000, 500000, 800000, 1000000};

struct svl_slcan_line svl_slcan_tell(const struct svl_slcan *self,
                                     const struct svl_can_frame *frame, int64_t time_ms)
{
    struct svl_slcan_line line = {0};
    if (self->channel == SVL_SLCAN_CLOSED) {
        return line;
    }
    char *at = line.text;
    *at++ = (frame->remote ? "rR" : "tT")[frame->extended];
    at = svl_put_hex(at, frame->extended ? EXTENDED_ID_DIGITS : ID_DIGITS, frame->id);
    at = svl_put_hex(at, 1, frame->size);
    for (size_t i = 0; i < frame->size && !frame->remote; i++) {
        at = svl_put_hex(at, 2, frame->data[i]);
    }
    at = svl_put_hex(at, self->stamps ? STAMP_DIGITS : 0, (uint32_t)(time_ms % STAMP_WRAP_MS));
    *at = SVL_SLCAN_END;
    return line;
}

static bool parse_frame(const char *line, struct svl_can_frame *frame)
{
    *frame = (struct svl_can_frame){.extended = line[0] == 'T' || line[0] == 'R',
                                    .remote = line[0] == 'r' || line[0] == 'R'};
    const size_t digits = frame->extended ? EXTENDED_ID_DIGITS : ID_DIGITS;
    uint32_t value = 0;
    if (!svl_parse_hex(line + 1, digits, &frame->id) ||
        frame->id > (frame->extended ? SVL_CAN_EXTENDED_ID_MASK : SVL_CAN_ID_MASK) ||
        !svl_parse_hex(line + 1 + digits, 1, &value) || value > SVL_CAN_DATA_BYTES) {
        return false;
    }
    frame->size = (uint8_t)value;
    const char *at = line + 2 + digits;
    for (size_t i = 0; i < frame->size && !frame->remote; i++, at += 2) {
        if (!svl_parse_hex(at, 2, &value)) {
            return false;
        }
        frame->data[i] = (uint8_t)value;
    }
    return *at == '\0';
}

static struct svl_slcan_outcome answer(const char *text)
{
    struct svl_slcan_outcome outcome = {0};
    memcpy(outcome.answer.text, text, strlen(text) + 1);
    return outcome;
}

static struct svl_slcan_outcome refuse(enum svl_slcan_objection objection)
{
    return (struct svl_slcan_outcome){.answer = {REFUSED}, .objection = objection};
}

static struct svl_slcan_outcome transmit(const struct svl_slcan *self, const char *line)
{
    struct svl_can_frame frame;
    if (!parse_frame(line, &frame)) {
        return refuse(SVL_SLCAN_BAD_FRAME);
    }
    if (self->channel != SVL_SLCAN_OPEN) {
        return refuse(SVL_SLCAN_NOT_OPEN);
    }
    struct svl_slcan_outcome outcome = answer(frame.extended ? "Z" DONE : "z" DONE);
    outcome.sends = true;
    outcome.frame = frame;
    return outcome;
}

/* From the two bit timing registers of an SJA1000 at 16 MHz. */
static int32_t rate_of_registers(uint32_t registers)
{
    const uint32_t prescaler = ((registers >> 8) & 0x3F) + 1;
    const uint32_t quanta = 3 + (registers & 0xF) + ((registers >> 4) & 7);
    return (int32_t)(SJA1000_QUANTA_HZ / (prescaler * quanta));
}

static struct svl_slcan_outcome configure(struct svl_slcan *self, const char *line)
{
    const size_t digits = strlen(line + 1);
    uint32_t value = 0;
    if (self->channel != SVL_SLCAN_CLOSED) {
        return refuse(SVL_SLCAN_NOT_CLOSED);
    }
    if (!svl_parse_hex(line + 1, digits, &value)) {
        return refuse(SVL_SLCAN_NO_NUMBER);
    }
    if (line[0] == 'S' && digits == 1 && value < sizeof RATES / sizeof *RATES) {
        self->bit_rate = RATES[value];
    } else if (line[0] == 's' && digits == 4) {
        self->bit_rate = rate_of_registers(value);
    } else if (line[0] == 'Z' && digits == 1 && value <= 1) {
        self->stamps = value == 1;
    } else {
        return refuse(SVL_SLCAN_BAD_CHOICE);
    }
    return answer(DONE);
}

static struct svl_slcan_outcome switch_channel(struct svl_slcan *self,
                                               enum svl_slcan_channel channel)
{
    const bool changes = (self->channel == SVL_SLCAN_CLOSED) != (channel == SVL_SLCAN_CLOSED);
    self->channel = changes ? channel : self->channel;
    return answer(changes ? DONE : REFUSED);
}

static struct svl_slcan_outcome tell_flags(struct svl_slcan *self)
{
    char line[] = "F00" DONE;
    svl_put_hex(line + 1, 2, self->flags);
    self->flags = 0;
    return answer(self->channel != SVL_SLCAN_CLOSED ? line : REFUSED);
}

struct svl_slcan_outcome svl_slcan_obey(struct svl_slcan *self, const char *line)
{
    if (line[0] != '\0' && strchr("tTrR", line[0]) != NULL) {
        return transmit(self, line);
    }
    if (line[0] != '\0' && strchr("SsZ", line[0]) != NULL) {
        return configure(self, line);
    }
    switch (strlen(line) <= 1 ? line[0] : '?') {
    case '\0':
        return answer(DONE);
    case 'O':
        return switch_channel(self, SVL_SLCAN_OPEN);
    case 'L':
        return switch_channel(self, SVL_SLCAN_LISTENING);
    case 'C':
        return switch_channel(self, SVL_SLCAN_CLOSED);
    case 'V':
        return answer("V1013" DONE);
    case 'N':
        return answer("NSVL0" DONE);
    case 'F':
        return tell_flags(self);
    default:
        return refuse(SVL_SLCAN_BAD_COMMAND);
    }
}
