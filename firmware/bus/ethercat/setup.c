#include "firmware/bus/ethercat/setup.h"

#include "firmware/bus/ethercat/layout.h"
#include "firmware/bus/ethercat/registers.h"

enum {
    BUFFERS = 3,
    SYNC_SIGNALS_MASK = 0x07, /* cyclic operation, SYNC0 and SYNC1 */
    WATCHDOG_STEPS_PER_US = 25,
    WATCHDOG_DIVIDER_OFFSET = 2,
    OUTPUT_SYNC_INDEX = 0x1C32,
    INPUT_SYNC_INDEX = 0x1C33,
    SYNC_TYPE_SUB = 1,
};

static const struct svl_objection SOUND = {.reason = SVL_AL_SOUND};

static struct svl_objection check_sync_manager(const struct svl_esc_port *port,
                                               const struct svl_ethercat_traits *traits,
                                               enum svl_sync_manager number,
                                               struct svl_sm_layout wanted)
{
    uint8_t registers[SVL_SM_REGISTER_BYTES];
    port->read(port->context, svl_sm_register(number, 0), registers, sizeof registers);
    const uint16_t address = svl_get_le16(registers + SVL_SM_START);
    const uint16_t bytes = svl_get_le16(registers + SVL_SM_LENGTH);
    const uint8_t control = registers[SVL_SM_CONTROL];
    const bool enabled = (registers[SVL_SM_ACTIVATE] & SVL_SM_ACTIVATE_ENABLE) != 0;

    if (wanted.bytes == 0 && (!enabled || bytes == 0)) {
        return SOUND;
    }
    if (!enabled) {
        return (struct svl_objection){SVL_AL_SM_DISABLED, .sync_manager = number};
    }
    if (address != wanted.address) {
        return (struct svl_objection){SVL_AL_SM_ADDRESS, address, wanted.address, number};
    }
    /* The outputs' watchdog is judged with the timing. */
    const unsigned exact = number == SVL_SM_OUTPUTS ? ~(unsigned)SVL_SM_CONTROL_WATCHDOG : ~0u;
    const unsigned judged =
        traits->exact_setup ? exact : SVL_SM_CONTROL_MODE_MASK | SVL_SM_CONTROL_DIRECTION_MASK;
    if (((control ^ wanted.control) & judged) != 0) {
        return (struct svl_objection){SVL_AL_SM_CONTROL, control, wanted.control, number};
    }
    const bool may_be_shorter = number < SVL_SM_OUTPUTS && traits->least_mailbox_bytes != 0;
    if (bytes > wanted.bytes ||
        bytes < (may_be_shorter ? traits->least_mailbox_bytes : wanted.bytes)) {
        return (struct svl_objection){SVL_AL_SM_LENGTH, bytes, wanted.bytes, number};
    }
    return SOUND;
}

struct svl_objection svl_setup_check_mailboxes(const struct svl_esc_port *port,
                                               const struct svl_model *model)
{
    struct svl_objection objection = SOUND;
    for (unsigned sm = SVL_SM_MAILBOX_OUT; sm <= SVL_SM_MAILBOX_IN && !objection.reason; sm++) {
        objection = check_sync_manager(port, &model->ethercat, sm, svl_sm_layout(model, sm));
    }
    return objection;
}

/* The most bytes for which three buffers end before the next area, or the memory, does. */
static size_t room_for(const struct svl_process *process, enum svl_sync_manager number)
{
    const struct svl_model *model = process->dictionary->model;
    const size_t start = svl_sm_layout(model, number).address;
    size_t end =
        SVL_ESC_PROCESS_MEMORY + 1024 * svl_register_read(&process->port, SVL_ESC_RAM_KIB, 1);
    for (unsigned other = 0; other < SVL_SM_USED; other++) {
        const size_t address = svl_sm_layout(model, other).address;
        end = address > start && address < end ? address : end;
    }
    const size_t room = end > start ? (end - start) / BUFFERS : 0;
    const size_t own = model->pdo.max_total_bytes;
    const size_t most = own != 0 && own < SVL_MAX_PROCESS_BYTES ? own : SVL_MAX_PROCESS_BYTES;
    return room < most ? room : most;
}

/* Stored values and presets have not been judged together yet, so all is judged again. */
static struct svl_objection plan_direction(struct svl_process *process,
                                           enum svl_direction direction)
{
    const struct svl_dictionary *dictionary = process->dictionary;
    const enum svl_sync_manager number = SVL_SM_OUTPUTS + direction;
    const uint16_t assignment = svl_assignment_index(direction);
    const uint32_t count = svl_object_value(dictionary, assignment, 0);
    struct svl_pdo_plan *plan = &process->plans[direction];
    svl_pdo_plan_init(plan, process->slots[direction], SVL_MAX_MAPPED_OBJECTS);

    uint16_t index = assignment;
    enum svl_refusal refusal = svl_pdo_judge_members(dictionary, assignment, count);
    for (uint32_t sub = 1; sub <= count && refusal == SVL_ACCEPTED; sub++) {
        index = (uint16_t)svl_object_value(dictionary, assignment, sub);
        refusal = svl_pdo_plan_add(plan, dictionary, index);
    }
    if (refusal != SVL_ACCEPTED) {
        return (struct svl_objection){SVL_AL_BAD_PDO, index, refusal, number};
    }
    const int32_t bytes = (int32_t)svl_pdo_plan_bytes(plan);
    const int32_t room = (int32_t)room_for(process, number);
    if (bytes > room) {
        return (struct svl_objection){SVL_AL_NO_ROOM, bytes, room, number};
    }
    const uint16_t split = dictionary->model->pdo.bits_together
                               ? svl_pdo_plan_split_object(plan, dictionary->model)
                               : 0;
    if (split != 0) {
        return (struct svl_objection){SVL_AL_SPLIT_BITS, split, 0, number};
    }
    if (dictionary->model->pdo.even_bytes && bytes % 2 != 0) {
        return (struct svl_objection){SVL_AL_ODD_LENGTH, bytes, 0, number};
    }
    return SOUND;
}

struct svl_objection svl_setup_plan(struct svl_process *process)
{
    const struct svl_objection objection = plan_direction(process, SVL_RX);
    return objection.reason ? objection : plan_direction(process, SVL_TX);
}

struct svl_objection svl_setup_check_buffers(const struct svl_process *process)
{
    struct svl_objection objection = SOUND;
    for (unsigned sm = SVL_SM_OUTPUTS; sm <= SVL_SM_INPUTS && !objection.reason; sm++) {
        struct svl_sm_layout wanted = svl_sm_layout(process->dictionary->model, sm);
        wanted.bytes = (uint16_t)svl_pdo_plan_bytes(&process->plans[sm - SVL_SM_OUTPUTS]);
        objection =
            check_sync_manager(&process->port, &process->dictionary->model->ethercat, sm, wanted);
    }
    return objection;
}

struct svl_timing svl_setup_timing(const struct svl_esc_port *port,
                                   const struct svl_bus_settings *settings)
{
    const uint32_t both = SVL_SYNC_CYCLIC | SVL_SYNC_SYNC0;
    if ((svl_register_read(port, SVL_ESC_SYNC_ACTIVATION, 1) & both) == both) {
        return (struct svl_timing){SVL_SYNC_DC, svl_register_read(port, SVL_ESC_SYNC0_CYCLE, 4),
                                   true};
    }
    return (struct svl_timing){settings->sync_type, settings->cycle_ns, false};
}

static bool takes_cycle(const struct svl_ethercat_traits *traits, uint32_t cycle_ns)
{
    bool listed = traits->cycles_ns[0] == 0;
    for (size_t i = 0; i < SVL_MAX_LISTED_CYCLES; i++) {
        listed = listed || traits->cycles_ns[i] == cycle_ns;
    }
    const uint32_t step_ns = traits->cycle_step_ns != 0 ? traits->cycle_step_ns : SVL_PERIOD_NS;
    return listed && cycle_ns > 0 && cycle_ns >= traits->min_cycle_ns &&
           cycle_ns <= traits->max_cycle_ns && cycle_ns % step_ns == 0;
}

static enum svl_al_reason judge_type(const struct svl_ethercat_traits *traits,
                                     struct svl_timing timing)
{
    if (!timing.has_sync0 && !traits->free_run && !traits->sm_sync) {
        return SVL_AL_NEEDS_DC;
    }
    const bool supported = (timing.type == SVL_SYNC_FREE_RUN && traits->free_run) ||
                           (timing.type == SVL_SYNC_SM && traits->sm_sync) ||
                           (timing.type == SVL_SYNC_DC && traits->dc_sync);
    if (!supported) {
        return SVL_AL_BAD_SYNC_TYPE;
    }
    return timing.type == SVL_SYNC_DC && !timing.has_sync0 ? SVL_AL_DC_NOT_ACTIVATED : SVL_AL_SOUND;
}

static struct svl_objection check_strictly(const struct svl_esc_port *port,
                                           const struct svl_bus_settings *settings,
                                           struct svl_timing timing)
{
    const uint32_t activation = svl_register_read(port, SVL_ESC_SYNC_ACTIVATION, 1);
    const uint32_t signals = activation & SYNC_SIGNALS_MASK;
    if (signals != 0 && signals != (SVL_SYNC_CYCLIC | SVL_SYNC_SYNC0)) {
        return (struct svl_objection){SVL_AL_BAD_ACTIVATION, .found = (int32_t)activation};
    }
    if (settings->cycle_ns != 0 && settings->cycle_ns != timing.cycle_ns) {
        return (struct svl_objection){SVL_AL_CYCLES_DIFFER, .found = (int32_t)settings->cycle_ns,
                                      .wanted = (int32_t)timing.cycle_ns};
    }
    return SOUND;
}

/* That of the outputs, or of the inputs where the outputs have distributed clocks. */
static int32_t written_type(const struct svl_dictionary *dictionary)
{
    const uint32_t type = svl_object_value(dictionary, OUTPUT_SYNC_INDEX, SYNC_TYPE_SUB);
    return (int32_t)(type != SVL_SYNC_DC
                         ? type
                         : svl_object_value(dictionary, INPUT_SYNC_INDEX, SYNC_TYPE_SUB));
}

struct svl_objection svl_setup_check_timing(const struct svl_esc_port *port,
                                            const struct svl_dictionary *dictionary,
                                            struct svl_timing timing)
{
    const struct svl_model *model = dictionary->model;
    const bool strict = model->ethercat.strict_sync;
    const struct svl_objection objection =
        strict ? check_strictly(port, &dictionary->drive.bus, timing) : SOUND;
    if (objection.reason) {
        return objection;
    }
    const bool exact = model->ethercat.exact_setup;
    if (exact) {
        timing.type = written_type(dictionary);
    }
    const enum svl_al_reason reason = judge_type(&model->ethercat, timing);
    if (reason != SVL_AL_SOUND) {
        return (struct svl_objection){reason, .found = timing.type};
    }
    const bool is_given = timing.has_sync0 || timing.cycle_ns != 0;
    if (is_given && !takes_cycle(&model->ethercat, timing.cycle_ns)) {
        return (struct svl_objection){SVL_AL_BAD_CYCLE, .found = (int32_t)timing.cycle_ns};
    }
    const uint32_t watchdog_us = svl_setup_watchdog_us(port);
    const uint32_t least_us = (strict || exact ? 2 : 1) * (timing.cycle_ns / 1000);
    if ((watchdog_us != 0 || exact) && watchdog_us < least_us) {
        return (struct svl_objection){SVL_AL_WATCHDOG_TOO_SHORT, .found = (int32_t)watchdog_us,
                                      .wanted = (int32_t)least_us};
    }
    return SOUND;
}

uint32_t svl_setup_watchdog_us(const struct svl_esc_port *port)
{
    if (!svl_sm_has(port, SVL_SM_OUTPUTS, SVL_SM_CONTROL, SVL_SM_CONTROL_WATCHDOG)) {
        return 0;
    }
    const uint32_t divider =
        svl_register_read(port, SVL_ESC_WATCHDOG_DIVIDER, 2) + WATCHDOG_DIVIDER_OFFSET;
    return divider * svl_register_read(port, SVL_ESC_WATCHDOG_TIME, 2) / WATCHDOG_STEPS_PER_US;
}
