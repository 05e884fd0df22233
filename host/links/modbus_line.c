#include "host/links/modbus_line.h"

#include <inttypes.h>

#include "host/traffic/taps.h"

_Static_assert((int)SVL_RTU_FRAME_BYTES == (int)SVL_MODBUS_MAX_FRAME_BYTES, "a reply fits a frame");

static const struct svl_modbus_settings *modbus_of(const struct svl_machine *machine, size_t drive)
{
    return &machine->nodes[drive].drive.settings->modbus;
}

static struct svl_serial_settings settings_of(const struct svl_machine *machine, size_t drive)
{
    const struct svl_modbus_settings *modbus = modbus_of(machine, drive);
    return (struct svl_serial_settings){(uint32_t)modbus->baud,
                                        (enum svl_serial_format)modbus->format};
}

/* The first drive with this station number, or the number of drives. */
static size_t find_station(const struct svl_machine *machine, int32_t station)
{
    size_t drive = 0;
    while (drive < machine->node_count && modbus_of(machine, drive)->station != station) {
        drive++;
    }
    return drive;
}

bool svl_modbus_line_check(const struct svl_machine *machine, struct svl_error *error)
{
    if (machine->node_count > SVL_MODBUS_MAX_STATIONS) {
        return svl_fail(error, "a Modbus line takes %d stations, not %zu", SVL_MODBUS_MAX_STATIONS,
                        machine->node_count);
    }
    for (size_t i = 0; i < machine->node_count; i++) {
        const struct svl_model *model = machine->nodes[i].model;
        if (model->register_count == 0) {
            return svl_fail(error,
                            "drive %zu cannot join a Modbus line: the model %s has no Modbus map",
                            i, model->name);
        }
    }
    return true;
}

void svl_modbus_line_survey(const struct svl_machine *machine, struct svl_log *log)
{
    for (size_t i = 0; i < machine->node_count; i++) {
        const struct svl_modbus_settings *modbus = modbus_of(machine, i);
        svl_log_line(log, "drive %zu (%s) is Modbus station %" PRId32 ", at %" PRId32 " baud", i,
                     machine->nodes[i].model->name, modbus->station, modbus->baud);
        const size_t first = find_station(machine, modbus->station);
        if (first != i) {
            svl_log_line(log,
                         "drives %zu and %zu are both station %" PRId32
                         ", so their replies will collide; give each its own number",
                         first, i, modbus->station);
        }
    }
}

struct svl_serial_settings svl_modbus_line_settings(const struct svl_machine *machine)
{
    return settings_of(machine, 0);
}

uint8_t svl_modbus_first_station(const struct svl_machine *machine)
{
    return (uint8_t)modbus_of(machine, 0)->station;
}

bool svl_modbus_line_is_free(const struct svl_modbus_line *self)
{
    return !self->busy && !svl_clock_is_stepping(self->clock);
}

void svl_modbus_line_send(struct svl_modbus_line *self, uint32_t baud,
                          const struct svl_rtu_frame *request)
{
    struct svl_clock *clock = self->clock;
    struct svl_machine *machine = &clock->assembly->machine;
    const int64_t start_ns = svl_monotonic_ns();
    const uint8_t station = request->bytes[0];
    const size_t drive = find_station(machine, station);
    const bool is_present = drive < machine->node_count;
    const struct svl_serial_settings settings = settings_of(machine, is_present ? drive : 0);
    if (!is_present && station != SVL_MODBUS_BROADCAST && !self->is_physical) {
        svl_log_line(clock->log, "Modbus: no drive is station %u; the first drive is station %u",
                     station, svl_modbus_first_station(machine));
    }

    svl_tap_modbus_request(clock->traffic, drive, request->bytes, request->size);
    self->reply.size = svl_machine_modbus(machine, (int32_t)baud, request->bytes, request->size,
                                          self->reply.bytes);
    svl_clock_log_events(clock);
    svl_tap_modbus_reply(clock->traffic, drive, self->reply.bytes, self->reply.size);
    svl_capture_modbus(clock->capture, machine->time_ns, false, request->bytes, request->size);
    svl_capture_modbus(clock->capture, machine->time_ns, true, self->reply.bytes, self->reply.size);

    const bool sets_the_pace = clock->settings.lockstep && !svl_line_is_cyclic(machine);
    self->busy = true;
    self->due =
        sets_the_pace ? svl_clock_step(clock, clock->settings.cycle_ns) : (struct svl_moment){0};
    if (self->is_physical) {
        self->due.host_ns = start_ns + svl_serial_silence_ns(settings);
    } else if (!clock->settings.lockstep) {
        const double characters = (double)(request->size + self->reply.size);
        self->due.host_ns =
            start_ns + svl_serial_silence_ns(settings) + svl_serial_time_ns(settings, characters);
    }
}

bool svl_modbus_line_finish(struct svl_modbus_line *self)
{
    const bool finished = self->busy && svl_clock_has_passed(self->clock, self->due);
    self->busy = self->busy && !finished;
    return finished;
}

void svl_modbus_line_watch(const struct svl_modbus_line *self, struct svl_watch *watch)
{
    if (self->busy) {
        svl_watch_until(watch, self->due.host_ns);
    }
}
