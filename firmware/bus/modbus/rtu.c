#include "firmware/bus/modbus/rtu.h"

#include <string.h>

#include "firmware/base/bytes.h"
#include "firmware/base/crc.h"
#include "firmware/bus/modbus/registers.h"

enum {
    CRC_BYTES = 2,
    SHORTEST_FRAME_BYTES = 2 + CRC_BYTES
};

void svl_modbus_rtu_receive(struct svl_modbus_rtu *self, const uint8_t *bytes, size_t size)
{
    if (size > sizeof self->frame - self->size) {
        self->overrun = true;
        return;
    }
    memcpy(self->frame + self->size, bytes, size);
    self->size += size;
}

/* Returns the size of the reply's PDU. */
static size_t answer(struct svl_modbus_rtu *self, struct svl_dictionary *dictionary, size_t size,
                     uint8_t *reply)
{
    const uint8_t function = self->frame[1];
    const uint16_t received = svl_get_le16(self->frame + size - CRC_BYTES);
    const uint16_t computed = svl_crc16_modbus(self->frame, size - CRC_BYTES);
    if (received != computed) {
        svl_events_post(dictionary->events,
                        (struct svl_event){SVL_EVENT_MODBUS_BAD_CRC, 0, {received, computed}});
        const uint8_t exception = dictionary->model->modbus.bad_crc_exception;
        return exception != 0 ? svl_modbus_refuse(function, exception, reply) : 0;
    }
    if ((function & SVL_MODBUS_EXCEPTION_FLAG) != 0) {
        return 0; /* a reply, which an adapter with its echo on has sent back */
    }
    if (self->frame[0] == SVL_MODBUS_BROADCAST && function == SVL_MODBUS_READ) {
        svl_report((struct svl_reporter){dictionary->events, 0}, SVL_EVENT_MODBUS_BROADCAST_READ,
                   0);
        return 0;
    }
    self->requests++;
    return svl_modbus_serve(dictionary, self->frame + 1, size - 1 - CRC_BYTES, reply);
}

size_t svl_modbus_rtu_silence(struct svl_modbus_rtu *self, struct svl_dictionary *dictionary,
                              uint8_t reply[SVL_MODBUS_MAX_FRAME_BYTES])
{
    const size_t size = self->overrun ? 0 : self->size;
    self->size = 0;
    self->overrun = false;

    const uint8_t station = self->frame[0];
    if (size < SHORTEST_FRAME_BYTES ||
        (station != SVL_MODBUS_BROADCAST && station != dictionary->drive.modbus.station)) {
        return 0;
    }
    const size_t pdu_size = answer(self, dictionary, size, reply + 1);
    if (pdu_size == 0 || station == SVL_MODBUS_BROADCAST) {
        return 0;
    }
    reply[0] = station;
    svl_put_le16(reply + 1 + pdu_size, svl_crc16_modbus(reply, 1 + pdu_size));
    return 1 + pdu_size + CRC_BYTES;
}
