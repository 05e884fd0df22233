/* Modbus: the RTU link with its framer, the TCP gateway, and the registers behind both. */
#include <string.h>

#include "firmware/base/bytes.h"
#include "firmware/base/crc.h"
#include "firmware/bus/modbus/registers.h"
#include "host/links/modbus_line.h"
#include "host/links/modbus_rtu.h"
#include "host/links/modbus_tcp.h"
#include "tests/fuzz/cable.h"
#include "tests/fuzz/stand.h"

enum piece {
    RAW,     /* bytes as they are */
    PDU,     /* gets its station, and its CRC or header */
    WRITE,   /* a row's number, and values for it and those that follow */
    READ,    /* a row's number, and a count */
    SILENCE, /* the framer's patience runs out, and so many milliseconds pass for the drive */
    PIECE_KINDS,
};

enum {
    MBAP_BYTES = 7,
    UNIT_NOT_ROUTED = 255,
};

struct pdu {
    uint8_t bytes[SVL_MODBUS_MAX_PDU_BYTES];
    size_t size;
};

static struct pdu pdu_for_row(const struct svl_node *node, uint8_t function, size_t row)
{
    const struct svl_model *model = node->model;
    const uint16_t address =
        model->parameters[model->by_register[row % model->register_count]].modbus;
    struct pdu pdu = {{function, 0, 0, 0, 1}, 5};
    svl_put_be16(pdu.bytes + 1, (uint16_t)(address + node->drive.settings->modbus.address_offset));
    return pdu;
}

static struct pdu take_pdu(const struct svl_node *node, enum piece kind, struct input piece)
{
    struct pdu pdu = {0};
    if (kind == READ) {
        pdu = pdu_for_row(node, SVL_MODBUS_READ, take_word(&piece));
        pdu.bytes[4] = take_byte(&piece);
    } else if (kind == WRITE) {
        pdu = pdu_for_row(node, SVL_MODBUS_WRITE_MANY, take_word(&piece));
        pdu.bytes[4] = (uint8_t)(take_bytes(&piece, pdu.bytes + 6, sizeof pdu.bytes - 6) / 2);
        pdu.bytes[5] = 2 * pdu.bytes[4];
        pdu.size = 6 + (size_t)pdu.bytes[5];
    } else {
        pdu.size = take_bytes(&piece, pdu.bytes, sizeof pdu.bytes);
    }
    return pdu;
}

static void fall_silent(struct stand *stand, uint8_t duration_ms)
{
    stand_wait(stand, duration_ms % 32 * SVL_NS_PER_MS);
    cable.now_ns += SVL_RTU_PATIENCE_NS;
    stand_send(stand, "", 0);
}

/* Returns the reply's function. */
typedef uint8_t carrier(struct stand *stand, struct pdu pdu);

static struct svl_rtu_frame frame_of(const struct stand *stand, struct pdu pdu)
{
    struct svl_rtu_frame frame = {{svl_modbus_first_station(&stand->assembly.machine)},
                                  1 + pdu.size + 2};
    memcpy(frame.bytes + 1, pdu.bytes, pdu.size);
    svl_put_le16(frame.bytes + 1 + pdu.size, svl_crc16_modbus(frame.bytes, 1 + pdu.size));
    return frame;
}

static uint8_t by_rtu(struct stand *stand, struct pdu pdu)
{
    const struct svl_rtu_frame frame = frame_of(stand, pdu);
    cable.received_size = 0;
    stand_send(stand, frame.bytes, frame.size);
    const uint8_t *reply = (const uint8_t *)cable.received;
    return cable.received_size > 2 && svl_crc16_modbus(reply, cable.received_size) == 0 ? reply[1]
                                                                                        : 0;
}

static uint8_t by_tcp(struct stand *stand, struct pdu pdu)
{
    uint8_t bytes[MBAP_BYTES + sizeof pdu.bytes] = {[MBAP_BYTES - 1] = UNIT_NOT_ROUTED};
    svl_put_be16(bytes + 4, (uint16_t)(1 + pdu.size));
    memcpy(bytes + MBAP_BYTES, pdu.bytes, pdu.size);
    cable.received_size = 0;
    stand_send(stand, bytes, MBAP_BYTES + pdu.size);
    return cable.received_size > MBAP_BYTES ? (uint8_t)cable.received[MBAP_BYTES] : 0;
}

static uint8_t directly(struct stand *stand, struct pdu pdu)
{
    const struct svl_rtu_frame frame = frame_of(stand, pdu);
    uint8_t reply[SVL_MODBUS_MAX_FRAME_BYTES];
    const size_t size =
        svl_machine_modbus(&stand->assembly.machine, 0, frame.bytes, frame.size, reply);
    require(size == 0 || svl_crc16_modbus(reply, size) == 0, "a reply has its CRC");
    svl_clock_log_events(&stand->clock);
    return size > 0 ? reply[1] : 0;
}

static void play(struct stand *stand, struct input input, carrier *carry)
{
    for (struct input piece; take_piece(&input, &piece);) {
        const enum piece kind = take_byte(&piece) % PIECE_KINDS;
        cable.is_knocking = !cable.is_connected;
        if (kind == SILENCE) {
            fall_silent(stand, take_byte(&piece));
        } else if (kind == RAW && carry != directly) {
            stand_send(stand, piece.bytes, piece.size);
        } else {
            carry(stand, take_pdu(stand->node, kind, piece));
        }
    }
    fall_silent(stand, 0);
    if (carry == by_tcp) {
        /* A stream of MBAP has no mark by which to find its place again. */
        cable.hangs_up = true;
        stand_send(stand, "", 0);
        cable.is_knocking = true;
    }
    require(carry(stand, pdu_for_row(stand->node, SVL_MODBUS_READ, 0)) == SVL_MODBUS_READ,
            "the next good request is answered");
}

static void play_rtu(struct stand *stand, struct input input)
{
    (void)svl_modbus_rtu_link_open(stand_link(stand), "cable", &stand->clock, NULL);
    play(stand, input, by_rtu);
}

static void play_tcp(struct stand *stand, struct input input)
{
    (void)svl_modbus_tcp_link_open(stand_link(stand), (struct svl_endpoint){0}, &stand->clock,
                                   NULL);
    play(stand, input, by_tcp);
}

static void play_registers(struct stand *stand, struct input input)
{
    play(stand, input, directly);
}

void fuzz_modbus_rtu(struct input input)
{
    stand_play(input, ON_MODBUS, play_rtu);
}

void fuzz_modbus_tcp(struct input input)
{
    stand_play(input, ON_MODBUS, play_tcp);
}

void fuzz_modbus_registers(struct input input)
{
    stand_play(input, ON_MODBUS, play_registers);
}
