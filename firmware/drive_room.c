#include "firmware/drive_room.h"

#include "firmware/drive.h"

enum part {
    CHANNELS,
    DRAFTS,
    CANOPEN,
    LETTERS,
    VALUES,
    END,
};

static size_t offset_of(const struct svl_model *model, enum part part)
{
    const size_t bytes[END] = {
        [CHANNELS] = model->axis_count * sizeof(struct svl_channel),
        [DRAFTS] = model->axis_count * sizeof(struct svl_axis_settings),
        [CANOPEN] = model->canopen.present ? sizeof(struct svl_canopen) : 0,
        [LETTERS] = (size_t)SVL_LETTERS * model->ethercat.mailbox_in_bytes,
        [VALUES] = svl_dictionary_words(model) * sizeof(uint32_t),
    };
    size_t offset = 0;
    for (enum part before = CHANNELS; before < part; before++) {
        offset += (bytes[before] + sizeof(int64_t) - 1) / sizeof(int64_t) * sizeof(int64_t);
    }
    return offset;
}

size_t svl_drive_room_bytes(const struct svl_model *model)
{
    return offset_of(model, END);
}

static void *place_of(const struct svl_model *model, void *block, enum part part)
{
    return (uint8_t *)block + offset_of(model, part);
}

struct svl_drive_room svl_drive_room_within(const struct svl_model *model, void *block)
{
    return (struct svl_drive_room){
        .channels = place_of(model, block, CHANNELS),
        .drafts = place_of(model, block, DRAFTS),
        .canopen = model->canopen.present ? place_of(model, block, CANOPEN) : NULL,
        .letters = place_of(model, block, LETTERS),
        .values = place_of(model, block, VALUES),
    };
}
