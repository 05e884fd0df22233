/* The slave controller's two sides. On its UART, a frame follows its length in two bytes, low
 * first. */
#include "boards/mps2-an386/uart.h"
#include "boards/mps2-an386/world/parts.h"
#include "firmware/base/bytes.h"

enum {
    LENGTH_BYTES = 2
};

static struct {
    uint8_t bytes[LENGTH_BYTES + SVL_FRAME_MAX_BYTES];
    size_t size;
    struct svl_frame frame;
} cable;

/* A tick must not cut an access in two. */
static void read(void *context, uint16_t address, uint8_t *bytes, size_t count)
{
    svl_chip_mask_interrupts();
    svl_esc_application_port(context).read(context, address, bytes, count);
    svl_chip_allow_interrupts();
}

static void write(void *context, uint16_t address, const uint8_t *bytes, size_t count)
{
    svl_chip_mask_interrupts();
    svl_esc_application_port(context).write(context, address, bytes, count);
    svl_chip_allow_interrupts();
}

struct svl_esc_port svl_world_slave_port(void)
{
    return (struct svl_esc_port){&svl_world.station.esc, read, write};
}

void svl_world_pass(struct svl_frame *frame)
{
    svl_chip_mask_interrupts();
    svl_esc_pass(&svl_world.station.esc, frame,
                 (struct svl_passage){svl_world.time_ns, svl_world.time_ns});
    svl_chip_allow_interrupts();
}

static bool has_whole_frame(void)
{
    return cable.size == sizeof cable.bytes ||
           (cable.size >= LENGTH_BYTES && cable.size - LENGTH_BYTES == svl_get_le16(cable.bytes));
}

bool svl_world_serve_cable(void)
{
    while (!has_whole_frame()) {
        if (!svl_uart_get(&svl_uart_ethercat, &cable.bytes[cable.size])) {
            return false;
        }
        cable.size++;
    }
    const size_t size = cable.size;
    cable.size = 0;
    if (svl_frame_parse(&cable.frame, cable.bytes + LENGTH_BYTES, size - LENGTH_BYTES) !=
        SVL_FRAME_OF_DATAGRAMS) {
        return false;
    }
    svl_world_pass(&cable.frame);
    svl_frame_finish(&cable.frame);
    for (size_t i = 0; i < size; i++) {
        svl_uart_put(&svl_uart_ethercat, cable.bytes[i]);
    }
    return true;
}
