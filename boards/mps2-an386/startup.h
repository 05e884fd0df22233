/*
 * From a reset to main(), and from a fault to the next reset.
 *
 * The main loop and the interrupts have a stack each, so a fault is handled even if the main loop
 * has run out of its own. Any fault turns the gates off and waits for the watchdog's reset. So does
 * the watchdog's first warning, which no mask holds back.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* An image supplies these. */
int main(void);
void svl_on_tick(void);
void svl_on_serial(void);

/* The number of the exception that led to the last reset, or 0. The watchdog's is 2. */
uint32_t svl_startup_last_exception(void);

struct svl_stack_use {
    size_t deepest_bytes; /* since the reset, by the paint that is gone */
    size_t reserved_bytes;
};

struct svl_stack_use svl_main_stack_use(void);
struct svl_stack_use svl_interrupt_stack_use(void);

_Noreturn void svl_startup_reset(void);
