#include "host/bench/startup.h"

#include <string.h>

#include "host/network/datagram.h"
#include "host/setup/shelf.h"
#include "sim/ethercat/fmmu.h"
#include "sim/ethercat/memory.h"

enum {
    PATIENCE_CYCLES = 2000,
    SYNC0_LEAD_CYCLES = 100,
    MAILBOX = SVL_SM_CONTROL_MAILBOX | SVL_SM_CONTROL_PDI_EVENT,
};

/* Once a step has failed, the later ones do nothing. */
struct startup {
    const struct svl_cable *cable;
    size_t drive_count;
    struct svl_error *error;
    bool ok;
};

static void ask(struct startup *self, enum svl_ethercat_command command, uint32_t address,
                uint8_t *data, size_t size)
{
    struct svl_ethernet_frame frame;
    svl_datagrams_begin(&frame);
    uint8_t *sent = memcpy(svl_datagrams_add(&frame, command, address, size), data, size);
    const size_t wanted = command == SVL_BRD || command == SVL_BWR ? self->drive_count : 1;
    if (self->ok && !(self->cable->exchange(self->cable->context, &frame, 1) &&
                      svl_working_counter(sent, size) == wanted)) {
        self->ok = svl_fail(self->error, "not every drive answered at register %04Xh",
                            (unsigned)(address >> 16));
    }
    memcpy(data, sent, size);
}

static uint64_t ask_number(struct startup *self, enum svl_ethercat_command command, size_t drive,
                           uint16_t offset, uint64_t value, size_t size)
{
    uint8_t bytes[sizeof value];
    svl_put_le64(bytes, value);
    ask(self, command, svl_positional_address(drive, offset), bytes, size);
    return svl_get_le64(bytes);
}

static void write_all(struct startup *self, uint16_t offset, uint64_t value, size_t size)
{
    ask_number(self, SVL_BWR, 0, offset, value, size);
}

static void reach(struct startup *self, enum svl_al_state state)
{
    const struct svl_cable *cable = self->cable;
    write_all(self, SVL_ESC_AL_CONTROL, state, 2);
    for (int cycle = 0; self->ok && cycle < PATIENCE_CYCLES; cycle++) {
        if (ask_number(self, SVL_BRD, 0, SVL_ESC_AL_STATUS, 0, 2) == state) {
            return;
        }
        cable->wait_until(cable->context, cable->wait_until(cable->context, 0) + SVL_LINE_CYCLE_NS);
    }
    self->ok = self->ok && svl_fail(self->error, "the drives did not reach state %d", state);
}

static void set_sync_managers(struct startup *self, const struct svl_ethercat_traits *traits)
{
    const struct {
        uint16_t start;
        uint16_t length;
        uint8_t control;
    } areas[SVL_SM_USED] = {
        {traits->mailbox_out_address, traits->mailbox_out_bytes,
         MAILBOX | SVL_SM_CONTROL_MASTER_WRITES},
        {traits->mailbox_in_address, traits->mailbox_in_bytes, MAILBOX},
        {traits->outputs_address, SVL_LINE_OUTPUT_BYTES,
         SVL_SM_CONTROL_MASTER_WRITES | SVL_SM_CONTROL_PDI_EVENT | SVL_SM_CONTROL_WATCHDOG},
        {traits->inputs_address, SVL_LINE_INPUT_BYTES, SVL_SM_CONTROL_PDI_EVENT},
    };
    uint8_t bytes[SVL_SM_USED][SVL_SM_REGISTER_BYTES] = {0};
    for (size_t i = 0; i < SVL_SM_USED; i++) {
        svl_put_le16(&bytes[i][SVL_SM_START], areas[i].start);
        svl_put_le16(&bytes[i][SVL_SM_LENGTH], areas[i].length);
        bytes[i][SVL_SM_CONTROL] = areas[i].control;
        bytes[i][SVL_SM_ACTIVATE] = SVL_SM_ACTIVATE_ENABLE;
    }
    ask(self, SVL_BWR, svl_positional_address(0, SVL_ESC_SYNC_MANAGERS), bytes[0], sizeof bytes);
}

static void describe_fmmu(uint8_t *registers, size_t logical, uint16_t length, uint16_t physical,
                          enum svl_transfer transfer)
{
    svl_put_le32(registers + SVL_FMMU_LOGICAL_START, (uint32_t)logical);
    svl_put_le16(registers + SVL_FMMU_LENGTH, length);
    registers[SVL_FMMU_LOGICAL_STOP_BIT] = 7;
    svl_put_le16(registers + SVL_FMMU_PHYSICAL_START, physical);
    registers[SVL_FMMU_TYPE] = (uint8_t)transfer;
    registers[SVL_FMMU_ACTIVATE] = SVL_FMMU_ACTIVE;
}

static void map(struct startup *self, const struct svl_ethercat_traits *traits, size_t drive)
{
    const size_t logical = drive * SVL_LINE_DRIVE_BYTES;
    uint8_t bytes[2][SVL_FMMU_REGISTER_BYTES] = {0};
    describe_fmmu(bytes[0], logical, SVL_LINE_OUTPUT_BYTES, traits->outputs_address,
                  SVL_TRANSFER_WRITE);
    describe_fmmu(bytes[1], logical + SVL_LINE_OUTPUT_BYTES, SVL_LINE_INPUT_BYTES,
                  traits->inputs_address, SVL_TRANSFER_READ);
    ask(self, SVL_APWR, svl_positional_address(drive, SVL_ESC_FMMUS), bytes[0], sizeof bytes);
}

/* How long the last frame took from a drive to the end of the line, and back. */
static uint32_t loop_ns(struct startup *self, size_t drive)
{
    const uint64_t times = ask_number(self, SVL_APRD, drive, SVL_ESC_RECEIVE_TIMES, 0, 8);
    return drive + 1 < self->drive_count ? (uint32_t)(times >> 32) - (uint32_t)times : 0;
}

static void start_clocks(struct startup *self)
{
    write_all(self, SVL_ESC_RECEIVE_TIMES, 0, 4);
    const uint32_t whole_loop_ns = loop_ns(self, 0);
    for (size_t drive = 0; drive < self->drive_count; drive++) {
        const uint32_t delay_ns = (whole_loop_ns - loop_ns(self, drive)) / 2;
        const uint64_t local_ns =
            ask_number(self, SVL_APRD, drive, SVL_ESC_RECEIVE_TIME_LOCAL, 0, 8);
        ask_number(self, SVL_APWR, drive, SVL_ESC_TIME_DELAY, delay_ns, 4);
        ask_number(self, SVL_APWR, drive, SVL_ESC_TIME_OFFSET, delay_ns - local_ns, 8);
    }
    const uint64_t cycles =
        ask_number(self, SVL_APRD, 0, SVL_ESC_SYSTEM_TIME, 0, 8) / SVL_LINE_CYCLE_NS;
    write_all(self, SVL_ESC_SYNC0_CYCLE, SVL_LINE_CYCLE_NS, 4);
    write_all(self, SVL_ESC_SYNC0_START,
              (cycles + SYNC0_LEAD_CYCLES) * SVL_LINE_CYCLE_NS + SVL_LINE_SYNC0_SHIFT_NS, 8);
    write_all(self, SVL_ESC_SYNC_ACTIVATION, SVL_SYNC_CYCLIC | SVL_SYNC_SYNC0, 1);
}

bool svl_line_start_up(const struct svl_cable *cable, size_t drive_count, struct svl_error *error)
{
    const struct svl_model *model = NULL;
    if (!svl_model_find(SVL_LINE_MODEL, &model, error)) {
        return false;
    }
    struct startup self = {cable, drive_count, error, true};
    set_sync_managers(&self, &model->ethercat);
    reach(&self, SVL_AL_PREOP);
    for (size_t drive = 0; drive < drive_count; drive++) {
        map(&self, &model->ethercat, drive);
    }
    start_clocks(&self);
    reach(&self, SVL_AL_SAFEOP);
    return self.ok;
}

bool svl_line_order(const struct svl_cable *cable, size_t drive_count, enum svl_al_state state,
                    struct svl_error *error)
{
    struct startup self = {cable, drive_count, error, true};
    write_all(&self, SVL_ESC_AL_CONTROL, state, 2);
    return self.ok;
}
