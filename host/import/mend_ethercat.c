#include "host/import/mend_ethercat.h"

#include <string.h>

#include "firmware/base/timebase.h"
#include "firmware/bus/ethercat/pace.h"
#include "host/import/standard.h"
#include "host/import/values.h"
#include "sim/ethercat/memory.h"

enum {
    SM_TYPES_INDEX = 0x1C00,
    OUTPUT_SYNC_INDEX = 0x1C32,
    SYNC_TYPE_SUB = 1,
    CYCLE_SUB = 2,
    LEAST_CYCLE_SUB = 5,
    MODULAR_DEVICE_INDEX = 0xF000,
    CONFIGURED_MODULES_INDEX = 0xF030,
    DETECTED_MODULES_INDEX = 0xF050,

    LEAST_MAILBOX_BYTES = 16,
    LONGEST_LEAST_CYCLE_NS = 1000000, /* a longer one is a slip of the pen */
};

static bool areas_fit(const struct svl_given_memory *areas)
{
    for (unsigned i = 0; i < SVL_SM_USED; i++) {
        const uint32_t bytes = i <= SVL_SM_MAILBOX_IN ? areas[i].bytes : 1;
        if (areas[i].address < SVL_ESC_PROCESS_MEMORY ||
            areas[i].address + bytes > SVL_ESC_MEMORY_BYTES) {
            return false;
        }
        for (unsigned other = 0; other < SVL_SM_USED; other++) {
            if (other != i && areas[other].address - areas[i].address < bytes) {
                return false;
            }
        }
    }
    return true;
}

/* 0, for the usual one, unless the byte is that of a buffer in the right direction. */
static uint8_t control_of(const struct svl_given_memory *area, uint8_t direction)
{
    return (area->control & SVL_SM_CONTROL_DIRECTION_MASK) == direction ? area->control : 0;
}

static void mend_memory(struct svl_device *device)
{
    struct svl_ethercat_traits *traits = &device->model.ethercat;
    struct svl_given_memory *areas = device->ethercat.sync_managers;
    for (unsigned i = SVL_SM_MAILBOX_OUT; i <= SVL_SM_MAILBOX_IN; i++) {
        if (areas[i].line != 0 &&
            (areas[i].bytes < LEAST_MAILBOX_BYTES || areas[i].bytes > SVL_MAX_MAILBOX_BYTES)) {
            const uint32_t bytes =
                areas[i].bytes > SVL_MAX_MAILBOX_BYTES ? SVL_MAX_MAILBOX_BYTES : 128;
            svl_assume(device, areas[i].line,
                       "a mailbox of %u bytes is none that this drive can have: %u", areas[i].bytes,
                       bytes);
            areas[i].bytes = bytes;
        }
    }
    if (!areas_fit(areas)) {
        svl_assume(device, areas[0].line,
                   "the SyncManagers are missing, overlap or lie past 8 KiB of memory: those in "
                   "the SII count");
        return;
    }
    traits->mailbox_out_address = (uint16_t)areas[SVL_SM_MAILBOX_OUT].address;
    traits->mailbox_out_bytes = (uint16_t)areas[SVL_SM_MAILBOX_OUT].bytes;
    traits->mailbox_in_address = (uint16_t)areas[SVL_SM_MAILBOX_IN].address;
    traits->mailbox_in_bytes = (uint16_t)areas[SVL_SM_MAILBOX_IN].bytes;
    traits->outputs_address = (uint16_t)areas[SVL_SM_OUTPUTS].address;
    traits->inputs_address = (uint16_t)areas[SVL_SM_INPUTS].address;
    traits->outputs_control = control_of(&areas[SVL_SM_OUTPUTS], SVL_SM_CONTROL_MASTER_WRITES);
    traits->inputs_control = control_of(&areas[SVL_SM_INPUTS], 0);
}

/* The master's choice of SYNC0 and of a cycle counts, and not what 1C32h holds from the factory. */
static void mend_synchronisation(struct svl_device *device)
{
    struct svl_ethercat_traits *traits = &device->model.ethercat;
    traits->dc_sync = device->ethercat.has_dc_mode;
    traits->sm_sync = traits->free_run = device->ethercat.has_other_mode || !traits->dc_sync;

    const int64_t least_ns = svl_device_default(device, OUTPUT_SYNC_INDEX, LEAST_CYCLE_SUB, 0);
    if (least_ns > traits->min_cycle_ns && least_ns <= LONGEST_LEAST_CYCLE_NS &&
        least_ns % SVL_PERIOD_NS == 0) {
        traits->min_cycle_ns = (uint32_t)least_ns;
    }
    struct svl_member *type = svl_device_member(device, OUTPUT_SYNC_INDEX, SYNC_TYPE_SUB);
    struct svl_member *cycle = svl_device_member(device, OUTPUT_SYNC_INDEX, CYCLE_SUB);
    if (type != NULL && type->factory.raw >= SVL_SYNC_DC) {
        type->factory_means = svl_given(SVL_SYNC_SM);
    }
    if (cycle != NULL && cycle->factory.raw != 0) {
        cycle->factory_means = svl_given(0);
    }
}

static void write_constant_list(struct svl_device *device, uint16_t index, const char *name,
                                uint16_t data_type, const uint32_t *values, size_t count)
{
    struct svl_object *list = svl_device_object(device, index, name, SVL_OBJECT_ARRAY);
    svl_mend_list(device, list, data_type, count);
    list->members[0]->factory = svl_given((int64_t)count);
    for (size_t i = 0; i < count; i++) {
        list->members[i + 1]->factory = svl_given(values[i]);
    }
}

static void describe_modules(struct svl_device *device)
{
    const struct svl_given_ethercat *bus = &device->ethercat;
    if (device->objects[MODULAR_DEVICE_INDEX] == NULL) {
        write_constant_list(device, MODULAR_DEVICE_INDEX, "Modular device profile", SVL_DATA_U16,
                            (uint32_t[]){SVL_AXIS_STRIDE, (uint32_t)bus->module_count}, 2);
    }
    write_constant_list(device, CONFIGURED_MODULES_INDEX, "Configured module list", SVL_DATA_U32,
                        bus->modules, bus->module_count);
    write_constant_list(device, DETECTED_MODULES_INDEX, "Detected module list", SVL_DATA_U32,
                        bus->modules, bus->module_count);
    svl_open_list(device->objects[CONFIGURED_MODULES_INDEX]);
}

/* The file tells masters to write it, so the drive must take it. */
static void admit_command(struct svl_device *device, const struct svl_start_command *command)
{
    const uint16_t bits =
        (uint16_t)(command->byte_count < UINT16_MAX / 8 ? 8 * command->byte_count : 0);
    struct svl_member *member = svl_device_member(device, command->index, command->sub);
    if (member == NULL) {
        svl_assume(device, command->line,
                   "start-up writes %04X:%02X, which the dictionary lacks: added", command->index,
                   command->sub);
        member = svl_add_used_member(device, &(struct svl_pdo_entry){.line = command->line,
                                                                     .index = command->index,
                                                                     .sub = command->sub,
                                                                     .bits = bits});
    }
    member->access = member->access == SVL_ACCESS_RO ? SVL_ACCESS_RW : member->access;
    if (!svl_member_is_number(member) || member->type->type == SVL_TYPE_F32) {
        return;
    }
    const int64_t raw = svl_type_widen(
        member->type->type, (uint32_t)svl_bytes_number(command->bytes, command->byte_count));
    member->minimum.is_given = member->minimum.is_given && member->minimum.raw <= raw;
    member->maximum.is_given = member->maximum.is_given && member->maximum.raw >= raw;
    if (command->index == SVL_MODE_INDEX && (int8_t)raw < 0) {
        device->vendor_mode = svl_given(raw);
    }
}

/* The header's, or NULL where 1008h has it too, perhaps with spaces that XML loses. */
static const char *name_in_sii(const struct svl_device *device)
{
    const struct svl_member *own = svl_device_member(device, SVL_NAME_INDEX, 0);
    const bool is_text = own != NULL && own->type->number == SVL_DATA_TEXT && own->byte_count > 0;
    const bool agrees =
        is_text &&
        strcmp(svl_tidy_name(device->arena, (const char *)own->bytes), device->name) == 0 &&
        (own->bits == 0 || own->bits >= 8 * own->byte_count);
    return agrees || device->name[0] == '\0' ? NULL : device->name;
}

void svl_mend_ethercat(struct svl_device *device)
{
    const struct svl_given_ethercat *bus = &device->ethercat;
    struct svl_ethercat_traits *traits = &device->model.ethercat;
    *traits = svl_pattern_model(device)->ethercat;
    traits->device_name = name_in_sii(device);
    traits->complete_access = bus->complete_access;
    traits->sdo_information = bus->sdo_information;
    mend_memory(device);
    mend_synchronisation(device);
    svl_mend_ethercat_pdos(device);
    write_constant_list(device, SM_TYPES_INDEX, "SyncManager types", SVL_DATA_U8,
                        (uint32_t[]){1, 2, 3, 4}, SVL_SM_USED);
    if (bus->module_count > 0) {
        describe_modules(device);
    }
    for (size_t i = 0; i < bus->command_count && device->member_count <= SVL_MOST_MEMBERS; i++) {
        admit_command(device, &bus->commands[i]);
    }
}
