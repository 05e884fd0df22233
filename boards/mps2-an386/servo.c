#include "boards/mps2-an386/servo.h"

#include "boards/mps2-an386/world.h"

enum {
    LONGEST_POWER_UP_MS = 600,   /* without mains, it never ends */
    MASTER_LATENESS_US = 100000, /* its clock is not the emulator's */
};

void svl_servo_start(struct svl_servo *self, const struct svl_model *model)
{
    svl_irq_disable = 1u << SVL_IRQ_TICK;
    svl_chip_settle();
    svl_world_cut_gates();
    svl_world_open(model);

    struct svl_drive *drive = &self->drive;
    struct svl_nameplate nameplate;
    svl_world_nameplate(&nameplate);
    const struct svl_drive_room room = {self->channels, self->drafts, &self->canopen, self->letters,
                                        svl_board_values};
    svl_drive_init(drive, model, &nameplate, room, svl_world_storage());
    if (model->ethercat.present) {
        svl_drive_attach_ethercat(drive, svl_world_slave_port(), MASTER_LATENESS_US);
    }
    svl_world_rewire(drive);
    svl_modbus_port_open(&self->modbus, drive);
    svl_slcan_port_open(&self->slcan);
    self->actuation = (struct svl_actuation){0};
    self->polled_ticks = 0;
    self->is_on_bus = false;
    svl_irq_enable = 1u << SVL_IRQ_TICK;
}

void svl_servo_tick(struct svl_servo *self)
{
    svl_world_sample(&self->sample);
    svl_drive_tick(&self->drive, &self->sample, &self->actuation);
    svl_world_actuate(&self->actuation);
}

void svl_servo_gather(struct svl_servo *self)
{
    svl_serial_gather(&self->modbus.serial);
    svl_serial_gather(&self->slcan.serial);
}

/* True if the ticks have begun another millisecond. */
static bool keep_time(struct svl_servo *self)
{
    atomic_signal_fence(memory_order_acquire);
    const uint32_t elapsed_ms = (self->drive.ticks - self->polled_ticks) / SVL_TICKS_PER_MS;
    self->polled_ticks += elapsed_ms * SVL_TICKS_PER_MS;
    self->now_ns += elapsed_ms * SVL_NS_PER_MS;
    return elapsed_ms > 0;
}

static void join_bus(struct svl_servo *self)
{
    struct svl_drive *drive = &self->drive;
    self->is_on_bus = svl_drive_has_started(drive) || drive->uptime_ms >= LONGEST_POWER_UP_MS;
    if (self->is_on_bus && drive->model->canopen.present) {
        svl_drive_attach_canopen(drive, (struct svl_can_timing){MASTER_LATENESS_US, false});
    }
}

static void take_events(struct svl_servo *self)
{
    for (struct svl_event event; svl_events_take(&self->drive.events, &event);) {
        const int32_t numbers[] = {event.code, event.axis, event.argument[0], event.argument[1],
                                   event.argument[2]};
        if (self->logs_events) {
            svl_uart_print(&svl_uart_console, "event", numbers, SVL_COUNT_OF(numbers));
        }
    }
}

void svl_servo_serve(struct svl_servo *self)
{
    struct svl_drive *drive = &self->drive;
    const bool is_due = keep_time(self);
    if (is_due && !self->is_on_bus) {
        join_bus(self);
    }
    if (is_due && self->is_on_bus && drive->model->register_count > 0) {
        svl_modbus_port_serve(&self->modbus, drive, self->now_ns);
    }
    const bool has_frame = drive->has_canopen ? svl_slcan_port_serve(&self->slcan, drive)
                                              : drive->has_slave && svl_world_serve_cable();
    if (is_due || has_frame) {
        svl_drive_poll(drive);
        svl_world_rewire(drive);
        take_events(self);
    }
    svl_serial_pump(&self->modbus.serial);
    svl_serial_pump(&self->slcan.serial);

    /* The ports are left as they are, so the reply to the request still goes out. */
    if (drive->wants_restart) {
        if (drive->has_canopen) {
            svl_slcan_port_serve(&self->slcan, drive);
        }
        svl_servo_start(self, drive->model);
    }
}
