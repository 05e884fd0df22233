/* Reads the mappings of a rig file into a draft, as the table in rig_fields.c directs. */
#include "host/files/rig_draft.h"

#include "host/base/nearest.h"

/* A section of the table, and the part of a draft that it describes. */
struct part {
    const struct svl_rig_section *section;
    char *start;
};

static struct part part_of(void *parent, const struct svl_rig_section *section)
{
    return (struct part){section, (char *)parent + section->offset};
}

static struct svl_rig_value *value_of(struct part part, const struct svl_rig_field *field)
{
    return (struct svl_rig_value *)(void *)(part.start + field->offset);
}

static void set_defaults(struct part part)
{
    const struct svl_rig_field *fields = part.section->fields;
    for (const struct svl_rig_field *field = fields; field != NULL && field->key != NULL; field++) {
        if (field->fallback != 0) {
            *value_of(part, field) =
                (struct svl_rig_value){.si = field->fallback * field->scale, .field = field};
        }
    }
}

void svl_rig_draft_init(struct svl_rig_draft *self)
{
    *self = (struct svl_rig_draft){0};
    for (const struct svl_rig_section *section = svl_rig_sections; section->key != NULL;
         section++) {
        set_defaults(part_of(self, section));
    }
}

static bool read_si(const struct svl_yaml *item, const struct svl_rig_field *field, double *si,
                    struct svl_error *error)
{
    if (field->choices != NULL) {
        int index = 0;
        const bool known = svl_yaml_word(item, field->choices, &index, error);
        *si = index;
        return known;
    }
    if (field->whole) {
        int64_t count = 0;
        const bool valid =
            svl_yaml_integer(item, (int64_t)field->min, (int64_t)field->max, &count, error);
        *si = (double)count;
        return valid;
    }
    const bool valid = svl_yaml_number_in(item, field->min, field->max, si, error);
    *si *= field->scale;
    return valid;
}

static bool store(struct svl_rig_value *value, struct svl_rig_value given, struct svl_error *error)
{
    if (value->layer == given.layer) {
        return svl_fail_at(error, given.place, "%s gives the same value as %s on line %d; keep one",
                           given.field->key, value->field->key, value->place.line);
    }
    *value = given;
    return true;
}

static bool fail_unknown_key(const struct svl_nearest *nearest, const struct svl_yaml *item,
                             struct svl_error *error)
{
    svl_nearest_explain(nearest, "key", error);
    return svl_error_locate(error, item->place);
}

static bool read_value(struct part part, const struct svl_yaml *item, enum svl_rig_layer layer,
                       struct svl_error *error)
{
    struct svl_nearest nearest = {.wanted = item->key};
    for (const struct svl_rig_field *field = part.section->fields; field->key != NULL; field++) {
        if (svl_names_match(field->key, item->key)) {
            struct svl_rig_value given = {.field = field, .place = item->place, .layer = layer};
            struct svl_rig_value *value = value_of(part, field);
            return read_si(item, field, &given.si, error) && store(value, given, error) &&
                   (!field->sets_pair || store(value + 1, given, error));
        }
        svl_nearest_offer(&nearest, field->key);
    }
    return fail_unknown_key(&nearest, item, error);
}

static bool read_values(struct part part, const struct svl_yaml *mapping, enum svl_rig_layer layer,
                        struct svl_error *error)
{
    bool valid = svl_yaml_check_mapping(mapping, error);
    for (size_t i = 0; valid && i < mapping->count; i++) {
        valid = read_value(part, &mapping->items[i], layer, error);
    }
    return valid;
}

/* NULL if the item is none of the sections; they have then all been offered. */
static const struct svl_rig_section *find_section(const struct svl_rig_section *sections,
                                                  struct svl_nearest *nearest)
{
    for (const struct svl_rig_section *section = sections; section->key != NULL; section++) {
        if (svl_names_match(section->key, nearest->wanted)) {
            return section;
        }
        svl_nearest_offer(nearest, section->key);
    }
    return NULL;
}

static bool read_subsections(struct part part, const struct svl_yaml *mapping,
                             enum svl_rig_layer layer, struct svl_error *error)
{
    bool valid = svl_yaml_check_mapping(mapping, error);
    for (size_t i = 0; valid && i < mapping->count; i++) {
        const struct svl_yaml *item = &mapping->items[i];
        struct svl_nearest nearest = {.wanted = item->key};
        const struct svl_rig_section *section = find_section(part.section->sections, &nearest);
        valid = section != NULL ? read_values(part_of(part.start, section), item, layer, error)
                                : fail_unknown_key(&nearest, item, error);
    }
    return valid;
}

static bool read_top_item(struct svl_rig_draft *self, const struct svl_yaml *item,
                          enum svl_rig_layer layer, struct svl_error *error)
{
    static const char *const text_keys[] = {"description", "base", NULL};
    if (svl_name_index(item->key, text_keys) >= 0) {
        const char *text = NULL;
        return item->kind == SVL_YAML_EMPTY || svl_yaml_text(item, &text, error);
    }
    struct svl_nearest nearest = {.wanted = item->key};
    const struct svl_rig_section *section = find_section(svl_rig_sections, &nearest);
    if (section == NULL) {
        svl_nearest_offer_all(&nearest, text_keys);
        return fail_unknown_key(&nearest, item, error);
    }
    return section->fields != NULL ? read_values(part_of(self, section), item, layer, error)
                                   : read_subsections(part_of(self, section), item, layer, error);
}

/* Other ratings make it another motor, which must not inherit the last one's winding or rotor. */
static bool brings_own_motor(const struct svl_yaml *motor)
{
    return svl_yaml_find(motor, "rated_torque_nm") != NULL ||
           svl_yaml_find(motor, "rated_current_a") != NULL;
}

static void forget_motor_and_stage(struct svl_rig_draft *self)
{
    struct svl_rig_draft fresh;
    svl_rig_draft_init(&fresh);
    self->motor = fresh.motor;
    self->stage = fresh.stage;
}

static bool check_motor_is_whole(struct svl_rig_draft *self, struct svl_place place,
                                 struct svl_error *error)
{
    const struct part motor = part_of(self, &svl_rig_sections[0]);
    bool whole = true;
    for (const struct svl_rig_field *field = motor.section->fields; field->key != NULL; field++) {
        if (!field->required || value_of(motor, field)->field != NULL) {
            continue;
        }
        if (whole) {
            svl_error_set(error, place, "a motor with its own ratings also needs %s", field->key);
        } else {
            svl_error_append(error, ", %s", field->key);
        }
        whole = false;
    }
    return whole;
}

bool svl_rig_draft_read(struct svl_rig_draft *self, const struct svl_yaml *file,
                        enum svl_rig_layer layer, struct svl_error *error)
{
    const struct svl_yaml *motor = svl_yaml_find(file, "motor");
    if (brings_own_motor(motor)) {
        forget_motor_and_stage(self);
    }
    bool valid = svl_yaml_check_mapping(file, error);
    for (size_t i = 0; valid && i < file->count; i++) {
        valid = read_top_item(self, &file->items[i], layer, error);
    }
    return valid && check_motor_is_whole(self, motor != NULL ? motor->place : file->place, error);
}
