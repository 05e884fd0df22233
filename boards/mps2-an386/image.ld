/*
 * The firmware lies in FLASH and RAM, as on any microcontroller. What stands in for hardware lies
 * apart in WORLD_CODE and WORLD_RAM, so it counts in neither.
 */
MEMORY
{
    FLASH      (rx) : ORIGIN = 0x00000000, LENGTH = 1M
    RAM        (rw) : ORIGIN = 0x20000000, LENGTH = 256K
    WORLD_CODE (rx) : ORIGIN = 0x00200000, LENGTH = 1M
    WORLD_RAM  (rw) : ORIGIN = 0x21000000, LENGTH = 1M
}

svl_timer              = 0x40000000;
svl_uart_modbus        = 0x40004000;
svl_uart_slcan         = 0x40005000;
svl_uart_console       = 0x40006000;
svl_uart_ethercat      = 0x40007000;
svl_watchdog           = 0x40008000;
svl_uart_trace         = 0x40009000;
svl_straps             = 0x21F00000;
svl_systick            = 0xE000E010;
svl_irq_enable         = 0xE000E100;
svl_irq_disable        = 0xE000E180;
svl_irq_raise          = 0xE000E200;
svl_irq_withdraw       = 0xE000E280;
svl_irq_priority       = 0xE000E400;
svl_reset_control      = 0xE000ED0C;
svl_coprocessor_access = 0xE000ED88;

/* `make firmware-bench` fails if either is too small. */
MAIN_STACK_BYTES      = 5120;
INTERRUPT_STACK_BYTES = 2560;

ENTRY(svl_on_reset)

/* What has no segment here is left alone by a loader, at a reset too. */
PHDRS
{
    world PT_LOAD;
    code PT_LOAD;
    data PT_LOAD;
}

SECTIONS
{
    .world_code : {
        *libsvl_sim*.a:*(.text* .rodata*)
        *libsvl_world*.a:*(.text* .rodata*)
        *(.rodata.svl_world_rig)
    } > WORLD_CODE :world

    /* A reset of the processor does not reset the world. QEMU starts with zeros here. */
    .world_ram (NOLOAD) : { *libsvl_world*.a:*(.bss*) } > WORLD_RAM :NONE

    .text : {
        KEEP(*(.vectors))
        *(.text* .rodata* .ARM.exidx*)
        . = ALIGN(8);
    } > FLASH :code

    /* Lowest in RAM, so that the main loop's overflow is a fault, and spoils nothing. */
    .stacks (NOLOAD) : {
        svl_main_stack = .;
        . += MAIN_STACK_BYTES;
        svl_interrupt_stack = .;
        . += INTERRUPT_STACK_BYTES;
        svl_stacks_end = .;
    } > RAM :NONE

    .kept (NOLOAD) : { *(.bss.kept*) } > RAM :NONE

    .data : ALIGN(8) {
        svl_data = .;
        *(.data*)
        svl_data_end = .;
    } > RAM AT > FLASH :data
    svl_data_in_flash = LOADADDR(.data);

    .bss (NOLOAD) : {
        svl_zeros = .;
        *(.bss* COMMON)
        svl_zeros_end = .;
    } > RAM :NONE
}
