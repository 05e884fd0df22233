/* EtherCAT: frames and registers in the slave controller, and the mailbox and PDOs behind it. */
#include <string.h>

#include "firmware/base/bytes.h"
#include "firmware/bus/pdo.h"
#include "host/traffic/taps.h"
#include "tests/fuzz/stand.h"

enum piece {
    LETTER,   /* a mailbox's type, and what follows its header */
    DOWNLOAD, /* a row's number, and its value */
    FOR_ROW,  /* a row's number, and an SDO's first byte and what follows its sub-index */
    MAILBOX,  /* all of a letter, which is left uncollected */
    STATE,    /* for AL control, once the process data is laid out as the mapping now says */
    EXCHANGE, /* the outputs */
    SYNC0,    /* its period, in eighths of a millisecond */
    WAIT,     /* quarters of a millisecond */
    MAILBOX_PIECE_KINDS,

    REGISTER = MAILBOX_PIECE_KINDS, /* an address, and what to write there */
    DATAGRAM,                       /* a command, a 32-bit address, and data */
    PAYLOAD,                        /* all that follows the EtherType */
    FRAME,
    FRAME_PIECE_KINDS,
};

enum {
    APRD = 1,
    APWR = 2,
    LRW = 12,
    INIT_AND_ACKNOWLEDGE = 0x11,
    PREOP = 2,
    ETHERTYPE_AT = 12,
    PAYLOAD_AT = 14,
    COMMAND_AT = 16,
    DATA_AT = 26,
    LONGEST_DATA = 1486,
    LETTER_HEADER_BYTES = 6,
    COE = 3,
    SDO_REQUEST = 0x20,
    SDO_BYTES = 10,
};

/* As the link does it, but at the very end of a buffer, where ASan sees an overrun. */
static void pass(struct stand *stand, uint8_t *bytes, size_t size)
{
    struct svl_machine *machine = &stand->assembly.machine;
    static uint8_t buffer[SVL_FRAME_MAX_BYTES];
    uint8_t *reply = memcpy(buffer + sizeof buffer - size, bytes, size);
    const enum svl_frame_fate fate =
        svl_line_pass(machine, svl_clock_arrival_ns(&stand->clock, 0), reply, size);
    if (fate != SVL_FRAME_FOREIGN) {
        svl_tap_ethercat(stand->clock.traffic, fate, bytes, reply, size);
        svl_line_settle(machine);
        svl_clock_follow_machine(&stand->clock);
    }
    if (fate == SVL_FRAME_RETURNED) {
        memcpy(bytes, reply, size);
    }
}

/* Returns the working counter. */
static uint16_t transfer(struct stand *stand, uint8_t command, uint32_t address, uint8_t *data,
                         size_t size)
{
    uint8_t frame[DATA_AT + LONGEST_DATA + 2] = {[ETHERTYPE_AT] = 0x88, 0xA4};
    size = size < LONGEST_DATA ? size : LONGEST_DATA;
    svl_put_le16(frame + PAYLOAD_AT, (uint16_t)(0x1000 | (DATA_AT - COMMAND_AT + size + 2)));
    frame[COMMAND_AT] = command;
    svl_put_le32(frame + COMMAND_AT + 2, address);
    svl_put_le16(frame + COMMAND_AT + 6, (uint16_t)size);
    memcpy(frame + DATA_AT, data, size);
    pass(stand, frame, DATA_AT + size + 2);
    memcpy(data, frame + DATA_AT, size);
    return svl_get_le16(frame + DATA_AT + size);
}

static uint64_t reach(struct stand *stand, uint8_t command, uint32_t place, size_t size,
                      uint64_t value)
{
    uint8_t data[256] = {0};
    svl_put_le64(data, value);
    transfer(stand, command, place << 16, data, size);
    return svl_get_le64(data);
}

static void set(struct stand *stand, uint32_t place, size_t size, uint64_t value)
{
    reach(stand, APWR, place, size, value);
}

static void set_sync_manager(struct stand *stand, unsigned number, uint64_t start, uint64_t size,
                             uint64_t control)
{
    set(stand, 0x806 + 8 * number, 1, 0);
    set(stand, 0x800 + 8 * number, 8,
        start | size << 16 | control << 32 | (uint64_t)(size > 0) << 48);
}

/* As a master starts, whatever it finds. */
static void take_over(struct stand *stand)
{
    const struct svl_ethercat_traits *traits = &stand->node->model->ethercat;
    set(stand, 0x101, 1, 0); /* a port that was forced open with no cable swallows every frame */
    set(stand, 0x120, 2, INIT_AND_ACKNOWLEDGE);
    set(stand, 0x981, 1, 0);
    set(stand, 0x600, 256, 0);
    set(stand, 0x800, 128, 0);
    set_sync_manager(stand, 0, traits->mailbox_out_address, traits->mailbox_out_bytes, 0x26);
    set_sync_manager(stand, 1, traits->mailbox_in_address, traits->mailbox_in_bytes, 0x22);
    set(stand, 0x120, 2, PREOP);
}

static int64_t value_of(const struct svl_node *node, uint16_t index, int64_t sub)
{
    const struct svl_entry entry = svl_find_object(node->model, index, (uint8_t)sub);
    return entry.row != NULL ? svl_node_read(node, entry) : 0;
}

static uint64_t mapped_bytes(const struct svl_node *node, enum svl_direction direction)
{
    const uint16_t assignment = svl_assignment_index(direction);
    uint64_t bits = 0;
    for (int64_t place = value_of(node, assignment, 0); place > 0; place--) {
        const uint16_t pdo = (uint16_t)value_of(node, assignment, place);
        for (int64_t sub = value_of(node, pdo, 0); sub > 0; sub--) {
            bits += svl_mapped_of((uint32_t)value_of(node, pdo, sub)).bits;
        }
    }
    return (bits + 7) / 8;
}

/* The outputs at logical address 0, and the inputs over them. */
static void lay_out(struct stand *stand)
{
    const struct svl_ethercat_traits *traits = &stand->node->model->ethercat;
    const uint64_t starts[] = {traits->outputs_address, traits->inputs_address};
    const uint64_t controls[] = {traits->outputs_control != 0 ? traits->outputs_control : 0x64,
                                 traits->inputs_control != 0 ? traits->inputs_control : 0x20};
    for (enum svl_direction way = SVL_RX; way <= SVL_TX; way++) {
        const uint64_t size = mapped_bytes(stand->node, way);
        set_sync_manager(stand, 2 + way, starts[way], size, controls[way]);
        set(stand, 0x600 + 16 * way, 8, size << 32 | UINT64_C(7) << 56);
        set(stand, 0x608 + 16 * way, 8,
            starts[way] | (2 - (uint64_t)way) << 24 | UINT64_C(1) << 32);
    }
}

struct letter {
    uint8_t bytes[SVL_MAX_MAILBOX_BYTES];
};

static void post(struct stand *stand, struct letter letter)
{
    const struct svl_ethercat_traits *traits = &stand->node->model->ethercat;
    transfer(stand, APWR, (uint32_t)traits->mailbox_out_address << 16, letter.bytes,
             traits->mailbox_out_bytes);
}

static bool collect(struct stand *stand, struct letter *letter)
{
    const struct svl_ethercat_traits *traits = &stand->node->model->ethercat;
    if (!stand->clock.settings.lockstep) {
        stand_wait(stand, SVL_NS_PER_MS);
    }
    return transfer(stand, APRD, (uint32_t)traits->mailbox_in_address << 16, letter->bytes,
                    traits->mailbox_in_bytes) == 1;
}

static struct letter take_letter(const struct svl_model *model, enum piece kind, struct input piece)
{
    struct letter letter = {{[LETTER_HEADER_BYTES - 1] = COE, 0, SDO_REQUEST}};
    uint8_t *body = letter.bytes + LETTER_HEADER_BYTES;
    size_t size = 0;
    if (kind == LETTER) {
        body[-1] = take_byte(&piece);
    } else {
        const struct svl_parameter *row = take_object(&piece, model);
        body[2] =
            kind == DOWNLOAD ? 0x23 | (4 - svl_type_bytes(row->type)) << 2 : take_byte(&piece);
        svl_put_le16(body + 3, row->index);
        body[5] = row->sub;
        size = 6;
    }
    size += take_bytes(&piece, body + size, sizeof letter.bytes - LETTER_HEADER_BYTES - size);
    svl_put_le16(letter.bytes, (uint16_t)(kind != LETTER && size < SDO_BYTES ? SDO_BYTES : size));
    return letter;
}

static void act_as_master(struct stand *stand, enum piece kind, struct input piece)
{
    struct letter letter = {0};
    if (kind <= FOR_ROW) {
        post(stand, take_letter(stand->node->model, kind, piece));
        for (int i = 0; i < 4 && collect(stand, &letter); i++) {
        }
    } else if (kind == MAILBOX) {
        take_bytes(&piece, letter.bytes, sizeof letter.bytes);
        post(stand, letter);
    } else if (kind == STATE) {
        if ((reach(stand, APRD, 0x130, 1, 0) & 0x0F) == PREOP) {
            lay_out(stand);
        }
        set(stand, 0x120, 1, take_byte(&piece));
    } else if (kind == EXCHANGE) {
        take_bytes(&piece, letter.bytes, sizeof letter.bytes);
        transfer(stand, LRW, 0, letter.bytes, 256);
    } else if (kind == SYNC0) {
        set(stand, 0x981, 1, 0);
        set(stand, 0x9A0, 4, take_byte(&piece) * SVL_NS_PER_MS / 8);
        set(stand, 0x990, 8, reach(stand, APRD, 0x910, 8, 0) + SVL_NS_PER_MS);
        set(stand, 0x981, 1, 3);
    } else {
        stand_wait(stand, take_byte(&piece) * SVL_NS_PER_MS / 4);
    }
}

static void send_as_it_is(struct stand *stand, enum piece kind, struct input piece)
{
    uint8_t bytes[DATA_AT + LONGEST_DATA + 2] = {[ETHERTYPE_AT] = 0x88, 0xA4};
    if (kind == PAYLOAD || kind == FRAME) {
        const size_t start = kind == PAYLOAD ? PAYLOAD_AT : 0;
        pass(stand, bytes, start + take_bytes(&piece, bytes + start, sizeof bytes - start));
        return;
    }
    const uint8_t command = kind == DATAGRAM ? take_byte(&piece) : APWR;
    const uint16_t slave = kind == DATAGRAM ? take_word(&piece) : 0;
    const uint32_t place = take_word(&piece);
    transfer(stand, command, place << 16 | slave, bytes, take_bytes(&piece, bytes, LONGEST_DATA));
}

static void require_answer(struct stand *stand)
{
    static const uint8_t UPLOADED[] = {0, 0x30, 0x43, 0x00, 0x10, 0};
    take_over(stand);
    post(stand, (struct letter){{SDO_BYTES, 0, 0, 0, 0, COE, 0, SDO_REQUEST, 0x40, 0x00, 0x10}});
    bool is_answered = false;
    for (struct letter letter = {0}; !is_answered && collect(stand, &letter);) {
        is_answered = memcmp(letter.bytes + LETTER_HEADER_BYTES, UPLOADED, sizeof UPLOADED) == 0;
    }
    require(is_answered, "the next good request is answered");
}

static void play(struct stand *stand, struct input input, enum piece kinds)
{
    const struct svl_clock_settings *clock = &stand->clock.settings;
    svl_line_open(&stand->assembly.machine,
                  (struct svl_line_timing){clock->lockstep, clock->cycle_ns, clock->allowance_ns});
    take_over(stand);
    for (struct input piece; take_piece(&input, &piece);) {
        const enum piece kind = take_byte(&piece) % kinds;
        (kind < MAILBOX_PIECE_KINDS ? act_as_master : send_as_it_is)(stand, kind, piece);
    }
    require_answer(stand);
}

void play_ethercat_mailbox(struct stand *stand, struct input input)
{
    play(stand, input, MAILBOX_PIECE_KINDS);
}

static void play_frames(struct stand *stand, struct input input)
{
    play(stand, input, FRAME_PIECE_KINDS);
}

void fuzz_ethercat_mailbox(struct input input)
{
    stand_play(input, ON_ETHERCAT, play_ethercat_mailbox);
}

void fuzz_ethercat_frames(struct input input)
{
    stand_play(input, ON_ETHERCAT, play_frames);
}
