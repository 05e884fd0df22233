/* An ESI lists its PDOs beside the dictionary. That list wins, since masters configure by it. */
#include "host/import/mend_ethercat.h"
#include "host/import/standard.h"

enum {
    USUAL_CAPACITY = 16,
    LONGEST_ENTRY_BITS = 248, /* the rest of a longer one is padding */
};

static void fill_list(struct svl_device *device, struct svl_object *list, uint16_t data_type,
                      const uint32_t *values, size_t count, size_t room_if_new)
{
    const bool is_new = list->members[0] == NULL;
    svl_mend_list(device, list, data_type, is_new && room_if_new > count ? room_if_new : count);
    list->members[0]->factory = svl_given((int64_t)count);
    for (size_t i = 0; i < count; i++) {
        list->members[i + 1]->factory = svl_given(values[i]);
    }
}

static void write_mapping(struct svl_device *device, const struct svl_listed_pdo *pdo)
{
    uint32_t words[UINT8_MAX];
    size_t count = 0;
    for (size_t i = 0; i < pdo->entry_count && device->member_count <= SVL_MOST_MEMBERS; i++) {
        struct svl_pdo_entry entry = pdo->entries[i];
        entry.index = svl_configures_pdos(entry.index) ? 0 : entry.index;
        for (unsigned left = entry.bits; left > 0 && count < UINT8_MAX; left -= entry.bits) {
            entry.bits = (uint16_t)(left > UINT8_MAX ? LONGEST_ENTRY_BITS : left);
            words[count++] = svl_mend_entry(device, pdo->direction, entry);
            entry.index = entry.sub = 0;
        }
    }
    const bool is_open = !pdo->is_fixed && device->ethercat.maps_pdos;
    struct svl_object *mapping =
        svl_device_object(device, pdo->index, pdo->name, SVL_OBJECT_RECORD);
    fill_list(device, mapping, SVL_DATA_U32, words, count, is_open ? USUAL_CAPACITY : 0);
    if (is_open) {
        svl_open_list(mapping);
    }
}

static size_t count_mappings(const struct svl_device *device, enum svl_direction direction)
{
    size_t count = 0;
    for (const struct svl_object *object = NULL;
         (object = svl_device_next(device, object)) != NULL;) {
        count += svl_is_pdo(object->index, direction);
    }
    return count;
}

static void add_usual_mapping(struct svl_device *device, enum svl_direction direction)
{
    const struct svl_model *usual = svl_pattern_model(device);
    const uint16_t first = direction == SVL_RX ? SVL_FIRST_RX_PDO : SVL_FIRST_TX_PDO;
    struct svl_pdo_entry entries[USUAL_CAPACITY * SVL_MAX_AXES];
    struct svl_listed_pdo pdo = {direction == SVL_RX ? "Outputs" : "Inputs", .index = first,
                                 .direction = direction, .entries = entries};
    for (unsigned axis = 0; axis < device->model.axis_count; axis++) {
        for (uint32_t sub = 1; sub <= svl_object_default(usual, first, 0); sub++) {
            const struct svl_mapped mapped =
                svl_mapped_of(svl_object_default(usual, first, (uint8_t)sub));
            const unsigned offset = svl_is_padding(mapped) ? 0 : axis * SVL_AXIS_STRIDE;
            entries[pdo.entry_count++] = (struct svl_pdo_entry){
                .index = (uint16_t)(mapped.index + offset), .sub = mapped.sub, .bits = mapped.bits};
        }
    }
    svl_assume(device, device->line, "the device has no PDO for its %s: %04Xh holds the usual ones",
               direction == SVL_RX ? "outputs" : "inputs", first);
    write_mapping(device, &pdo);
}

struct assignment {
    uint32_t pdos[UINT8_MAX];
    size_t count;
};

static void assign(struct svl_device *device, struct assignment *self, uint16_t index)
{
    for (size_t i = 0; i < self->count; i++) {
        if (self->pdos[i] == index ||
            svl_pdos_exclude(&device->model, index, (uint16_t)self->pdos[i])) {
            svl_assume(device, 0, "%04Xh is assigned along with one that excludes it: not assigned",
                       index);
            return;
        }
    }
    if (self->count < UINT8_MAX) {
        self->pdos[self->count++] = index;
    }
}

/* By the list's marks, or else by the dictionary, or else the first that maps anything. */
static struct assignment default_assignment(struct svl_device *device, enum svl_direction direction)
{
    struct assignment self = {0};
    for (size_t i = 0; i < device->ethercat.pdo_count; i++) {
        const struct svl_listed_pdo *pdo = &device->ethercat.pdos[i];
        if (pdo->is_assigned && pdo->direction == direction &&
            device->objects[pdo->index] != NULL) {
            assign(device, &self, pdo->index);
        }
    }
    const uint16_t list = svl_assignment_index(direction);
    const int64_t stated = self.count == 0 ? (uint8_t)svl_device_default(device, list, 0, 0) : 0;
    for (uint32_t sub = 1; sub <= stated; sub++) {
        const uint16_t index = (uint16_t)svl_device_default(device, list, sub, 0);
        if (svl_is_pdo(index, direction) && device->objects[index] != NULL) {
            assign(device, &self, index);
        }
    }
    for (const struct svl_object *object = NULL;
         self.count == 0 && (object = svl_device_next(device, object)) != NULL;) {
        if (svl_is_pdo(object->index, direction) &&
            svl_device_default(device, object->index, 0, 0) > 0) {
            svl_assume(device, object->line, "no PDO of a direction is assigned: %04Xh is",
                       object->index);
            assign(device, &self, object->index);
        }
    }
    return self;
}

static void write_assignment(struct svl_device *device, enum svl_direction direction)
{
    if (count_mappings(device, direction) == 0) {
        add_usual_mapping(device, direction);
    }
    const struct assignment assigned = default_assignment(device, direction);
    const bool is_open = device->ethercat.assigns_pdos;
    struct svl_object *list = svl_device_object(
        device, svl_assignment_index(direction),
        direction == SVL_RX ? "RxPDO assignment" : "TxPDO assignment", SVL_OBJECT_ARRAY);
    fill_list(device, list, SVL_DATA_U16, assigned.pdos, assigned.count,
              is_open ? count_mappings(device, direction) : 0);
    if (is_open) {
        svl_open_list(list);
    }
}

void svl_mend_ethercat_pdos(struct svl_device *device)
{
    const struct svl_given_ethercat *bus = &device->ethercat;
    bool *is_listed = svl_arena_array(device->arena, SVL_FIRST_VENDOR_INDEX, sizeof *is_listed);
    device->model.exclusions = bus->exclusions;
    device->model.exclusion_count = (uint16_t)bus->exclusion_count;
    for (size_t i = 0; i < bus->pdo_count; i++) {
        write_mapping(device, &bus->pdos[i]);
        is_listed[bus->pdos[i].index] = true;
    }
    for (struct svl_object *object = NULL; (object = svl_device_next(device, object)) != NULL;) {
        if ((svl_is_pdo(object->index, SVL_RX) || svl_is_pdo(object->index, SVL_TX)) &&
            !is_listed[object->index]) {
            svl_mend_mapping(device, object, UINT16_MAX);
        }
    }
    write_assignment(device, SVL_RX);
    write_assignment(device, SVL_TX);
}
