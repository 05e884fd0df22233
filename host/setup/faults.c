#include "host/setup/faults.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "firmware/base/maths.h"
#include "host/base/nearest.h"
#include "host/setup/stations.h"
#include "sim/machine.h"

#define ALARM_PREFIX "alarm:"

static const struct {
    const char *name;
    struct svl_fault fault;
} faults[] = {
    {"jam", {SVL_FAULT_OF_PLANT, SVL_FAULT_JAM}},
    {"encoder-cable", {SVL_FAULT_OF_PLANT, SVL_FAULT_ENCODER_CABLE}},
    {"encoder-battery", {SVL_FAULT_OF_PLANT, SVL_FAULT_ENCODER_BATTERY}},
    {"mains-loss", {SVL_FAULT_OF_PLANT, SVL_FAULT_MAINS_LOSS}},
    {"mains-surge", {SVL_FAULT_OF_PLANT, SVL_FAULT_MAINS_SURGE}},
    {"phase-short", {SVL_FAULT_OF_PLANT, SVL_FAULT_PHASE_SHORT}},
    {"phase-open", {SVL_FAULT_OF_PLANT, SVL_FAULT_PHASE_OPEN}},
    {"phase-swap", {SVL_FAULT_OF_PLANT, SVL_FAULT_PHASE_SWAP}},
    {"overheat", {SVL_FAULT_OF_PLANT, SVL_FAULT_OVERHEAT}},
    {"regen-open", {SVL_FAULT_OF_PLANT, SVL_FAULT_REGEN_OPEN}},
    {"sto", {SVL_FAULT_OF_PLANT, SVL_FAULT_STO}},
    {"eeprom-fail", {SVL_FAULT_OF_STORAGE, 0}},
    {"link-down", {SVL_FAULT_LINK_DOWN, 0}},
    {"frame-loss", {SVL_FAULT_FRAME_LOSS, 1}},
};

static bool can_have(const struct svl_model *model, struct svl_fault fault)
{
    const bool is_of_cable =
        fault.kind == SVL_FAULT_LINK_DOWN || fault.kind == SVL_FAULT_FRAME_LOSS;
    return !is_of_cable || model->canopen.present || model->ethercat.present;
}

static bool check_fault(const struct svl_model *model, struct svl_fault fault,
                        struct svl_error *error)
{
    return can_have(model, fault) || svl_model_check_ethercat(model, error) ||
           svl_fail(error, "that is a fault of an EtherCAT line or a CAN bus, and %s",
                    error->message);
}

bool svl_alarm_find(const struct svl_model *model, const char *code, unsigned *row,
                    struct svl_error *error)
{
    struct svl_nearest nearest = {.wanted = code};
    for (unsigned i = 0; i < model->alarm_count; i++) {
        if (svl_names_match(model->alarms[i].code, code)) {
            *row = i;
            return true;
        }
        svl_nearest_offer(&nearest, model->alarms[i].code);
    }
    svl_nearest_explain(&nearest, "alarm", error);
    return false;
}

bool svl_fault_find(const struct svl_model *model, const char *name, struct svl_fault *fault,
                    struct svl_error *error)
{
    if (strncasecmp(name, ALARM_PREFIX, strlen(ALARM_PREFIX)) == 0) {
        fault->kind = SVL_FAULT_FORCED_ALARM;
        return svl_alarm_find(model, name + strlen(ALARM_PREFIX), &fault->number, error);
    }
    struct svl_nearest nearest = {.wanted = name};
    for (size_t i = 0; i < SVL_COUNT_OF(faults); i++) {
        if (svl_names_match(faults[i].name, name)) {
            *fault = faults[i].fault;
            return check_fault(model, *fault, error);
        }
        svl_nearest_offer(&nearest, faults[i].name);
    }
    for (size_t i = 0; i < model->alarm_count; i++) {
        char forced[sizeof nearest.best];
        (void)snprintf(forced, sizeof forced, ALARM_PREFIX "%s", model->alarms[i].code);
        svl_nearest_offer(&nearest, forced);
    }
    svl_nearest_explain(&nearest, "fault", error);
    return false;
}

const char *svl_fault_at(const struct svl_model *model, size_t number, struct svl_fault *fault)
{
    for (size_t i = 0; i < SVL_COUNT_OF(faults); i++) {
        if (can_have(model, faults[i].fault) && number-- == 0) {
            *fault = faults[i].fault;
            return faults[i].name;
        }
    }
    return NULL;
}

bool svl_fault_is_on(const struct svl_node *node, struct svl_fault fault, unsigned axis)
{
    const struct svl_station *station = node->station;
    switch (fault.kind) {
    case SVL_FAULT_OF_PLANT:
        return svl_plant_has_fault(&node->plant, (enum svl_plant_fault)fault.number, axis);
    case SVL_FAULT_OF_STORAGE:
        return node->flash.failing;
    case SVL_FAULT_FORCED_ALARM:
        return node->drive.channels[axis].axis.alarms.forced[fault.number];
    case SVL_FAULT_LINK_DOWN:
        return node->can.link_down || (station != NULL && station->link_down);
    default:
        return node->can.frames_to_lose > 0 || (station != NULL && station->frames_to_lose > 0);
    }
}

void svl_fault_set(struct svl_machine *machine, size_t drive, struct svl_fault fault, unsigned axis,
                   bool on)
{
    struct svl_node *node = &machine->nodes[drive];
    switch (fault.kind) {
    case SVL_FAULT_OF_PLANT:
        svl_plant_set_fault(&node->plant, (enum svl_plant_fault)fault.number, axis, on);
        break;
    case SVL_FAULT_OF_STORAGE:
        node->flash.failing = on;
        break;
    case SVL_FAULT_FORCED_ALARM:
        svl_node_force_alarm(node, axis, &node->model->alarms[fault.number], on);
        break;
    case SVL_FAULT_LINK_DOWN:
        if (node->model->canopen.present) {
            node->can.link_down = on;
        } else {
            svl_line_set_link_down(machine, drive, on);
        }
        break;
    case SVL_FAULT_FRAME_LOSS:
        if (node->model->canopen.present) {
            node->can.frames_to_lose = on ? fault.number : 0;
        } else {
            svl_line_lose_frames(machine, drive, on ? fault.number : 0);
        }
        break;
    }
}
