/* One member as a row: the file gives its form, and its pattern what it does. */
#include <string.h>

#include "firmware/bus/canopen/mapping.h"
#include "firmware/bus/sdo.h"
#include "firmware/dictionary/binding.h"
#include "firmware/dictionary/octets.h"
#include "host/import/build.h"
#include "host/import/overlay.h"
#include "host/import/standard.h"
#include "host/import/values.h"
#include "host/setup/keys.h"

enum {
    OPEN_STRING_BYTES = 255, /* of a writable one whose length the file leaves open */
};

static const char NOT_TIED[] =
    "the file does not say what it does; an overlay can tie it to a setting";
static const char NOT_KNOWN[] = "nothing in the simulated drive stands behind this standard object";

static size_t room_for(const struct svl_member *member)
{
    const size_t open = member->access == SVL_ACCESS_RO         ? 1
                        : member->type->number == SVL_DATA_TEXT ? OPEN_STRING_BYTES
                                                                : SVL_SDO_MAX_BYTES;
    const size_t bytes = member->bits != 0           ? (member->bits + 7) / 8
                         : member->byte_count > open ? member->byte_count
                                                     : open;
    return bytes < SVL_SDO_MAX_BYTES ? bytes : SVL_SDO_MAX_BYTES;
}

static void give_octets(struct svl_builder *self, struct svl_parameter *row,
                        const struct svl_member *member)
{
    const size_t room = room_for(member);
    const size_t given = member->byte_count < room ? member->byte_count : room;
    uint8_t *bytes = svl_arena_array(self->arena, room, 1);
    if (given > 0) {
        memcpy(bytes, member->bytes, given);
    }
    struct svl_shape *shape = svl_arena_array(self->arena, 1, sizeof *shape);
    *shape = (struct svl_shape){
        .factory = bytes,
        .factory_bytes = (uint16_t)(member->bits != 0 ? room
                                    : given > 0       ? given
                                                      : 1),
        .is_string = member->type->bits == 0,
        .first_word = self->model->octet_words,
        .bits = (uint16_t)(8 * room),
        .data_type = member->type->number,
    };
    self->model->octet_words += member->access != SVL_ACCESS_RO ? svl_octet_words(room) : 0;
    row->shape = shape;
    row->note = svl_arena_copy(self->arena, svl_key_octets(row, svl_octets_factory(row)).text);
    row->maximum = UINT32_MAX;
}

/* The objects of CiA 301 and 302 whose writing sets something off in a real drive. */
static bool is_an_order(uint16_t index)
{
    static const uint16_t SPANS[][2] = {
        {0x1010, 0x1011}, /* store and restore */
        {0x1023, 0x1026}, /* commands to the operating system */
        {0x1F50, 0x1F5F}, /* download and control of the program */
    };
    bool is_one = false;
    for (size_t i = 0; i < sizeof SPANS / sizeof *SPANS; i++) {
        is_one = is_one || (index >= SPANS[i][0] && index <= SPANS[i][1]);
    }
    return is_one;
}

/* Whatever the file says, neither a save nor a backup keeps an order or a controlword. */
static bool is_stored(uint16_t index, const struct svl_member *member)
{
    const struct svl_parameter *pattern = member->pattern;
    if (member->access == SVL_ACCESS_RO || is_an_order(index) ||
        (pattern != NULL && pattern->index == SVL_CONTROLWORD_INDEX)) {
        return false;
    }
    const bool is_usual =
        pattern == NULL || pattern->access == SVL_ACCESS_RO || (pattern->flags & SVL_STORED) != 0;
    return member->backup.is_given ? member->backup.raw != 0 : is_usual;
}

static void give_number(const struct svl_builder *self, struct svl_parameter *row,
                        const struct svl_member *member)
{
    const struct svl_data_type *type =
        member->declared_type != NULL ? member->declared_type : member->type;
    row->minimum =
        (uint32_t)(member->minimum.is_given ? member->minimum.raw : svl_member_least(member));
    row->maximum =
        (uint32_t)(member->maximum.is_given ? member->maximum.raw : svl_member_most(member));
    row->factory = (uint32_t)member->factory.raw;
    row->flags |= (type->number == SVL_DATA_BOOLEAN ? SVL_ONE_BIT : 0) |
                  (is_stored(row->index, member) ? SVL_STORED : 0);
    if (type->number != svl_row_data_type(row)) {
        struct svl_shape *shape = svl_arena_array(self->arena, 1, sizeof *shape);
        *shape = (struct svl_shape){.bits = type->bits, .data_type = type->number};
        row->shape = shape;
    }
    if (member->factory_means.is_given) {
        uint32_t *meant = svl_arena_array(self->arena, 1, sizeof *meant);
        *meant = (uint32_t)member->factory_means.raw;
        row->factory_means = meant;
    }
}

/* A vendor has values of its own, such as modes and homing methods, and the file lists none. */
static const struct svl_choices *opened(const struct svl_builder *self,
                                        const struct svl_member *member,
                                        const struct svl_binding *binding)
{
    const struct svl_choices *usual = binding->choices;
    struct svl_choices *choices = svl_arena_array(self->arena, 1, sizeof *choices);
    struct svl_choice *list =
        svl_arena_array(self->arena, usual->count + self->device->other_mode_count, sizeof *list);
    const int64_t fallback = binding->area == SVL_AREA_COMMAND
                                 ? 0
                                 : svl_type_widen(member->pattern->type, member->pattern->factory);
    *choices = (struct svl_choices){list, usual->count, true, usual->quiet,
                                    svl_binding_meaning(binding, fallback)};
    for (size_t i = 0; i < usual->count; i++) {
        list[i] = usual->list[i];
        list[i].raw = (int32_t)svl_type_widen(member->type->type, (uint32_t)list[i].raw);
    }
    for (size_t i = 0;
         member->pattern->index == SVL_MODE_INDEX && i < self->device->other_mode_count; i++) {
        list[choices->count++] = self->device->other_modes[i];
    }
    return choices;
}

static const struct svl_choices *kept(struct svl_arena *arena, const struct svl_choices *given)
{
    struct svl_choices *choices = svl_arena_array(arena, 1, sizeof *choices);
    struct svl_choice *list = svl_arena_array(arena, given->count, sizeof *list);
    for (size_t i = 0; i < given->count; i++) {
        list[i] = (struct svl_choice){given->list[i].raw, given->list[i].core,
                                      svl_arena_copy(arena, given->list[i].name)};
    }
    *choices = *given;
    choices->list = list;
    return choices;
}

/* The pattern of a PDO's parameter is that of the first PDO. */
static size_t shift_of_pdo(const struct svl_builder *self, const struct svl_parameter *row,
                           const struct svl_parameter *pattern)
{
    if (pattern->index != SVL_FIRST_RPDO_PARAMETER && pattern->index != SVL_FIRST_TPDO_PARAMETER) {
        return 0;
    }
    const enum svl_direction direction =
        pattern->index == SVL_FIRST_RPDO_PARAMETER ? SVL_RX : SVL_TX;
    return sizeof(struct svl_can_pdo_settings) *
           svl_can_pdo_place(&self->model->canopen, direction, row->index - pattern->index);
}

static double unit_scale(const struct svl_builder *self, const struct svl_member *member)
{
    return member->is_in_rpm ? self->device->units_per_turn / 60
                             : svl_unit_scale(self->device, member->pattern);
}

static void give_bindings(const struct svl_builder *self, struct svl_parameter *row,
                          const struct svl_member *member)
{
    const struct svl_parameter *pattern = member->pattern;
    const struct svl_overlay_tie *tie = member->tie;
    struct svl_binding *bindings =
        svl_arena_array(self->arena, pattern->binding_count, sizeof *bindings);
    for (size_t i = 0; i < pattern->binding_count; i++) {
        struct svl_binding *binding = &bindings[i];
        *binding = pattern->bindings[i];
        binding->scale *= (float)(unit_scale(self, member) * (tie != NULL ? tie->scale : 1));
        binding->offset += shift_of_pdo(self, row, pattern);
        if (tie != NULL && tie->choices != NULL) {
            binding->choices = kept(self->arena, tie->choices);
        } else if (binding->choices != NULL && binding->area < SVL_AREA_SIGNAL) {
            binding->choices = opened(self, member, binding);
        }
    }
    row->bindings = bindings; /* a fitted default needs them even where they do not act */
    row->binding_count = member->why_not == NULL ? pattern->binding_count : 0;
}

static void follow_pattern(const struct svl_builder *self, struct svl_parameter *row,
                           const struct svl_member *member)
{
    const struct svl_parameter *pattern = member->pattern;
    const double scale = unit_scale(self, member);
    self->is_taken[svl_row_number(svl_pattern_model(self->device), pattern)] = true;
    give_bindings(self, row, member);
    row->unit = member->tie != NULL ? svl_arena_copy(self->arena, member->tie->unit)
                : scale == 1        ? pattern->unit
                : scale != self->device->units_per_turn / 60 ? ""
                : strcmp(pattern->unit, "units/s") == 0      ? "rpm"
                                                             : "rpm/s";
    row->flags |= (pattern->flags & SVL_STATION) | (member->is_fitted ? SVL_FITTED : 0);
    row->only_axis = member->tie != NULL ? member->tie->only_axis : 0;
    const bool is_only_kept = member->why_not != NULL || (pattern->binding_count == 0 &&
                                                          pattern->effect == SVL_EFFECT_MONITOR);
    if (is_only_kept) {
        row->effect = member->access == SVL_ACCESS_RO ? SVL_EFFECT_MONITOR : SVL_EFFECT_INERT;
        row->note = member->why_not != NULL ? member->why_not : row->note;
        return;
    }
    row->conditions |= pattern->conditions & ~SVL_WHEN_PREOP; /* that is for the file to say */
    row->applies = pattern->applies;
    row->effect = pattern->effect;
    row->note = pattern->note;
    if (pattern->index == SVL_MODE_INDEX + 1 && self->device->other_mode_count > 0) {
        row->binding_count = 0; /* the core knows such a mode only by what it acts as */
        row->view.index = SVL_MODE_INDEX;
    }
}

void svl_build_row(struct svl_builder *self, const struct svl_object *object, uint8_t sub)
{
    const struct svl_member *member = object->members[sub];
    const bool is_vendors =
        object->index >= SVL_FIRST_VENDOR_INDEX && object->index < SVL_FIRST_PROFILE_INDEX;
    const bool configures_pdos = svl_configures_pdos(object->index);
    const bool needs_preop = member->access != SVL_ACCESS_RO && !self->device->on_canopen &&
                             (member->only_in_preop || configures_pdos);
    struct svl_parameter *row = svl_builder_add_row(self);
    *row = (struct svl_parameter){
        .key = svl_arena_format(self->arena, "%04X:%02X", object->index, sub),
        .name = svl_arena_copy(self->arena, member->name),
        .unit = "",
        .note = is_vendors ? NOT_TIED : NOT_KNOWN,
        .index = object->index,
        .sub = sub,
        .flags = SVL_HAS_OBJECT | member->flags | (object->is_per_axis ? SVL_PER_AXIS : 0) |
                 (sub == 0 && object->code == SVL_OBJECT_ARRAY ? SVL_ARRAY : 0),
        .type = member->type->type,
        .access = member->access,
        .conditions = needs_preop ? SVL_WHEN_PREOP : 0,
        .effect = SVL_EFFECT_INERT,
    };
    if (svl_member_is_number(member)) {
        give_number(self, row, member);
    }
    if (member->pattern != NULL) {
        follow_pattern(self, row, member);
    } else if (configures_pdos) {
        row->effect = member->access == SVL_ACCESS_RO ? SVL_EFFECT_MONITOR : SVL_EFFECT_ACTS;
        row->note = "";
    }
    if (!svl_member_is_number(member)) {
        give_octets(self, row, member);
    }
}
