/* CAN: the two links that speak in text, and the CANopen node behind them. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "firmware/base/bytes.h"
#include "host/links/slcan.h"
#include "host/links/socketcand.h"
#include "host/links/text_stream.h"
#include "tests/fuzz/cable.h"
#include "tests/fuzz/stand.h"

enum piece {
    FRAME,    /* an identifier with the two flags below, and the data */
    TO_NODE,  /* the same, with the node id added */
    SDO,      /* the eight bytes */
    DOWNLOAD, /* a row's number, and its value */
    FOR_ROW,  /* a row's number, and an SDO's first byte and last four */
    WAIT,     /* quarters of a millisecond */
    PIECE_KINDS,
};

enum {
    REMOTE = 0x8000,
    EXTENDED = 0x4000,
    EXPEDITED_DOWNLOAD = 0x23,
};

typedef void sender(struct stand *stand, struct svl_can_frame frame);

static uint8_t node_id(const struct stand *stand)
{
    return stand->node->drive.dictionary.node_id;
}

static struct svl_can_frame sdo(const struct stand *stand, uint8_t command, uint16_t index)
{
    struct svl_can_frame frame = {SVL_SDO_REQUEST_ID + node_id(stand), 8, .data = {command}};
    svl_put_le16(frame.data + 1, index);
    return frame;
}

static struct svl_can_frame take_frame(const struct stand *stand, enum piece kind,
                                       struct input piece)
{
    struct svl_can_frame frame = sdo(stand, 0, 0);
    if (kind == SDO) {
        take_bytes(&piece, frame.data, sizeof frame.data);
    } else if (kind == DOWNLOAD || kind == FOR_ROW) {
        const struct svl_parameter *row = take_object(&piece, stand->node->model);
        const uint8_t download = EXPEDITED_DOWNLOAD | (4 - svl_type_bytes(row->type)) << 2;
        frame = sdo(stand, kind == DOWNLOAD ? download : take_byte(&piece), row->index);
        frame.data[3] = row->sub;
        take_bytes(&piece, frame.data + 4, 4);
    } else {
        const uint16_t word = take_word(&piece);
        frame.id = (word + (kind == TO_NODE ? node_id(stand) : 0)) & SVL_CAN_ID_MASK;
        frame.remote = (word & REMOTE) != 0;
        frame.extended = (word & EXTENDED) != 0;
        frame.size = (uint8_t)take_bytes(&piece, frame.data, sizeof frame.data);
    }
    return frame;
}

/* As a master takes a node over: it wakes it, ends any transfer, and reads the device type. */
static void require_answer(struct stand *stand, sender *send, const char *answer)
{
    send(stand, (struct svl_can_frame){SVL_NMT_ID, 2, .data = {0x80, 0}});
    send(stand, sdo(stand, 0x80, 0));
    cable.received_size = 0;
    send(stand, sdo(stand, 0x40, 0x1000));
    for (int i = 0; i < 100 && !cable_has(answer, strlen(answer)); i++) {
        stand_wait(stand, SVL_NS_PER_MS);
        stand_send(stand, "", 0);
    }
    /* A parameter may have taken the drive off the bus. */
    require(cable_has(answer, strlen(answer)) || !stand->node->drive.settings->canopen.enabled,
            "the next good request is answered");
}

static void say(struct stand *stand, const char *text)
{
    stand_send(stand, text, strlen(text));
}

static void send_slcan(struct stand *stand, struct svl_can_frame frame)
{
    char line[2 * SVL_LONGEST_TEXT];
    (void)snprintf(line, sizeof line, "%c%0*" PRIX32 "%u%s\r",
                   (frame.remote ? "rR" : "tT")[frame.extended], frame.extended ? 8 : 3, frame.id,
                   frame.size, svl_hex_text(frame.data, frame.remote ? 0 : frame.size).text);
    say(stand, line);
}

static void send_socketcand(struct stand *stand, struct svl_can_frame frame)
{
    char line[SVL_LONGEST_TEXT];
    int size = snprintf(line, sizeof line, "< send %" PRIX32 " %u", frame.id, frame.size);
    for (size_t i = 0; i < frame.size; i++) {
        size += snprintf(line + size, sizeof line - (size_t)size, " %X", frame.data[i]);
    }
    say(stand, line);
    say(stand, " >");
}

static void open_slcan(struct stand *stand)
{
    svl_can_hub_open(&stand->hub, stand_link(stand), &stand->clock);
    (void)svl_slcan_link_open(stand_link(stand), "cable", &stand->hub, NULL);
}

static void say_pieces(struct stand *stand, struct input input)
{
    for (struct input piece; take_piece(&input, &piece);) {
        stand_send(stand, piece.bytes, piece.size);
    }
}

static void play_slcan(struct stand *stand, struct input input)
{
    open_slcan(stand);
    say_pieces(stand, input);
    say(stand, "\rC\rZ0\r");
    static const int32_t KBIT_S[] = {10, 20, 50, 100, 125, 250, 500, 800, 1000};
    for (size_t i = 0; i < COUNT(KBIT_S); i++) {
        if (svl_can_rates_agree(1000 * KBIT_S[i], svl_can_bus_rate(&stand->assembly.machine))) {
            say(stand, (char[]){'S', (char)('0' + i), '\r', '\0'});
        }
    }
    say(stand, "O\r");
    require_answer(stand, send_slcan, "843001000");
}

static void play_socketcand(struct stand *stand, struct input input)
{
    svl_can_hub_open(&stand->hub, stand_link(stand), &stand->clock);
    (void)svl_socketcand_link_open(stand_link(stand), (struct svl_endpoint){0}, &stand->hub, NULL);
    say_pieces(stand, input);
    say(stand, "< open can0 > < rawmode >< echo >");
    require_answer(stand, send_socketcand, " 43001000");
}

void play_canopen(struct stand *stand, struct input input)
{
    open_slcan(stand);
    say(stand, "O\r");
    for (struct input piece; take_piece(&input, &piece);) {
        const enum piece kind = take_byte(&piece) % PIECE_KINDS;
        if (kind == WAIT) {
            stand_wait(stand, take_byte(&piece) * SVL_NS_PER_MS / 4);
        } else {
            send_slcan(stand, take_frame(stand, kind, piece));
        }
    }
    require_answer(stand, send_slcan, "843001000");
}

void fuzz_slcan(struct input input)
{
    stand_play(input, ON_CANOPEN, play_slcan);
}

void fuzz_socketcand(struct input input)
{
    stand_play(input, ON_CANOPEN, play_socketcand);
}

void fuzz_canopen(struct input input)
{
    stand_play(input, ON_CANOPEN, play_canopen);
}
