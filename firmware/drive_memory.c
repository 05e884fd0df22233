#include "firmware/drive_memory.h"

#include <string.h>

enum {
    KIND_ORIGIN = 1,
    KIND_HISTORY = 2,
    KIND_LIFETIME = 3,
    LIFETIME_STEP_MS = 10 * 60 * 1000, /* it is stored this often, and with every other change */
    RETRY_MS = 1000,
};

/* No axis gets so far, and sums with such an origin would overflow: the axis must home again. */
static const int64_t FURTHEST_COUNTS = INT64_MAX / 4;

/* The words of a record are stored by their place, so a new member goes at its end. */
_Static_assert(offsetof(struct svl_fault_record, encoder_status) == 8 * sizeof(uint32_t),
               "the stored layout of a fault has changed");

static uint32_t key_of(unsigned axis, unsigned kind, unsigned item)
{
    return axis << 24 | kind << 16 | item;
}

static void load_origin(struct svl_axis *axis, uint32_t low, uint32_t high)
{
    const struct svl_axis_config *config = axis->config;
    const struct svl_motor_data *motor = &config->settings.motor;
    const int64_t stored_counts = (int64_t)((uint64_t)high << 32 | low);
    const bool is_sound = stored_counts > -FURTHEST_COUNTS && stored_counts < FURTHEST_COUNTS;
    if (!config->settings.homing.keep_origin || !is_sound) {
        return;
    }
    /* A single-turn encoder has forgotten the turn, so only the angle of the origin still holds. */
    const int64_t counts = config->direction * stored_counts;
    axis->origin.is_set = motor->encoder_kind == SVL_ENCODER_MULTI_TURN;
    axis->origin.counts = axis->origin.is_set ? counts : counts % motor->counts_per_turn;
}

void svl_drive_memory_load(struct svl_drive *drive)
{
    uint32_t low = 0;
    struct svl_record record;
    for (size_t i = 0; svl_store_record(&drive->memory_store, i, &record); i++) {
        const unsigned number = record.key >> 24;
        const unsigned fault = (record.key >> 8) & 0xFFu;
        const unsigned word = record.key & 0xFFu;
        if (number >= drive->model->axis_count) {
            continue;
        }
        struct svl_axis *axis = &drive->channels[number].axis;
        if (record.key == key_of(0, KIND_LIFETIME, 0)) {
            drive->earlier_deciseconds = record.value;
        } else if (record.key == key_of(number, KIND_ORIGIN, 0)) {
            low = record.value;
        } else if (record.key == key_of(number, KIND_ORIGIN, 1)) {
            load_origin(axis, low, record.value);
        } else if (record.key == key_of(number, KIND_HISTORY, fault << 8 | word) &&
                   fault < SVL_HISTORY_LENGTH && word < SVL_FAULT_RECORD_WORDS) {
            memcpy((uint8_t *)&axis->alarms.history.ring[fault] + word * sizeof record.value,
                   &record.value, sizeof record.value);
        }
    }
}

static void add_axis(struct svl_store_writer *writer, unsigned number, const struct svl_axis *axis)
{
    if (axis->origin.is_set && axis->config->settings.homing.keep_origin) {
        const uint64_t counts = (uint64_t)(axis->config->direction * axis->origin.counts);
        svl_store_add(writer,
                      (struct svl_record){key_of(number, KIND_ORIGIN, 0), (uint32_t)counts});
        svl_store_add(
            writer, (struct svl_record){key_of(number, KIND_ORIGIN, 1), (uint32_t)(counts >> 32)});
    }
    const struct svl_history *history = &axis->alarms.history;
    for (unsigned fault = 0;
         fault < SVL_HISTORY_LENGTH && svl_history_at(history, fault)->number != 0; fault++) {
        uint32_t words[SVL_FAULT_RECORD_WORDS];
        memcpy(words, svl_history_at(history, fault), sizeof words);
        for (unsigned word = 0; word < SVL_FAULT_RECORD_WORDS; word++) {
            const uint32_t key = key_of(number, KIND_HISTORY, fault << 8 | word);
            svl_store_add(writer, (struct svl_record){key, words[word]});
        }
    }
}

static uint32_t count_changes(const struct svl_drive *drive)
{
    atomic_signal_fence(memory_order_acquire);
    uint32_t changes = drive->uptime_ms / LIFETIME_STEP_MS;
    for (unsigned i = 0; i < drive->model->axis_count; i++) {
        const struct svl_axis *axis = &drive->channels[i].axis;
        changes += axis->origin.changes + axis->alarms.history.changes;
    }
    return changes;
}

bool svl_drive_memory_keep(struct svl_drive *drive)
{
    const uint32_t changes = count_changes(drive);
    const bool is_new = changes != drive->memory_changes_saved;
    if (!is_new &&
        !(drive->memory_is_unsaved && drive->uptime_ms - drive->memory_failed_ms >= RETRY_MS)) {
        return true;
    }
    const uint32_t deciseconds = svl_drive_lifetime_deciseconds(drive);
    drive->earlier_until_ms += 100 * (deciseconds - drive->earlier_deciseconds);
    drive->earlier_deciseconds = deciseconds;

    struct svl_store_writer writer = svl_store_begin(&drive->memory_store);
    for (unsigned i = 0; i < drive->model->axis_count; i++) {
        add_axis(&writer, i, &drive->channels[i].axis);
    }
    svl_store_add(&writer, (struct svl_record){key_of(0, KIND_LIFETIME, 0), deciseconds});
    if (count_changes(drive) != changes) {
        return true; /* a tick changed it; the bank stays unfinished until the next call */
    }
    drive->memory_changes_saved = changes;
    drive->memory_is_unsaved = !svl_store_end(&writer);
    drive->memory_failed_ms = drive->uptime_ms;
    return !(is_new && drive->memory_is_unsaved);
}
