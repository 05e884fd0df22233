#include "host/bench/stand.h"

#include "firmware/base/timebase.h"
#include "firmware/dictionary/binding.h"
#include "host/setup/keys.h"

static bool create(struct svl_stand *self, const struct svl_stand_setup *setup,
                   struct svl_error *error)
{
    const struct svl_place place = {"bench control", 0};
    struct svl_plan plan = {0};
    svl_plan_add_drive(&plan, "generic", place)->rig = (struct svl_plan_text){setup->rig, place};
    svl_plan_add_pair(&plan, &plan.set, "operation.mode", setup->locked ? "3" : "2", place);
    bool ok = true;
    for (size_t i = 0; ok && setup->settings[i] != NULL; i++) {
        ok = svl_plan_add_assignment(&plan, setup->settings[i], place, error);
    }
    ok = ok && svl_assembly_create(&self->assembly, &plan, error);
    svl_plan_free(&plan);
    return ok;
}

static bool write_raw(struct svl_stand *self, const char *key, int64_t raw, struct svl_error *error)
{
    struct svl_entry entry;
    return svl_key_find(self->node->model, key, &entry, error) &&
           (svl_node_write(self->node, entry, raw) == SVL_ACCEPTED ||
            svl_fail(error, "%s was refused", key));
}

static bool write_scaled(struct svl_stand *self, const char *key, float truth, double factor,
                         struct svl_error *error)
{
    return write_raw(self, key, svl_float_to_bits((float)(truth * factor)), error);
}

bool svl_stand_open(struct svl_stand *self, const struct svl_stand_setup *setup,
                    struct svl_error *error)
{
    *self = (struct svl_stand){0};
    if (!create(self, setup, error)) {
        return false;
    }
    (void)svl_assembly_power_up(&self->assembly); /* a flash in RAM cannot fail */
    self->node = &self->assembly.machine.nodes[0];
    self->cascade = &self->node->drive.channels[0].axis.cascade;
    self->motor = self->node->nameplate.motor[0];
    svl_plant_set_fault(&self->node->plant, SVL_FAULT_JAM, 0, setup->locked);

    const struct svl_motor_data *motor = &self->motor;
    const double winding = setup->belief.winding;
    const bool ok =
        write_scaled(self, "motor.resistance_ohm", motor->resistance_ohm, winding, error) &&
        write_scaled(self, "motor.inductance_d_h", motor->inductance_d_h, winding, error) &&
        write_scaled(self, "motor.inductance_q_h", motor->inductance_q_h, winding, error) &&
        write_scaled(self, "motor.inertia_kg_m2", motor->inertia_kg_m2, setup->belief.inertia,
                     error) &&
        write_raw(self, "operation.enable", 1, error);
    svl_node_run(self->node, 50 * SVL_TICKS_PER_MS - self->node->drive.ticks % SVL_TICKS_PER_MS);
    return ok;
}

struct svl_truth svl_stand_tick(struct svl_stand *self)
{
    svl_node_run(self->node, 1);
    return svl_plant_truth(&self->node->plant, 0);
}

bool svl_stand_close(struct svl_stand *self, struct svl_error *error)
{
    const struct svl_alarm *alarm = self->node != NULL ? svl_drive_alarm(&self->node->drive) : NULL;
    const bool ok =
        alarm == NULL || svl_fail(error, "the drive raised %s: %s", alarm->code, alarm->text);
    svl_assembly_free(&self->assembly);
    return ok;
}
