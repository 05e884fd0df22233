#include "firmware/bus/pdo_rules.h"

uint32_t svl_object_value(const struct svl_dictionary *dictionary, uint16_t index, uint32_t sub)
{
    const struct svl_entry entry = svl_find_object(dictionary->model, index, (uint8_t)sub);
    return entry.row != NULL ? (uint32_t)svl_dictionary_read(dictionary, entry) : 0;
}

static bool is_assignment(uint16_t index)
{
    return index == SVL_RX_ASSIGNMENT || index == SVL_TX_ASSIGNMENT;
}

static enum svl_refusal judge_mapped(const struct svl_model *model, struct svl_mapped mapped,
                                     enum svl_direction direction)
{
    if (svl_is_padding(mapped)) {
        return mapped.bits > 0 ? SVL_ACCEPTED : SVL_REFUSED_MAPPED_LENGTH;
    }
    const struct svl_parameter *row = svl_find_object(model, mapped.index, mapped.sub).row;
    if (row == NULL) {
        return SVL_REFUSED_MAPPED_MISSING;
    }
    if ((row->flags & (direction == SVL_RX ? SVL_RX_PDO : SVL_TX_PDO)) == 0 ||
        (row->type == SVL_TYPE_STR && svl_row_shape(row) == NULL)) {
        return SVL_REFUSED_NOT_MAPPABLE;
    }
    const size_t most_bits = row->type == SVL_TYPE_STR ? svl_row_bits(row) : 32;
    if (model->pdo.loose_lengths && mapped.bits > 0 && mapped.bits <= most_bits) {
        return SVL_ACCEPTED;
    }
    const bool is_short = model->pdo.short_entries && direction == SVL_TX && mapped.bits > 0 &&
                          mapped.bits % 8 == 0 && mapped.bits < svl_row_bits(row);
    return is_short || mapped.bits == svl_row_bits(row) ? SVL_ACCEPTED : SVL_REFUSED_MAPPED_LENGTH;
}

static enum svl_refusal judge_member(const struct svl_model *model, uint16_t index, uint32_t word)
{
    if (!is_assignment(index)) {
        return judge_mapped(model, svl_mapped_of(word),
                            svl_is_pdo(index, SVL_RX) ? SVL_RX : SVL_TX);
    }
    const uint16_t pdo = (uint16_t)word;
    const bool exists = svl_is_pdo(pdo, index == SVL_RX_ASSIGNMENT ? SVL_RX : SVL_TX) &&
                        svl_find_object(model, pdo, 0).row != NULL;
    return exists ? SVL_ACCEPTED : SVL_REFUSED_NOT_A_PDO;
}

static bool clashes_with_earlier(const struct svl_dictionary *dictionary, uint16_t assignment,
                                 uint32_t place)
{
    const uint16_t pdo = (uint16_t)svl_object_value(dictionary, assignment, place);
    for (uint32_t earlier = 1; earlier < place; earlier++) {
        const uint16_t other = (uint16_t)svl_object_value(dictionary, assignment, earlier);
        if (other == pdo || svl_pdos_exclude(dictionary->model, pdo, other)) {
            return true;
        }
    }
    return false;
}

enum svl_refusal svl_pdo_judge_members(const struct svl_dictionary *dictionary, uint16_t index,
                                       uint32_t count)
{
    const struct svl_model *model = dictionary->model;
    unsigned bits = 0;
    for (uint32_t sub = 1; sub <= count; sub++) {
        const uint32_t word = svl_object_value(dictionary, index, sub);
        const enum svl_refusal refusal =
            word != 0 ? judge_member(model, index, word) : SVL_REFUSED_EMPTY_MEMBER;
        if (refusal != SVL_ACCEPTED) {
            return refusal;
        }
        if (!is_assignment(index)) {
            bits += svl_mapped_of(word).bits;
        } else if (clashes_with_earlier(dictionary, index, sub)) {
            return SVL_REFUSED_PDOS_CLASH;
        }
    }
    const bool fits = model->pdo.max_bytes == 0 || bits <= 8u * model->pdo.max_bytes;
    return fits ? SVL_ACCEPTED : SVL_REFUSED_PDO_TOO_LONG;
}

enum svl_refusal svl_pdo_judge_write(const struct svl_dictionary *dictionary,
                                     struct svl_entry entry, int64_t raw, bool is_preset)
{
    const struct svl_parameter *row = entry.row;
    if ((row->flags & SVL_HAS_OBJECT) == 0 || !svl_configures_pdos(row->index)) {
        return SVL_ACCEPTED;
    }
    if (row->sub == 0) {
        return is_preset ? SVL_ACCEPTED
                         : svl_pdo_judge_members(dictionary, row->index, (uint32_t)raw);
    }
    if (!is_preset && svl_object_value(dictionary, row->index, 0) != 0) {
        return SVL_REFUSED_COUNT_NOT_ZERO;
    }
    return raw != 0 ? judge_member(dictionary->model, row->index, (uint32_t)raw) : SVL_ACCEPTED;
}
