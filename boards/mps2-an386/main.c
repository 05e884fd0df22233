/* The image of one model: ticks from a timer, the buses in the main loop, and a watchdog over both.
 */
#include "boards/mps2-an386/servo.h"
#include "boards/mps2-an386/startup.h"
#include "boards/mps2-an386/world.h"

enum {
    SLOWDOWN_PER_AXIS = 8, /* a period must hold the plant's step too */
    MAIN_LOOPS_CLOCKS = 2 * SVL_TICK_NS / SVL_CLOCK_NS,
    WATCHDOG_CLOCKS = 4 * SVL_CLOCK_HZ, /* an emulator may stand still for seconds */
};

static struct svl_servo servo;

static uint32_t period_clocks(void)
{

    return SVL_TICK_NS * SLOWDOWN_PER_AXIS * svl_board_model.axis_count / SVL_CLOCK_NS;
}

void svl_on_tick(void)
{
    svl_timer.interrupt = 1;
    svl_servo_tick(&servo);

    /* Time counts in ticks, so where the emulator is slower still, the next one may simply wait. */
    if (svl_timer.value < MAIN_LOOPS_CLOCKS || svl_timer.interrupt != 0) {
        svl_timer.value = period_clocks();
        svl_timer.interrupt = 1;
        svl_irq_withdraw = 1u << SVL_IRQ_TICK;
    }
}

void svl_on_serial(void)
{
    svl_servo_gather(&servo);
}

static const struct svl_model *chosen_descriptor(void)
{
    const struct svl_model *model = &svl_board_model;
    const bool wants_ethercat = (svl_straps & SVL_STRAP_ETHERCAT) != 0;
    return model->on_canopen != NULL && !wants_ethercat ? model->on_canopen : model;
}

int main(void)
{
    const int32_t exception = (int32_t)svl_startup_last_exception();
    svl_uart_open(&svl_uart_console, SVL_UART_USUAL_BAUD);
    svl_uart_print(&svl_uart_console, exception != 0 ? "started after exception" : "started",
                   &exception, exception != 0);

    svl_watchdog.load = WATCHDOG_CLOCKS;
    svl_watchdog.feed = 1; /* which also takes back a warning from before the reset */
    svl_watchdog.control = SVL_WATCHDOG_WARNS_AND_RESETS;
    servo.logs_events = true;
    svl_servo_start(&servo, chosen_descriptor());
    svl_timer.reload = period_clocks();
    svl_timer.control = SVL_TIMER_INTERRUPTS;

    for (int64_t fed_ns = 0;; svl_chip_sleep()) {
        svl_servo_serve(&servo);
        if (servo.now_ns != fed_ns) { /* which proves that both the ticks and this loop run */
            fed_ns = servo.now_ns;
            svl_watchdog.feed = 1;
        }
    }
}
