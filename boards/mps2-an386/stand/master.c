/* Just enough of an EtherCAT master for one slave. */
#include <string.h>

#include "boards/mps2-an386/stand/stand.h"
#include "boards/mps2-an386/world/parts.h"
#include "firmware/base/bytes.h"
#include "firmware/bus/ethercat/layout.h"

enum {
    SYNC0_LEAD_NS = 100000
};

static void transfer(enum svl_transfer direction, uint16_t address, uint8_t *bytes, uint16_t count)
{
    static struct svl_frame frame = {.datagram_count = 1};
    frame.datagrams[0] = (struct svl_datagram){.size = count,
                                               .offset = address,
                                               .addressing = SVL_ADDRESS_POSITION,
                                               .transfer = direction};
    frame.datagrams[0].data = bytes;
    svl_world_pass(&frame);
}

void svl_stand_chip_read(uint16_t address, uint8_t *bytes, uint16_t count)
{
    transfer(SVL_TRANSFER_READ, address, bytes, count);
}

void svl_stand_chip_write(uint16_t address, const uint8_t *bytes, uint16_t count)
{
    static uint8_t copy[SVL_MAX_PROCESS_BYTES];
    transfer(SVL_TRANSFER_WRITE, address, memcpy(copy, bytes, count), count);
}

static void write_register(uint16_t address, uint16_t count, uint32_t value)
{
    uint8_t bytes[sizeof value];
    svl_put_le32(bytes, value);
    svl_stand_chip_write(address, bytes, count);
}

static void request(enum svl_al_state state)
{
    write_register(SVL_ESC_AL_CONTROL, 2, state);
    svl_drive_poll(&svl_stand.drive);
    svl_stand_require(svl_stand.drive.slave.state == state, "the slave refused a state");
}

static void set_up(enum svl_sync_manager number, uint16_t process_bytes)
{
    const struct svl_sm_layout layout = svl_sm_layout(&svl_board_model, number);
    uint8_t registers[SVL_SM_REGISTER_BYTES] = {
        [SVL_SM_CONTROL] = layout.control, [SVL_SM_ACTIVATE] = SVL_SM_ACTIVATE_ENABLE};
    svl_put_le16(registers + SVL_SM_START, layout.address);
    svl_put_le16(registers + SVL_SM_LENGTH, process_bytes != 0 ? process_bytes : layout.bytes);
    svl_stand_chip_write(SVL_ESC_SYNC_MANAGERS + number * SVL_SM_REGISTER_BYTES, registers,
                         sizeof registers);
}

static void start_sync0(uint32_t cycle_ns)
{
    uint8_t time[8] = {0};
    svl_stand_chip_read(SVL_ESC_SYSTEM_TIME, time, sizeof time);
    const uint64_t start_ns =
        ((uint64_t)svl_get_le32(time + 4) << 32 | svl_get_le32(time)) + SYNC0_LEAD_NS;
    svl_put_le32(time, (uint32_t)start_ns);
    svl_put_le32(time + 4, (uint32_t)(start_ns >> 32));
    svl_stand_chip_write(SVL_ESC_SYNC0_START, time, sizeof time);
    write_register(SVL_ESC_SYNC0_CYCLE, 4, cycle_ns);
    write_register(SVL_ESC_SYNC_ACTIVATION, 1, SVL_SYNC_CYCLIC | SVL_SYNC_SYNC0);
}

void svl_stand_go_to_op(uint16_t output_bytes, uint16_t input_bytes, uint32_t cycle_ns)
{
    static const uint8_t ZEROS[SVL_MAX_PROCESS_BYTES] = {0};
    set_up(SVL_SM_MAILBOX_OUT, 0);
    set_up(SVL_SM_MAILBOX_IN, 0);
    request(SVL_AL_PREOP);
    set_up(SVL_SM_OUTPUTS, output_bytes);
    set_up(SVL_SM_INPUTS, input_bytes);
    if (cycle_ns != 0) {
        start_sync0(cycle_ns);
    }
    request(SVL_AL_SAFEOP);
    svl_stand_run_ms(cycle_ns != 0 ? 20 : 0); /* for the ticks to lock to SYNC0 */
    svl_stand_chip_write(svl_board_model.ethercat.outputs_address, ZEROS, output_bytes);
    request(SVL_AL_OP);
}

void svl_stand_send_outputs(struct svl_stand_outputs outputs)
{
    uint8_t bytes[14] = {[12] = (uint8_t)outputs.mode};
    svl_put_le16(bytes, outputs.controlword);
    svl_put_le32(bytes + 2, (uint32_t)outputs.target_units);
    svl_put_le32(bytes + 6, (uint32_t)outputs.target_units_s);
    svl_put_le16(bytes + 10, (uint16_t)outputs.target_torque_permille);
    svl_stand_chip_write(svl_board_model.ethercat.outputs_address, bytes, sizeof bytes);
}
