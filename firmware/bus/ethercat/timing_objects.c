#include "firmware/bus/ethercat/timing_objects.h"

enum {
    OUTPUT_SYNC_INDEX = 0x1C32,
    INPUT_SYNC_INDEX = 0x1C33,
    PERIOD_INDEX = 0x60C2,
    NANOSECONDS = -9,
    MILLISECONDS = -3,
    SYNC_TYPE_SUB = 1,
    CYCLE_SUB = 2,
    INPUTS_FOLLOW_SM2 = 0x22,
};

static void show(struct svl_dictionary *dictionary, uint16_t index, uint8_t sub, int64_t raw)
{
    const struct svl_entry entry = svl_find_object(dictionary->model, index, sub);
    if (entry.row != NULL) {
        svl_dictionary_show(dictionary, entry, raw);
    }
}

/* As a value and a power of ten, with as few digits as milliseconds allow, and in a byte. */
static void show_period(struct svl_dictionary *dictionary, uint32_t cycle_ns)
{
    int exponent = NANOSECONDS;
    for (; (exponent < MILLISECONDS && cycle_ns % 10 == 0) || cycle_ns > UINT8_MAX; exponent++) {
        cycle_ns /= 10;
    }
    const struct svl_model *model = dictionary->model;
    for (unsigned axis = 0; axis < model->axis_count; axis++) {
        const uint16_t index = (uint16_t)(PERIOD_INDEX + axis * model->index_stride);
        show(dictionary, index, 1, cycle_ns);
        show(dictionary, index, 2, exponent);
    }
}

void svl_show_timing(const struct svl_process *process)
{
    struct svl_dictionary *dictionary = process->dictionary;
    const struct svl_timing *timing = &process->timing;
    const int64_t cycle_ns = (int64_t)process->periods_per_cycle * SVL_PERIOD_NS;
    show(dictionary, OUTPUT_SYNC_INDEX, SYNC_TYPE_SUB, timing->type);
    show(dictionary, INPUT_SYNC_INDEX, SYNC_TYPE_SUB,
         timing->type == SVL_SYNC_SM ? INPUTS_FOLLOW_SM2 : timing->type);
    show(dictionary, OUTPUT_SYNC_INDEX, CYCLE_SUB, cycle_ns);
    show(dictionary, INPUT_SYNC_INDEX, CYCLE_SUB, cycle_ns);
    if (dictionary->model->ethercat.shows_period) {
        show_period(dictionary, (uint32_t)cycle_ns);
    }
}
