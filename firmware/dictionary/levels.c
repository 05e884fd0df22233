#include "firmware/dictionary/levels.h"

#include "firmware/dictionary/rules.h"

enum {
    NO_LEVEL = -1
};

static int32_t wanted_level(const struct svl_dictionary *dictionary, unsigned axis)
{
    const struct svl_gain_settings *gain = &dictionary->axis[axis].gain;
    const struct svl_levels *levels = &dictionary->model->levels;
    const bool listed = gain->level >= levels->first && gain->level < levels->first + levels->count;
    return gain->automatic && listed ? gain->level : NO_LEVEL;
}

static struct svl_entry column_of(const struct svl_model *model, size_t column, unsigned axis)
{
    const struct svl_parameter *row = &model->parameters[model->levels.rows[column]];
    return (struct svl_entry){row, (uint8_t)(axis % svl_row_copies(model, row))};
}

static void write_out(struct svl_dictionary *dictionary, unsigned axis, int32_t level)
{
    const struct svl_levels *levels = &dictionary->model->levels;
    const uint32_t *line = &levels->values[(size_t)(level - levels->first) * levels->row_count];
    for (size_t column = 0; column < levels->row_count; column++) {
        const struct svl_entry entry = column_of(dictionary->model, column, axis);
        svl_dictionary_impose(dictionary, entry, svl_type_widen(entry.row->type, line[column]));
    }
}

void svl_levels_follow(struct svl_dictionary *dictionary)
{
    for (unsigned axis = 0; axis < dictionary->model->axis_count; axis++) {
        const int32_t level = wanted_level(dictionary, axis);
        if (level != dictionary->levels[axis] && level != NO_LEVEL) {
            write_out(dictionary, axis, level);
        }
        dictionary->levels[axis] = level;
    }
}

void svl_levels_accept(struct svl_dictionary *dictionary)
{
    for (unsigned axis = 0; axis < dictionary->model->axis_count; axis++) {
        dictionary->levels[axis] = wanted_level(dictionary, axis);
    }
}

static bool is_untouched(const struct svl_dictionary *dictionary, unsigned axis)
{
    for (size_t column = 0; column < dictionary->model->levels.row_count; column++) {
        const struct svl_entry entry = column_of(dictionary->model, column, axis);
        if (svl_dictionary_read(dictionary, entry) !=
            svl_factory_value(dictionary->nameplate, entry)) {
            return false;
        }
    }
    return true;
}

void svl_levels_start(struct svl_dictionary *dictionary)
{
    for (unsigned axis = 0; axis < dictionary->model->axis_count; axis++) {
        dictionary->levels[axis] =
            is_untouched(dictionary, axis) ? NO_LEVEL : wanted_level(dictionary, axis);
    }
}
