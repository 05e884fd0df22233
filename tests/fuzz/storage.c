/* What an earlier run has left: banks of flash, and the files of a state folder. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "firmware/base/bytes.h"
#include "firmware/base/crc.h"
#include "firmware/dictionary/parameter_store.h"
#include "host/serve/state_files.h"
#include "tests/fuzz/disk.h"
#include "tests/fuzz/stand.h"

#define BANK_PATH "fuzzed-bank.bin"

/* The piece's first byte holds the bank too, in its upper half. */
enum piece {
    RAW,     /* all of a bank */
    RECORDS, /* a sequence number and records, which get a sound header */
    ROWS,    /* the same, with a row's number for each key */
    PIECE_KINDS,
};

enum {
    COUNT_AT = 6,
    SEQUENCE_AT = 8,
    CRC_AT = 12,
};

struct bank {
    uint8_t bytes[2048];
    size_t size;
};

static uint32_t take_key(struct input *piece, const struct svl_model *model)
{
    const struct svl_parameter *row = &model->parameters[take_word(piece) % model->parameter_count];
    return (row->flags & SVL_HAS_REGISTER) != 0 ? 0x01000000u + row->modbus
                                                : 0x02000000u + row->index * 256u + row->sub;
}

static struct bank take_bank(const struct svl_model *model, enum piece kind, struct input piece)
{
    struct bank bank = {{'S', 'V', 'L', 'S', SVL_STORE_VERSION}, SVL_STORE_HEADER_BYTES};
    if (kind == RAW) {
        bank.size = take_bytes(&piece, bank.bytes, sizeof bank.bytes);
        return bank;
    }
    take_bytes(&piece, bank.bytes + SEQUENCE_AT, 4);
    for (; piece.size > 0 && bank.size < sizeof bank.bytes; bank.size += SVL_STORE_RECORD_BYTES) {
        if (kind == ROWS) {
            svl_put_le32(bank.bytes + bank.size, take_key(&piece, model));
        } else {
            take_bytes(&piece, bank.bytes + bank.size, 4);
        }
        take_bytes(&piece, bank.bytes + bank.size + 4, 4);
    }
    const size_t size = bank.size - SVL_STORE_HEADER_BYTES;
    svl_put_le16(bank.bytes + COUNT_AT, (uint16_t)(size / SVL_STORE_RECORD_BYTES));
    const uint32_t crc = svl_crc32(0, bank.bytes + SVL_STORE_HEADER_BYTES, size);
    svl_put_le32(bank.bytes + CRC_AT, svl_crc32(crc, bank.bytes, CRC_AT));
    return bank;
}

/* The drive opens what it finds, shows every value, runs, and can save again. */
static void start_from_it(struct stand *stand)
{
    struct svl_node *node = stand->node;
    svl_node_open(node);
    svl_node_refit(node);
    stand_wait(stand, 2 * SVL_NS_PER_MS);
    for (struct svl_entry entry = {0}; svl_next_entry(node->model, &entry);) {
        if (svl_row_is_signal(entry.row)) {
            (void)svl_node_read(node, entry);
        }
    }
    struct svl_store *store = &node->drive.parameter_store;
    require(store->status == SVL_STORE_NEWER || svl_parameters_save(&node->drive.dictionary, store),
            "the next save succeeds");
}

static void play_banks(struct stand *stand, struct input input)
{
    for (struct input piece; take_piece(&input, &piece);) {
        const uint8_t head = take_byte(&piece);
        const struct bank bank = take_bank(stand->node->model, head % 16 % PIECE_KINDS, piece);
        (void)svl_flash_load(&stand->node->flash, head / 16 % SVL_STORAGE_BANKS, bank.bytes,
                             bank.size);
    }
    start_from_it(stand);
}

/* The piece gets its line with the CRC. */
static bool read_plant_file(struct svl_node *node, struct input piece, struct svl_error *error)
{
    char text[512];
    const size_t size =
        take_bytes(&piece, (uint8_t *)text, sizeof text - sizeof "crc32 12345678\n");
    const int added = snprintf(text + size, sizeof text - size, "crc32 %08" PRIx32 "\n",
                               svl_crc32(0, (uint8_t *)text, size));
    disk_put((struct input){(uint8_t *)text, size + (size_t)added});
    struct svl_plant_record record = {.axis_count = node->model->axis_count};
    const bool is_sound = svl_plant_file_read(INPUT_PATH, &record, error);
    for (unsigned axis = 0; is_sound && axis < record.axis_count; axis++) {
        svl_plant_recall(&node->plant, axis, &record.axes[axis]);
    }
    return is_sound;
}

static bool read_bank_file(struct svl_node *node, struct input piece, struct svl_error *error)
{
    const struct bank bank = take_bank(node->model, take_byte(&piece) % PIECE_KINDS, piece);
    FILE *file = fopen(BANK_PATH, "wbe");
    require(file != NULL && fwrite(bank.bytes, 1, bank.size, file) == bank.size &&
                fclose(file) == 0,
            "the working directory can be written");
    const bool is_sound = svl_bank_file_read(BANK_PATH, &node->flash, 0, error);
    (void)remove(BANK_PATH);
    return is_sound;
}

/* The pieces are drive.txt, plant.txt and a bank. */
static void play_state_files(struct stand *stand, struct input input)
{
    struct svl_error error;
    struct input piece;
    take_piece(&input, &piece);
    disk_put(piece);
    (void)svl_identity_file_check(INPUT_PATH, stand->node->model, &error);
    take_piece(&input, &piece);
    const bool has_plant = read_plant_file(stand->node, piece, &error);
    const bool has_bank = take_piece(&input, &piece) && read_bank_file(stand->node, piece, &error);
    if (has_plant || has_bank) {
        start_from_it(stand);
    }
}

void fuzz_banks(struct input input)
{
    stand_play(input, ON_ANY_BUS, play_banks);
}

void fuzz_state_files(struct input input)
{
    stand_play(input, ON_ANY_BUS, play_state_files);
}
