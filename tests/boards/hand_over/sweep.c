#include "tests/boards/hand_over/sweep.h"

#include "boards/mps2-an386/startup.h"

enum {
    CLOCKS_PER_STEP = 3, /* an instruction takes 3.2 under `-icount shift=7` */
    BREAKING_STRAP = 1u << 8,
};

static void (*volatile pending)(void);

bool svl_sweep_breaks_hand_over(void)
{
    return (svl_straps & BREAKING_STRAP) != 0;
}

void svl_sweep_run_period(void)
{
    for (unsigned i = 0; i < SVL_TICKS_PER_PERIOD; i++) {
        svl_servo_tick(&svl_stand);
    }
}

void svl_on_tick(void)
{
    if (pending == NULL) {
        svl_servo_tick(&svl_stand);
        return;
    }
    svl_timer.control = 0;
    svl_timer.interrupt = 1;
    pending();
    pending = NULL;
}

/* False if the work was over before the interrupt came. */
static bool run_round(const struct svl_sweep *self, unsigned round)
{
    self->prepare(round);
    pending = self->interrupt;
    svl_timer.reload = UINT32_MAX;
    svl_timer.value = round * CLOCKS_PER_STEP;
    svl_timer.control = SVL_TIMER_INTERRUPTS;
    svl_chip_settle();
    self->work();
    const bool was_cut = pending == NULL;
    while (pending != NULL) {
    }
    svl_chip_settle();
    return was_cut;
}

void svl_sweep(const struct svl_sweep *self)
{
    int32_t points = 0;
    int32_t torn = 0;
    for (bool goes_on = true; goes_on;) {
        goes_on = run_round(self, (unsigned)++points);
        torn += !self->is_whole();
        goes_on = goes_on && !(torn > 0 && svl_sweep_breaks_hand_over());
    }
    /* QEMU drops what an interrupt pushes below the RAM, which would look like a torn value. */
    const struct svl_stack_use stack = svl_main_stack_use();
    svl_stand_require(stack.deepest_bytes < stack.reserved_bytes, "the main stack has overflowed");
    const int32_t numbers[] = {points, torn};
    svl_uart_print(&svl_uart_console, self->name, numbers, SVL_COUNT_OF(numbers));
}

int main(void)
{
    svl_sweep_writes();
    svl_sweep_reads();
    return 0;
}
