#include "sim/node.h"

#include <string.h>

#include "firmware/dictionary/parameter_store.h"
#include "firmware/drive_scope.h"
#include "sim/node_tick.h"

enum {
    LONGEST_POWER_UP_MS = 600, /* without mains, it never ends */
    TICKS_PER_PERIOD = SVL_TICK_HZ / SVL_POSITION_HZ,
    PERIOD_NS = TICKS_PER_PERIOD * SVL_TICK_NS,
};

static size_t station_bytes(const struct svl_model *model)
{
    return model->ethercat.present ? sizeof(struct svl_station) : 0;
}

static size_t edges_bytes(const struct svl_model *model)
{
    return model->output_count * sizeof(struct svl_edge[SVL_KEPT_EDGES]);
}

size_t svl_node_lean_bytes(const struct svl_model *model)
{
    return station_bytes(model) + edges_bytes(model) + svl_drive_room_bytes(model);
}

size_t svl_node_memory_bytes(const struct svl_model *model)
{
    return svl_node_lean_bytes(model) + SVL_STORAGE_BANKS * svl_drive_bank_bytes(model);
}

void svl_node_init_lean(struct svl_node *self, const struct svl_model *model,
                        const struct svl_rig *rig, void *memory, uint32_t seed,
                        svl_flash_grower *grow)
{
    uint8_t *const edges = (uint8_t *)memory + station_bytes(model);
    memset(self, 0, sizeof *self);
    self->model = model;
    self->room = svl_drive_room_within(model, edges + edges_bytes(model));
    self->edges.rings = (void *)edges;
    self->edges.terminal_count = model->output_count;
    self->seed = seed;
    svl_flash_init_growing(&self->flash, grow, svl_drive_bank_bytes(model));
    svl_plant_init(&self->plant, rig, model->axis_count, seed);
    svl_rig_nameplate(rig, &self->nameplate);
    memcpy(self->wiring.switches, rig->wiring, sizeof self->wiring.switches);
    if (model->ethercat.present) {
        self->station = memory;
        svl_station_init(self->station, model, seed);
    }
}

void svl_node_init(struct svl_node *self, const struct svl_model *model, const struct svl_rig *rig,
                   void *memory, uint32_t seed)
{
    svl_node_init_lean(self, model, rig, memory, seed, NULL);
    svl_flash_init(&self->flash, (uint8_t *)memory + svl_node_lean_bytes(model),
                   svl_drive_bank_bytes(model));
}

void svl_node_attach_station(struct svl_node *self)
{
    struct svl_station *station = self->station;
    const struct svl_watchdogs *watchdogs = &station->esc.watchdogs;
    station->excused_ns = watchdogs->excused_ns;
    const int64_t allowance_us = (watchdogs->allowance_ns + watchdogs->excused_ns) / SVL_NS_PER_US;
    svl_drive_attach_ethercat(&self->drive, svl_esc_application_port(&station->esc),
                              allowance_us < INT32_MAX ? (uint32_t)allowance_us : INT32_MAX);
}

void svl_node_open(struct svl_node *self)
{
    svl_drive_init(&self->drive, self->model, &self->nameplate, self->room, &self->flash.storage);
    self->actuation = (struct svl_actuation){0};
    self->sample.sync0 = false;
    svl_drive_attach_scopes(&self->drive, self->scopes);
    if (self->station != NULL) {
        svl_node_attach_station(self);
    }
    svl_wiring_follow(&self->wiring, &self->drive);
}

bool svl_node_refit(struct svl_node *self)
{
    struct svl_rig rig;
    if (self->fitter.pick == NULL || !self->fitter.pick(self->fitter.context, self, &rig)) {
        return false;
    }
    svl_plant_refit(&self->plant, &rig, self->seed);
    svl_rig_nameplate(&rig, &self->nameplate);
    svl_node_open(self);
    return true;
}

enum svl_refusal svl_node_preset(struct svl_node *self, struct svl_entry entry, int64_t raw)
{
    self->has_presets = true;
    return svl_dictionary_preset(&self->drive.dictionary, entry, raw);
}

static void tick(struct svl_node *self)
{
    svl_node_step_plant(self);
    svl_node_step_firmware(self);
    svl_node_note_levels(self);
}

static void power_up(struct svl_node *self)
{
    for (int ms = 0; ms < LONGEST_POWER_UP_MS && !svl_drive_has_started(&self->drive); ms++) {
        for (int i = 0; i < SVL_TICKS_PER_MS; i++) {
            tick(self);
        }
        svl_drive_poll(&self->drive);
    }
}

bool svl_node_power_on(struct svl_node *self)
{
    bool stored = true;
    if (self->has_presets) {
        struct svl_drive *drive = &self->drive;
        stored = svl_parameters_save(&drive->dictionary, &drive->parameter_store);
        svl_drive_start(drive);
        svl_wiring_follow(&self->wiring, drive);
        self->has_presets = false;
    }
    power_up(self);
    return stored;
}

void svl_node_attach_can(struct svl_node *self, struct svl_can_timing timing)
{
    self->can.is_attached = true;
    self->can.timing = timing;
    svl_drive_attach_canopen(&self->drive, timing);
    svl_drive_poll(&self->drive);
}

void svl_node_attach_scopes(struct svl_node *self, struct svl_scope *first)
{
    self->scopes = first;
    svl_drive_attach_scopes(&self->drive, first);
}

static void restart(struct svl_node *self)
{
    svl_node_open(self);
    svl_node_refit(self);
    power_up(self);
    if (self->can.is_attached) {
        svl_node_attach_can(self, self->can.timing);
    }
}

void svl_node_power_cycle(struct svl_node *self)
{
    svl_plant_power_cycle(&self->plant);
    if (self->station != NULL) {
        svl_station_reset(self->station);
    }
    restart(self);
}

void svl_node_poll(struct svl_node *self)
{
    const struct svl_station *station = self->station;
    if (station != NULL && station->excused_ns != station->esc.watchdogs.excused_ns) {
        svl_node_attach_station(self);
    }
    svl_drive_poll(&self->drive);
    if (self->drive.wants_restart) {
        restart(self);
    }
    svl_wiring_follow(&self->wiring, &self->drive);
}

void svl_node_run_until(struct svl_node *self, int64_t time_ns)
{
    while (svl_node_next_tick_ns(self) <= time_ns) {
        svl_node_pass_time(self);
        tick(self);
        if (svl_node_poll_is_due(self)) {
            svl_node_poll(self);
        }
    }
}

void svl_node_run(struct svl_node *self, uint32_t ticks)
{
    for (; ticks > 0; ticks--) {
        svl_node_run_until(self, svl_node_next_tick_ns(self));
    }
}

void svl_node_lock_to(struct svl_node *self, int64_t sync0_ns)
{
    const int64_t ticks_to_period = (0 - self->drive.ticks) % TICKS_PER_PERIOD;
    const int64_t period_starts_ns = svl_node_next_tick_ns(self) + ticks_to_period * SVL_TICK_NS;
    self->time_ns += (sync0_ns + SVL_TICK_NS / 2 - period_starts_ns) % PERIOD_NS;
}

enum svl_refusal svl_node_write(struct svl_node *self, struct svl_entry entry, int64_t raw)
{
    const enum svl_refusal refusal = svl_dictionary_write(&self->drive.dictionary, entry, raw);
    svl_node_poll(self);
    return refusal;
}

int64_t svl_node_read(const struct svl_node *self, struct svl_entry entry)
{
    return svl_dictionary_read(&self->drive.dictionary, entry);
}

void svl_node_set_input(struct svl_node *self, unsigned terminal, bool on)
{
    svl_wiring_set_input(&self->wiring, terminal, on);
}

uint16_t svl_node_inputs(const struct svl_node *self)
{
    return svl_wiring_inputs(&self->wiring, &self->plant, self->model->axis_count);
}

uint16_t svl_node_outputs(const struct svl_node *self)
{
    return self->actuation.outputs;
}

void svl_node_force_alarm(struct svl_node *self, unsigned axis, const struct svl_alarm *alarm,
                          bool on)
{
    svl_alarms_force(&self->drive.channels[axis].axis.alarms, alarm, on);
}
