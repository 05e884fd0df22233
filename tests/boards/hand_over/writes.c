/* What the background hands to the ticks. Each round writes the next of three sets of values. */
#include <string.h>

#include "firmware/base/bytes.h"
#include "firmware/bus/modbus/registers.h"
#include "firmware/dictionary/binding.h"
#include "firmware/dictionary/commands.h"
#include "tests/boards/hand_over/sweep.h"

enum {
    SETS = 3, /* with two, each copy of the settings would always get the same one */
    SPEED_GAIN_REGISTER = 0x0304,
    HOMING_SPEEDS_REGISTER = 0x6992,
};

static struct svl_drive *const DRIVE = &svl_stand.drive;
static unsigned set;
static bool was_whole;
static uint8_t request[6 + 2 * sizeof(uint32_t)];

static bool ticks_saw_it_whole(void)
{
    return was_whole;
}

/* Two values of two registers each, low word first. */
static void prepare_block(uint16_t address, uint32_t first, uint32_t second)
{
    const uint16_t words[] = {first, first >> 16, second, second >> 16};
    request[0] = SVL_MODBUS_WRITE_MANY;
    svl_put_be16(request + 1, address);
    svl_put_be16(request + 3, SVL_COUNT_OF(words));
    request[5] = sizeof words;
    for (size_t i = 0; i < SVL_COUNT_OF(words); i++) {
        svl_put_be16(request + 6 + 2 * i, words[i]);
    }
}

static void write_block(void)
{
    uint8_t reply[SVL_MODBUS_MAX_PDU_BYTES];
    svl_modbus_serve(&DRIVE->dictionary, request, sizeof request, reply);
    svl_stand_require(reply[0] == SVL_MODBUS_WRITE_MANY, "a block was refused");
}

/* The gains and the coefficients that follow from them, for each set, as an undisturbed write
 * gives. */
struct gain_set {
    uint8_t settings[sizeof(struct svl_gain_settings)];
    uint8_t coefficients[sizeof(struct svl_cascade_gains)];
};

static struct gain_set gain_sets[SETS];

static struct gain_set gains_in_force(void)
{
    const struct svl_axis_config *config = DRIVE->channels[0].axis.config;
    struct gain_set gains;
    memcpy(gains.settings, &config->settings.gain, sizeof gains.settings);
    memcpy(gains.coefficients, &config->gains, sizeof gains.coefficients);
    return gains;
}

static void prepare_gains(unsigned round)
{
    set = round % SETS;
    prepare_block(SPEED_GAIN_REGISTER, svl_float_to_bits(300.0f + 100.0f * (float)set),
                  svl_float_to_bits(0.02f + 0.01f * (float)set));
}

static void look_at_gains(void)
{
    const struct gain_set gains = gains_in_force();
    was_whole = memcmp(&gains, &gain_sets[set], sizeof gains) == 0 ||
                memcmp(&gains, &gain_sets[(set + SETS - 1) % SETS], sizeof gains) == 0;
    svl_servo_tick(&svl_stand);
}

/* The linker sends the drive's calls here. Broken, the settings are derived where the ticks read.
 */
__typeof__(svl_axis_configure) svl_shipped_configure __asm__("__real_svl_axis_configure");
__typeof__(svl_axis_configure) svl_breakable_configure __asm__("__wrap_svl_axis_configure");

void svl_breakable_configure(struct svl_axis *self, const struct svl_axis_settings *settings,
                             const struct svl_stage_data *stage,
                             const struct svl_motor_data *nameplate)
{
    if (svl_sweep_breaks_hand_over() && self->config == &self->configs[0]) {
        svl_axis_config_derive(&self->configs[0], settings, stage, nameplate);
    } else {
        svl_shipped_configure(self, settings, stage, nameplate);
    }
}

static void sweep_gains(void)
{
    for (unsigned round = 1; round <= SETS; round++) {
        prepare_gains(round);
        write_block();
        gain_sets[set] = gains_in_force();
    }
    svl_sweep(&(struct svl_sweep){"gains_by_modbus", prepare_gains, write_block, look_at_gains,
                                  ticks_saw_it_whole});
}

/* What the profile is about to be given. Broken, nothing is held back from it. */
static struct svl_commands commands_of_next_period(void)
{
    if (svl_sweep_breaks_hand_over()) {
        svl_commands_end_hold(&DRIVE->dictionary);
    }
    const struct svl_commands commands = *svl_commands_in_force(&DRIVE->dictionary);
    svl_sweep_run_period();
    return commands;
}

static void prepare_homing_speeds(unsigned round)
{
    prepare_block(HOMING_SPEEDS_REGISTER, 2 * round, round);
}

static void look_at_homing_speeds(void)
{
    const struct svl_commands commands = commands_of_next_period();
    was_whole = commands.homing_fast_units_s == 2.0f * commands.homing_slow_units_s;
}

/* Bits 11 to 15 of the controlword are the maker's, and carry the low bits of the target here. */
static void receive(uint32_t id, unsigned round)
{
    struct svl_can_frame frame = {.id = id, .size = 6};
    svl_put_le16(frame.data, (uint16_t)(round << 11));
    svl_put_le32(frame.data + 2, round);
    svl_canopen_receive(DRIVE->canopen, &frame);
}

static void poll_canopen(void)
{
    svl_canopen_poll(DRIVE->canopen, 0);
}

static void prepare_set_point(unsigned round)
{
    receive(0x401, round);
}

static void look_at_set_point(void)
{
    const struct svl_commands commands = commands_of_next_period();
    was_whole = DRIVE->channels[0].last_controlword == (uint16_t)(commands.target_units << 11);
}

static void prepare_sync(unsigned round)
{
    svl_stand_run_ticks(SVL_TICKS_PER_PERIOD);
    receive(0x401, round);
    receive(0x501, round);
    poll_canopen();
    svl_canopen_receive(DRIVE->canopen, &(struct svl_can_frame){.id = 0x80});
}

static void look_at_both_targets(void)
{
    const struct svl_commands commands = commands_of_next_period();
    was_whole = commands.target_units_s == (float)commands.target_units;
}

static void prepare_next_set_point(unsigned round)
{
    svl_stand_run_ticks(SVL_TICKS_PER_PERIOD); /* the next frame waits for the profile */
    prepare_set_point(round);
}

static void sweep_commands(void)
{
    prepare_homing_speeds(1);
    write_block();
    svl_sweep(&(struct svl_sweep){"commands_by_modbus", prepare_homing_speeds, write_block,
                                  look_at_homing_speeds, ticks_saw_it_whole});

    for (unsigned i = 0; i < SVL_PREDEFINED_PDOS; i++) {
        svl_stand_write(svl_stand_object(0x1800 + i, 1), SVL_COB_NOT_VALID | (0x181 + 0x100 * i));
    }
    svl_stand_send_slcan("O\rt00020101\r");
    svl_stand_run_ms(1);
    svl_sweep(&(struct svl_sweep){"commands_by_rpdo", prepare_next_set_point, poll_canopen,
                                  look_at_set_point, ticks_saw_it_whole});

    svl_stand_write(svl_stand_object(0x1402, 2), 1);
    svl_stand_write(svl_stand_object(0x1403, 2), 1);
    prepare_sync(0);
    poll_canopen();
    svl_sweep(&(struct svl_sweep){"commands_at_sync", prepare_sync, poll_canopen,
                                  look_at_both_targets, ticks_saw_it_whole});
}

/* On EtherCAT the ticks bring the frames, and the background takes the settings that are in them.
 */
static uint32_t frames_sent;

static void bring_windows(void)
{
    uint8_t bytes[2 * sizeof(uint32_t)];
    frames_sent++;
    svl_put_le32(bytes, frames_sent);
    svl_put_le32(bytes + sizeof(uint32_t), frames_sent);
    if (svl_sweep_breaks_hand_over()) {
        DRIVE->slave.process.plans[SVL_RX].takes_settings = false;
    }
    svl_stand_chip_write(DRIVE->model->ethercat.outputs_address, bytes, sizeof bytes);
    svl_sweep_run_period();
}

static void prepare_windows(unsigned round)
{
    (void)round;
    bring_windows();
}

static void take_windows(void)
{
    svl_pdo_apply_settings(&DRIVE->slave.process.plans[SVL_RX], &DRIVE->dictionary);
}

static bool windows_agree(void)
{
    const struct svl_axis_settings *settings = &DRIVE->channels[0].axis.config->settings;
    return svl_stand_read(0x6065) == svl_stand_read(0x6067) &&
           settings->position.window_counts == svl_stand_read(0x6067) &&
           (uint32_t)settings->position.window_counts + 1 >= frames_sent;
}

static void sweep_mapped_settings(void)
{
    svl_stand_start(false);
    svl_stand_write(svl_stand_object(0x1600, 0), 0);
    svl_stand_write(svl_stand_object(0x1600, 1), 0x60650020);
    svl_stand_write(svl_stand_object(0x1600, 2), 0x60670020);
    svl_stand_write(svl_stand_object(0x1600, 0), 2);
    svl_stand_go_to_op(8, 24, 0);
    svl_sweep(&(struct svl_sweep){"settings_by_ethercat", prepare_windows, take_windows,
                                  bring_windows, windows_agree});
}

void svl_sweep_writes(void)
{
    svl_stand_start(true);
    sweep_commands();
    svl_stand_turn();
    sweep_gains();
    sweep_mapped_settings();
}
