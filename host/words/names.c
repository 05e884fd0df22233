#include "host/words/names.h"

#include <ctype.h>
#include <inttypes.h>

#include "firmware/bus/pdo.h"
#include "firmware/dictionary/binding.h"
#include "host/setup/terminals.h"
#include "host/setup/ties.h"
#include "host/words/functions.h"

const char *svl_key_of_member(const struct svl_model *model, enum svl_area area, size_t offset)
{
    const struct svl_parameter *row = svl_tie_find(model, area, offset).row;
    return row != NULL ? row->key : NULL;
}

struct svl_words svl_name_of_member(const struct svl_model *model, enum svl_area area,
                                    size_t offset, const char *otherwise)
{
    const struct svl_parameter *row = svl_tie_find(model, area, offset).row;
    if (row == NULL) {
        return svl_words_format("%s", otherwise);
    }
    const bool is_word = islower((unsigned char)row->name[1]) != 0;
    const int initial = is_word ? tolower((unsigned char)row->name[0]) : row->name[0];
    return svl_words_format("%s, %c%s,", row->key, initial, row->name + 1);
}

struct svl_words svl_entry_key(const struct svl_model *model, struct svl_entry entry)
{
    return svl_row_copies(model, entry.row) > 1
               ? svl_words_format("%s@%u", entry.row->key, entry.axis)
               : svl_words_format("%s", entry.row->key);
}

struct svl_words svl_value_words(const struct svl_parameter *row, int64_t raw)
{
    if (row->type != SVL_TYPE_U8 &&
        (svl_configures_pdos(row->index) || (row->flags & SVL_PLUS_NODE_ID) != 0)) {
        return svl_words_format("0x%" PRIX32, (uint32_t)raw);
    }
    return row->type == SVL_TYPE_F32
               ? svl_words_format("%g", (double)svl_float_from_bits((uint32_t)raw))
               : svl_words_format("%" PRId64, raw);
}

struct svl_words svl_input_words(const struct svl_drive *drive, unsigned axis,
                                 enum svl_input_function function)
{
    const struct svl_model *model = drive->model;
    const struct svl_axis *owner = &drive->channels[axis].axis;
    const struct svl_terminal_settings *terminals = &owner->config->settings.terminals;
    const int real = svl_find_terminal(terminals->input, model->input_count, function);
    const int virtual = svl_find_terminal(terminals->virtual_input, SVL_MAX_VIRTUAL_TERMINALS,
                                          function);
    if (real < 0 && virtual < 0) {
        return svl_words_format("no input has the function \"%s\"",
                                svl_input_function_name(function));
    }
    const struct svl_words name =
        real < 0 ? svl_words_format("V%s%d", model->input_prefix, 1 + virtual)
                 : svl_words_format(
                       "%s", svl_terminal_name(model, SVL_TERMINAL_INPUT, (unsigned)real).text);
    return svl_words_format("%s, %s, is %s", name.text, svl_input_function_name(function),
                            (owner->functions & SVL_BIT(function)) != 0 ? "on" : "off");
}
