/* The parts of Arm's MPS2 board with the AN386 image that are used here. image.ld places them. */
#pragma once

#include <stdint.h>

enum {
    SVL_CLOCK_HZ = 25000000,
    SVL_CLOCK_NS = 1000000000 / SVL_CLOCK_HZ,

    SVL_IRQ_MODBUS = 0, /* these two when their UART has received */
    SVL_IRQ_SLCAN = 2,
    SVL_IRQ_TICK = 8,
};

struct svl_uart_registers {
    uint32_t data;
    uint32_t state;
    uint32_t control;
    uint32_t interrupts; /* a one clears its bit */
    uint32_t divider;
};

/* It counts down, and interrupts as it reloads. */
struct svl_timer_registers {
    uint32_t control;
    uint32_t value;
    uint32_t reload;
    uint32_t interrupt; /* a one clears it */
};

struct svl_watchdog_registers {
    uint32_t load;
    uint32_t value;
    uint32_t control;
    uint32_t feed;
};

struct svl_systick_registers {
    uint32_t control;
    uint32_t reload;
    uint32_t value;
};

enum {
    SVL_TIMER_INTERRUPTS = 1u << 0 | 1u << 3,
    SVL_WATCHDOG_WARNS_AND_RESETS = 1u << 0 | 1u << 1,
    SVL_SYSTICK_COUNTS_CLOCKS = 1u << 0 | 1u << 2,
    SVL_SYSTICK_MASK = 0xFFFFFF,
    SVL_FPU_FULL_ACCESS = 0xFu << 20,
    SVL_RESET_REQUEST = 0x05FA0004,
};

/* What jumpers would say. QEMU sets them with `-device loader`, and else they are zero. */
enum svl_strap {
    SVL_STRAP_ETHERCAT = 1u << 0, /* for a model that has CANopen too */
    SVL_STRAP_TRACE = 1u << 1,
};

extern volatile struct svl_uart_registers svl_uart_modbus, svl_uart_slcan, svl_uart_console,
    svl_uart_ethercat, svl_uart_trace;
extern volatile struct svl_timer_registers svl_timer;
extern volatile struct svl_watchdog_registers svl_watchdog;
extern volatile struct svl_systick_registers svl_systick;
extern volatile uint32_t svl_irq_enable, svl_irq_disable, svl_irq_raise, svl_irq_withdraw;
extern volatile uint8_t svl_irq_priority[];
extern volatile uint32_t svl_reset_control, svl_coprocessor_access;
extern const volatile uint32_t svl_straps;

/* What has been written to the core's own registers is in force after this. */
static inline void svl_chip_settle(void)
{
    __asm__ volatile("dsb\n isb" ::: "memory");
}

static inline void svl_chip_sleep(void)
{
    __asm__ volatile("wfi" ::: "memory");
}

/* These two do not nest. */
static inline void svl_chip_mask_interrupts(void)
{
    __asm__ volatile("cpsid i" ::: "memory");
}

static inline void svl_chip_allow_interrupts(void)
{
    __asm__ volatile("cpsie i" ::: "memory");
}
