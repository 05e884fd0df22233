#include <string.h>

#include "boards/mps2-an386/uart.h"
#include "boards/mps2-an386/world/parts.h"
#include "sim/plant/quantities.h"

struct svl_world svl_world;

static void build(struct svl_world *self, const struct svl_model *model)
{
    self->model = model;
    svl_flash_init(&self->flash, self->flash_bytes, SVL_WORLD_FLASH_BYTES / SVL_STORAGE_BANKS);
    svl_plant_init(&self->plant, &svl_world_rig.rig, model->axis_count, SVL_WORLD_SEED);
    memcpy(self->wiring.switches, svl_world_rig.rig.wiring, sizeof self->wiring.switches);
    if (model->ethercat.present) {
        svl_station_init(&self->station, model, SVL_WORLD_SEED);
        svl_ports_set_link(&self->station.esc, SVL_PORT_IN, true);
    }
}

void svl_world_open(const struct svl_model *model)
{
    svl_uart_open(&svl_uart_ethercat, SVL_UART_USUAL_BAUD);
    svl_uart_open(&svl_uart_trace, SVL_UART_USUAL_BAUD);
    if (svl_world.model != model) {
        build(&svl_world, model);
    }
}

void svl_world_nameplate(struct svl_nameplate *nameplate)
{
    svl_rig_nameplate(&svl_world_rig.rig, nameplate);
}

const struct svl_storage *svl_world_storage(void)
{
    return &svl_world.flash.storage;
}

/* The first axis, as no firmware sees it. The position wraps. */
static void trace(const struct svl_world *self)
{
    const struct svl_truth truth = svl_plant_truth(&self->plant, 0);
    const int64_t units_per_count = SVL_PLANT_UNITS_PER_TURN >> 20;
    const int32_t numbers[] = {
        self->actuation.axis[0].gates_on,
        (int32_t)(truth.shaft_position / units_per_count),
        svl_round(1000.0f * truth.shaft_speed_rad_s / SVL_RPM),
        svl_round(1e6f * truth.torque_nm),
    };
    svl_uart_print(&svl_uart_trace, "shaft", numbers, SVL_COUNT_OF(numbers));
}

void svl_world_sample(struct svl_sample *sample)
{
    struct svl_world *self = &svl_world;
    self->time_ns += SVL_TICK_NS + self->actuation.period_trim_ns;
    if (self->model->ethercat.present) {
        svl_station_sample(&self->station, self->time_ns, sample);
    }
    svl_plant_step(&self->plant, &self->actuation, sample);
    svl_wiring_sample(&self->wiring, &self->plant, self->model->axis_count, sample);
    if (++self->ticks % SVL_TICKS_PER_MS == 0 && (svl_straps & SVL_STRAP_TRACE) != 0) {
        trace(self);
    }
}

void svl_world_actuate(const struct svl_actuation *actuation)
{
    svl_world.actuation = *actuation;
    svl_wiring_work_brakes(&svl_world.wiring, &svl_world.actuation, svl_world.model->axis_count);
}

void svl_world_cut_gates(void)
{
    svl_world.actuation = (struct svl_actuation){0};
}

void svl_world_rewire(const struct svl_drive *drive)
{
    struct svl_wiring wiring = svl_world.wiring;
    svl_wiring_follow(&wiring, drive);
    svl_chip_mask_interrupts();
    svl_world.wiring = wiring;
    svl_chip_allow_interrupts();
}
