/* The run that `make firmware-bench` measures. It prints its counts on the console, and resets. */
#include "boards/mps2-an386/bench/features.h"
#include "boards/mps2-an386/bench/meter.h"
#include "boards/mps2-an386/stand/stand.h"
#include "boards/mps2-an386/startup.h"
#include "boards/mps2-an386/world/parts.h"
#include "firmware/axis/origin.h"

enum {
    OUTPUT_BYTES = 14,
    INPUT_BYTES = 24,
    TURN_UNITS = 131072 * 3 / 7,
    PATIENCE_MS = 500,

    SHUT_DOWN = 0x06,
    ENABLE = 0x0F,
    START = 0x1F,
    QUICK_STOP = 0x0B,
    RESET_FAULT = 0x80,

    STATE_BITS = 0x4F,
    READY = 0x01,
    ENABLED = 0x07,
    DISABLED = 0x40,
    FAULT = 0x08,
    REACHED = 0x400,
    HOMED = 0x1400,
};

/* So far out, each conversion of a position through the gear takes a long division. */
static const int64_t FAR_COUNTS = INT64_C(1) << 30;

static struct svl_stand_outputs outputs;

void svl_on_tick(void)
{
    svl_servo_tick(&svl_stand);
}

/* At the shortest cycle, every period of the position loop has process data both ways. */
static void run(unsigned duration_ms, int32_t step_units)
{
    for (unsigned i = 0; i < duration_ms * SVL_PERIODS_PER_MS; i++) {
        outputs.target_units += step_units;
        svl_stand_send_outputs(outputs);
        svl_stand_run_ticks(SVL_TICKS_PER_PERIOD);
    }
}

static void command(uint16_t controlword, unsigned mask, unsigned status, const char *failure)
{
    outputs.controlword = controlword;
    run(2, 0);
    for (unsigned ms = 0; (svl_stand_read(0x6041) & mask) != status; ms++) {
        svl_stand_require(ms < PATIENCE_MS, failure);
        run(1, 0);
    }
}

static void enable(enum svl_profile_mode mode)
{
    outputs.mode = (int8_t)mode;
    outputs.target_units = (int32_t)svl_stand_read(0x6064);
    command(SHUT_DOWN, STATE_BITS, READY, "not ready");
    command(ENABLE, STATE_BITS, ENABLED, "not enabled");
}

static void change_to(enum svl_profile_mode mode, unsigned duration_ms, int32_t step_units)
{
    outputs.mode = (int8_t)mode;
    outputs.target_units = (int32_t)svl_stand_read(0x6064);
    run(duration_ms, step_units);
    svl_stand_require(svl_stand_read(0x6061) == mode &&
                          (svl_stand_read(0x6041) & STATE_BITS) == ENABLED,
                      "a mode did not run");
}

static void run_the_modes(void)
{
    enable(SVL_PROFILE_CYCLIC_POSITION);
    change_to(SVL_PROFILE_CYCLIC_POSITION, 30, 50);
    run(20, -50);
    outputs.target_units_s = 90 * TURN_UNITS; /* where the voltage runs out */
    change_to(SVL_PROFILE_CYCLIC_VELOCITY, 25, 0);
    svl_stand_require(svl_stand_read(0x606C) / TURN_UNITS > 50, "the motor did not turn");
    outputs.target_torque_permille = -1000;
    change_to(SVL_PROFILE_CYCLIC_TORQUE, 10, 0);
    change_to(SVL_PROFILE_TORQUE, 10, 0);
    outputs.target_units_s = 0;
    change_to(SVL_PROFILE_VELOCITY, 30, 0);
    change_to(SVL_PROFILE_INTERPOLATED, 3, 0);

    change_to(SVL_PROFILE_POSITION, 2, 0);
    outputs.target_units += TURN_UNITS / 4;
    command(START, 0, 0, "");
    command(ENABLE, REACHED, REACHED, "the set-point was not reached");

    change_to(SVL_PROFILE_HOMING, 2, 0);
    command(START, HOMED, HOMED, "not homed");
    outputs.controlword = ENABLE;
}

static void run_the_stops(void)
{
    change_to(SVL_PROFILE_CYCLIC_POSITION, 10, 50);
    command(QUICK_STOP, STATE_BITS, DISABLED, "no quick stop");
    enable(SVL_PROFILE_CYCLIC_POSITION);
    run(10, 50);
    svl_plant_set_fault(&svl_world.plant, SVL_FAULT_STO, 0, true);
    command(ENABLE, STATE_BITS, FAULT, "no alarm");
    svl_plant_set_fault(&svl_world.plant, SVL_FAULT_STO, 0, false);
    run(2, 0);
    command(RESET_FAULT, STATE_BITS, DISABLED, "the alarm stayed");
}

static void run_on_ethercat(void)
{
    svl_stand_start(false);
    svl_switch_everything_on();
    svl_axis_set_position(&svl_stand.drive.channels[0].axis, FAR_COUNTS);
    svl_stand_set(svl_stand_object(0x6081, 0), 20.0f * TURN_UNITS);
    svl_stand_set(svl_stand_object(0x6083, 0), 3000.0f * TURN_UNITS);
    svl_stand_set(svl_stand_object(0x6084, 0), 3000.0f * TURN_UNITS);
    svl_stand_write(svl_stand_object(0x6098, 0), 34); /* on the next index pulse */
    svl_stand_set(svl_stand_object(0x6099, 2), 20.0f * TURN_UNITS);
    svl_stand_set(svl_stand_object(0x609A, 0), 3000.0f * TURN_UNITS);
    svl_stand_write(svl_stand_object(0x60B8, 0),
                    0x3337); /* one probe on the index, and one on its input */
    svl_stand_go_to_op(OUTPUT_BYTES, INPUT_BYTES, SVL_PERIOD_NS);
    run_the_modes();
    run_the_stops();
}

/* For the depth of the main loop's stack: the other buses' deepest requests, and a save. */
static void run_on_canopen(void)
{
    static const uint8_t READ_MONITORS[] = {1, 0x03, 0x21, 0x02, 0, 8};
    static const uint8_t WRITE_WINDOW[] = {1, 0x10, 0x66, 0x70, 0, 2, 4, 0, 100, 0, 0};
    const struct svl_drive *drive = &svl_stand.drive;
    svl_stand_start(true);
    svl_stand_send_modbus(READ_MONITORS, sizeof READ_MONITORS);
    svl_stand_run_ms(3);
    svl_stand_send_modbus(WRITE_WINDOW, sizeof WRITE_WINDOW);
    svl_stand_send_slcan("O\rt00020101\rt20120600\rt20120F00\rt0800\r"
                         "t60182367600065000000\r" /* 6067h := 101 */
                         "t60182310100173617665\r" /* 1010h:01 := "save" */);
    svl_stand_run_ms(10);
    svl_stand_require(drive->modbus.requests == 2 &&
                          drive->parameter_store.status == SVL_STORE_GOOD,
                      "a request went unheard");
}

static void print(const char *label, int32_t number)
{
    svl_uart_print(&svl_uart_console, label, &number, 1);
}

static void print_stack(const char *label, struct svl_stack_use use)
{
    const int32_t numbers[] = {(int32_t)use.deepest_bytes, (int32_t)use.reserved_bytes};
    svl_uart_print(&svl_uart_console, label, numbers, SVL_COUNT_OF(numbers));
}

int main(void)
{
    const int32_t known[] = {SVL_KNOWN_INSTRUCTIONS, svl_meter_start()};
    run_on_ethercat();
    print("mean_tick", (int32_t)(svl_meter.sum / svl_meter.ticks));
    run_on_canopen();

    svl_uart_print(&svl_uart_console, "known_loop", known, SVL_COUNT_OF(known));
    print("ticks", svl_meter.ticks);
    print("current_loop", svl_meter.current_loop);
    svl_uart_print(&svl_uart_console, "worst_by_slot", svl_meter.worst_by_slot, SVL_TICKS_PER_MS);
    svl_uart_print(&svl_uart_console, "worst_at_tick", svl_meter.worst_at_tick, SVL_TICKS_PER_MS);
    print_stack("main_stack", svl_main_stack_use());
    print_stack("interrupt_stack", svl_interrupt_stack_use());
    return 0;
}
