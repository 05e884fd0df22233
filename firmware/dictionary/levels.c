#include "firmware/dictionary/levels.h"

#include "firmware/dictionary/rules.h"

static struct svl_level_choice wanted(const struct svl_dictionary *dictionary, unsigned axis)
{
    const struct svl_gain_settings *gain = &dictionary->axis[axis].gain;
    const struct svl_levels *levels = &dictionary->model->levels;
    const int32_t groups =
        gain->automatic == SVL_CUSTOM_GROUPS ? gain->custom_groups : gain->automatic;
    const bool listed = gain->level >= levels->first && gain->level < levels->first + levels->count;
    return (struct svl_level_choice){gain->level, listed ? (uint8_t)groups : 0, gain->level_locks};
}

/* The parameter in a column of the table; it has no row if those groups leave it alone. */
static struct svl_entry column_of(const struct svl_model *model, size_t column, unsigned axis,
                                  uint8_t groups)
{
    const struct svl_parameter *row = &model->parameters[model->levels.rows[column]];
    return (struct svl_entry){(model->levels.groups[column] & groups) != 0 ? row : NULL,
                              (uint8_t)(axis % svl_row_copies(model, row))};
}

static void write_out(struct svl_dictionary *dictionary, unsigned axis,
                      struct svl_level_choice choice)
{
    const struct svl_levels *levels = &dictionary->model->levels;
    for (size_t column = 0; column < levels->row_count; column++) {
        const struct svl_entry entry = column_of(dictionary->model, column, axis, choice.groups);
        if (entry.row != NULL) {
            const size_t line = (size_t)(choice.level - levels->first) * levels->row_count;
            svl_dictionary_impose(dictionary, entry,
                                  svl_type_widen(entry.row->type, levels->values[line + column]));
        }
    }
}

void svl_levels_follow(struct svl_dictionary *dictionary)
{
    for (unsigned axis = 0; axis < dictionary->model->axis_count; axis++) {
        const struct svl_level_choice now = wanted(dictionary, axis);
        const struct svl_level_choice before = dictionary->levels[axis];
        if (now.level != before.level || now.groups != before.groups ||
            (now.locks && !before.locks)) {
            write_out(dictionary, axis, now);
        }
        dictionary->levels[axis] = now;
    }
}

void svl_levels_accept(struct svl_dictionary *dictionary)
{
    for (unsigned axis = 0; axis < dictionary->model->axis_count; axis++) {
        dictionary->levels[axis] = wanted(dictionary, axis);
    }
}

static bool is_untouched(const struct svl_dictionary *dictionary, unsigned axis, uint8_t groups)
{
    for (size_t column = 0; column < dictionary->model->levels.row_count; column++) {
        const struct svl_entry entry = column_of(dictionary->model, column, axis, groups);
        if (entry.row != NULL && svl_dictionary_read(dictionary, entry) !=
                                     svl_factory_value(dictionary->nameplate, entry)) {
            return false;
        }
    }
    return true;
}

void svl_levels_start(struct svl_dictionary *dictionary)
{
    for (unsigned axis = 0; axis < dictionary->model->axis_count; axis++) {
        const struct svl_level_choice choice = wanted(dictionary, axis);
        const bool is_due = choice.locks || is_untouched(dictionary, axis, choice.groups);
        dictionary->levels[axis] = is_due ? (struct svl_level_choice){0} : choice;
    }
}

bool svl_levels_lock(const struct svl_dictionary *dictionary, struct svl_entry entry)
{
    const struct svl_level_choice choice = dictionary->levels[entry.axis];
    const struct svl_parameter *row = entry.row->original != NULL ? entry.row->original : entry.row;
    for (size_t column = 0; choice.locks && column < dictionary->model->levels.row_count;
         column++) {
        if (column_of(dictionary->model, column, entry.axis, choice.groups).row == row) {
            return true;
        }
    }
    return false;
}
