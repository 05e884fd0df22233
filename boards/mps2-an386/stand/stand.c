#include "boards/mps2-an386/stand/stand.h"

#include <string.h>

#include "boards/mps2-an386/startup.h"
#include "boards/mps2-an386/world.h"
#include "firmware/base/bytes.h"
#include "firmware/base/crc.h"
#include "firmware/dictionary/binding.h"

struct svl_servo svl_stand;

void svl_on_serial(void)
{
    svl_servo_gather(&svl_stand);
}

static void require_of(bool condition, const char *what, int32_t number)
{
    if (!condition) {
        svl_uart_print(&svl_uart_console, "failed:", NULL, 0);
        svl_uart_print(&svl_uart_console, what, &number, 1);
        svl_startup_reset();
    }
}

void svl_stand_require(bool condition, const char *what)
{
    require_of(condition, what, (int32_t)svl_stand.drive.ticks);
}

void svl_stand_start(bool on_canopen)
{
    svl_uart_open(&svl_uart_console, SVL_UART_USUAL_BAUD);
    svl_world_open(&svl_board_model);
    for (unsigned bank = 0; bank < SVL_STORAGE_BANKS; bank++) {
        svl_world_storage()->erase(svl_world_storage()->context, bank);
    }
    svl_servo_start(&svl_stand, on_canopen ? svl_board_model.on_canopen : &svl_board_model);
    while (!svl_stand.is_on_bus) {
        svl_stand_run_ms(1);
    }
}

void svl_stand_run_ticks(unsigned count)
{
    for (unsigned i = 0; i < count; i++) {
        svl_irq_raise = 1u << SVL_IRQ_TICK;
        svl_chip_settle();
        svl_servo_serve(&svl_stand);
    }
}

void svl_stand_run_ms(unsigned count)
{
    svl_stand_run_ticks(count * SVL_TICKS_PER_MS);
}

struct svl_entry svl_stand_setting(size_t offset)
{
    struct svl_entry entry = {0};
    while (svl_next_entry(svl_stand.drive.model, &entry)) {
        const struct svl_binding *binding = entry.row->bindings;
        if (binding != NULL && binding->area == SVL_AREA_AXIS && binding->offset == offset) {
            return entry;
        }
    }
    require_of(false, "no row has the setting at offset", (int32_t)offset);
    return entry;
}

struct svl_entry svl_stand_object(uint16_t index, uint8_t sub)
{
    const struct svl_entry entry = svl_find_object(svl_stand.drive.model, index, sub);
    require_of(entry.row != NULL, "there is no object", index);
    return entry;
}

int64_t svl_stand_read(uint16_t index)
{
    return svl_dictionary_read(&svl_stand.drive.dictionary, svl_stand_object(index, 0));
}

void svl_stand_write(struct svl_entry entry, int64_t raw)
{
    require_of(svl_dictionary_write(&svl_stand.drive.dictionary, entry, raw) == SVL_ACCEPTED,
               "a write was refused, to 256 * index + sub-index",
               entry.row->index << 8 | entry.row->sub);
}

void svl_stand_set(struct svl_entry entry, float value)
{
    const bool is_float = entry.row->type == SVL_TYPE_F32;
    svl_stand_write(entry, is_float ? (int64_t)svl_float_to_bits(value) : svl_round(value));
}

void svl_stand_turn(void)
{
    svl_stand_write(svl_stand_object(0x6060, 0), SVL_PROFILE_VELOCITY);
    svl_stand_write(svl_stand_object(0x60FF, 0), 500000);
    svl_stand_write(svl_stand_object(0x6040, 0), 0x06);
    svl_stand_run_ms(2);
    svl_stand_write(svl_stand_object(0x6040, 0), 0x0F);
    svl_stand_run_ms(30);
    svl_stand_require(svl_stand_read(0x606C) > 0, "the motor does not turn");
}

void svl_stand_send_modbus(const uint8_t *request, size_t size)
{
    uint8_t crc[2];
    svl_put_le16(crc, svl_crc16_modbus(request, size));
    svl_ring_add(&svl_stand.modbus.serial.input, request, size);
    svl_ring_add(&svl_stand.modbus.serial.input, crc, sizeof crc);
}

void svl_stand_send_slcan(const char *lines)
{
    svl_ring_add(&svl_stand.slcan.serial.input, lines, strlen(lines));
}
