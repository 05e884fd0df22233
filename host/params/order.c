#include "host/params/order.h"

#include "firmware/bus/canopen/node.h"
#include "firmware/bus/pdo.h"
#include "host/setup/ties.h"

enum {
    SYNC_COB_ID_INDEX = 0x1005,
    CYCLE_PERIOD_INDEX = 0x1006,
    EMCY_COB_ID_INDEX = 0x1014,
    CONSUMER_INDEX = 0x1016,
    SYNC_OVERFLOW_INDEX = 0x1019,
    COB_ID_SUB = 1,
};

/* Some members of the settings, one after the other. */
struct span {
    enum svl_area area;
    size_t offset;
    size_t size;
    enum svl_write_stage stage;
};

#define SPAN(area, type, path, stage)                                                              \
    {                                                                                              \
        area, offsetof(type, path), sizeof((type *)0)->path, stage                                 \
    }
#define AXIS(path, stage) SPAN(SVL_AREA_AXIS, struct svl_axis_settings, path, stage)
#define DRIVE(path, stage) SPAN(SVL_AREA_DRIVE, struct svl_drive_settings, path, stage)

static const struct span SPANS[] = {
    AXIS(gain.automatic, SVL_STAGE_MODES),
    AXIS(gain.level, SVL_STAGE_MODES),
    AXIS(gain.level_locks, SVL_STAGE_MODES),
    AXIS(gain.custom_groups, SVL_STAGE_MODES),
    AXIS(terminals, SVL_STAGE_TERMINALS),
    DRIVE(storing.on_write, SVL_STAGE_STORING),
    DRIVE(modbus, SVL_STAGE_LINK),
    DRIVE(canopen.enabled, SVL_STAGE_LINK),
    DRIVE(canopen.node_id, SVL_STAGE_LINK),
    DRIVE(canopen.bit_rate, SVL_STAGE_LINK),
    DRIVE(bus.station_alias, SVL_STAGE_LINK),
};

static const struct span INPUTS[] = {
    AXIS(terminals.input, SVL_STAGE_INPUT_FUNCTIONS),
    AXIS(terminals.virtual_input, SVL_STAGE_INPUT_FUNCTIONS),
};

static bool is_within(const struct svl_binding *binding, const struct span *span)
{
    return binding->area == span->area && binding->offset >= span->offset &&
           binding->offset < span->offset + span->size;
}

static bool is_input_function(const struct svl_binding *binding)
{
    for (size_t i = 0; i < sizeof INPUTS / sizeof *INPUTS; i++) {
        if (is_within(binding, &INPUTS[i])) {
            return (binding->offset - INPUTS[i].offset) % sizeof(struct svl_terminal) ==
                   offsetof(struct svl_terminal, function);
        }
    }
    return false;
}

static bool is_mapping(uint16_t index)
{
    return svl_is_pdo(index, SVL_RX) || svl_is_pdo(index, SVL_TX);
}

/* On CANopen, each mapping object has one of these, so far below it. */
static bool is_pdo_parameter(uint16_t index)
{
    return is_mapping((uint16_t)(index + SVL_PDOS_EACH_WAY));
}

static bool switches_service(const struct svl_parameter *row)
{
    return row->index == SYNC_COB_ID_INDEX || row->index == CYCLE_PERIOD_INDEX ||
           row->index == EMCY_COB_ID_INDEX || row->index == CONSUMER_INDEX ||
           (is_pdo_parameter(row->index) && row->sub == COB_ID_SUB);
}

enum svl_write_stage svl_write_stage_of(const struct svl_parameter *row)
{
    if (svl_configures_pdos(row->index) && row->sub == 0) {
        return is_mapping(row->index) ? SVL_STAGE_PDO_COUNTS : SVL_STAGE_SERVICES;
    }
    if (switches_service(row)) {
        return SVL_STAGE_SERVICES;
    }
    if (row->binding_count > 0 && is_input_function(row->bindings)) {
        return SVL_STAGE_INPUT_FUNCTIONS;
    }
    for (size_t i = 0; row->binding_count > 0 && i < sizeof SPANS / sizeof *SPANS; i++) {
        if (is_within(row->bindings, &SPANS[i])) {
            return SPANS[i].stage;
        }
    }
    if (svl_row_has_area(row, SVL_AREA_ACTION)) {
        return SVL_STAGE_MODES;
    }
    return (row->flags & SVL_FITTED) != 0 ? SVL_STAGE_FITTED : SVL_STAGE_PLAIN;
}

/* Clears and then sets bits of an object, if the model has it. */
static void add_gate(struct svl_gates *gates, const struct svl_twin *twin, int index, uint8_t sub,
                     uint32_t cleared, uint32_t set)
{
    const struct svl_entry entry = svl_find_object(twin->drive.model, (uint16_t)index, sub);
    if (entry.row != NULL && entry.row->access == SVL_ACCESS_RW) {
        const uint32_t bits = (uint32_t)svl_twin_read(twin, entry);
        gates->list[gates->count++] = (struct svl_write){entry, (bits & ~cleared) | set};
    }
}

static struct svl_gates gates_of_pdo(const struct svl_twin *twin, const struct svl_parameter *row)
{
    struct svl_gates gates = {0};
    if (is_mapping(row->index) && twin->drive.model->canopen.present) {
        add_gate(&gates, twin, row->index - SVL_PDOS_EACH_WAY, COB_ID_SUB, 0, SVL_COB_NOT_VALID);
    } else if (is_mapping(row->index)) {
        const enum svl_direction direction = svl_is_pdo(row->index, SVL_RX) ? SVL_RX : SVL_TX;
        add_gate(&gates, twin, svl_assignment_index(direction), 0, UINT32_MAX, 0);
    }
    add_gate(&gates, twin, row->index, 0, UINT32_MAX, 0);
    return gates;
}

static struct svl_gates gates_of_terminal(const struct svl_twin *twin, struct svl_entry entry)
{
    const struct svl_parameter *row = entry.row;
    struct svl_write idle = {entry, svl_twin_read(twin, entry)};
    bool can_be_idle = row->applies != SVL_APPLIES_AT_RESTART;
    for (size_t i = 0; can_be_idle && i < row->binding_count; i++) {
        can_be_idle =
            !is_input_function(&row->bindings[i]) ||
            svl_tie_spell((struct svl_tie){row, &row->bindings[i]}, SVL_INPUT_NONE, &idle.raw);
    }
    return (struct svl_gates){{idle}, can_be_idle};
}

struct svl_gates svl_gates_of(const struct svl_twin *twin, struct svl_entry entry)
{
    const struct svl_parameter *row = entry.row;
    if (svl_configures_pdos(row->index)) {
        return gates_of_pdo(twin, row);
    }
    if (svl_write_stage_of(row) == SVL_STAGE_INPUT_FUNCTIONS) {
        return gates_of_terminal(twin, entry);
    }
    struct svl_gates gates = {0};
    if (is_pdo_parameter(row->index)) {
        add_gate(&gates, twin, row->index, COB_ID_SUB, 0, SVL_COB_NOT_VALID);
    } else if (row->index == EMCY_COB_ID_INDEX) {
        add_gate(&gates, twin, row->index, 0, 0, SVL_COB_NOT_VALID);
    } else if (row->index == SYNC_COB_ID_INDEX) {
        add_gate(&gates, twin, row->index, 0, SVL_COB_PRODUCES, 0);
    } else if (row->index == SYNC_OVERFLOW_INDEX) {
        add_gate(&gates, twin, CYCLE_PERIOD_INDEX, 0, UINT32_MAX, 0);
    } else if (row->index == CONSUMER_INDEX) {
        add_gate(&gates, twin, row->index, row->sub, UINT32_MAX, 0);
    }
    return gates;
}
