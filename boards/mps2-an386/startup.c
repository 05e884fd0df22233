#include "boards/mps2-an386/startup.h"

#include <string.h>

#include "boards/mps2-an386/chip.h"
#include "boards/mps2-an386/world.h"

enum {
    PAINT = 0x5A5A5A5A,
    UNPAINTED_WORDS = 16, /* in which the painter itself runs */
    FAULT_MARK = 0x7A0170,
    CORE_EXCEPTIONS = 16,
};

extern uint32_t svl_main_stack[], svl_interrupt_stack[], svl_stacks_end[];
extern uint8_t svl_data[], svl_data_end[], svl_data_in_flash[], svl_zeros[], svl_zeros_end[];

/* It outlasts a reset. After a power-on it holds anything, hence the mark. */
static struct {
    uint32_t mark;
    uint32_t exception;
} kept_fault;

static uint32_t last_exception;

/* libm sets errno, and newlib's own brings a kilobyte of streams with it. */
int *svl_errno(void) __asm__("__errno");

int *svl_errno(void)
{
    static int number;
    return &number;
}

static size_t bytes_between(const void *start, const void *end)
{
    return (uintptr_t)end - (uintptr_t)start;
}

static struct svl_stack_use use_of(const uint32_t *stack, const uint32_t *end)
{
    const uint32_t *deepest = stack;
    while (*deepest == PAINT) {
        deepest++;
    }
    return (struct svl_stack_use){bytes_between(deepest, end), bytes_between(stack, end)};
}

struct svl_stack_use svl_main_stack_use(void)
{
    return use_of(svl_main_stack, svl_interrupt_stack);
}

struct svl_stack_use svl_interrupt_stack_use(void)
{
    return use_of(svl_interrupt_stack, svl_stacks_end);
}

uint32_t svl_startup_last_exception(void)
{
    return last_exception;
}

_Noreturn void svl_startup_reset(void)
{
    svl_reset_control = SVL_RESET_REQUEST;
    for (;;) {
        svl_chip_sleep();
    }
}

static void on_fault(void)
{
    svl_world_cut_gates();
    svl_timer.control = 0;
    if (kept_fault.mark != FAULT_MARK) {
        kept_fault.mark = FAULT_MARK;
        __asm__ volatile("mrs %0, ipsr" : "=r"(kept_fault.exception));
    }
    svl_watchdog.control = SVL_WATCHDOG_WARNS_AND_RESETS; /* if the fault came before its start */
    for (;;) {
        svl_chip_sleep();
    }
}

void svl_on_reset(void)
{
    svl_coprocessor_access |= SVL_FPU_FULL_ACCESS;
    svl_chip_settle();
    const size_t stack_words = bytes_between(svl_main_stack, svl_stacks_end) / sizeof(uint32_t);
    for (size_t i = 0; i < stack_words - UNPAINTED_WORDS; i++) {
        ((volatile uint32_t *)svl_main_stack)[i] = PAINT;
    }
    memcpy(svl_data, svl_data_in_flash, bytes_between(svl_data, svl_data_end));
    memset(svl_zeros, 0, bytes_between(svl_zeros, svl_zeros_end));
    last_exception = kept_fault.mark == FAULT_MARK ? kept_fault.exception : 0;
    kept_fault.mark = 0;

    /* The main loop's stack starts where that of the interrupts ends. */
    const uint32_t uses_process_stack = 2;
    __asm__ volatile("msr psp, %0\n msr control, %1\n isb\n bl main\n b svl_startup_reset"
                     :
                     : "r"(svl_interrupt_stack), "r"(uses_process_stack)
                     : "memory");
}

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*reset)(void);
    void (*faults[CORE_EXCEPTIONS - 2])(void);
    void (*interrupts[SVL_IRQ_TICK + 1])(void);
} VECTORS = {
    svl_stacks_end,
    svl_on_reset,
    {on_fault, on_fault, on_fault, on_fault, on_fault, on_fault, on_fault, on_fault, on_fault,
     on_fault, on_fault, on_fault, on_fault, on_fault},
    {[SVL_IRQ_MODBUS] = svl_on_serial,
     [SVL_IRQ_SLCAN] = svl_on_serial,
     [SVL_IRQ_TICK] = svl_on_tick},
};
