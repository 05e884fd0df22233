#include "host/serve/instruments.h"

#include <stdlib.h>

struct svl_instruments *svl_instruments_create(struct svl_machine *machine)
{
    struct svl_instruments *all = calloc(machine->node_count, sizeof *all);
    for (size_t i = 0; all != NULL && i < machine->node_count; i++) {
        struct svl_scope *first = &all[i].scope.scope;
        first->next = svl_trips_start(&all[i].trips, &machine->nodes[i].drive);
        if (first->next == NULL) {
            svl_instruments_free(all, machine);
            return NULL;
        }
        svl_node_attach_scopes(&machine->nodes[i], first);
    }
    return all;
}

void svl_instruments_tend(struct svl_instruments *all, const struct svl_machine *machine,
                          double time_s)
{
    for (size_t i = 0; i < machine->node_count; i++) {
        const struct svl_node *node = &machine->nodes[i];
        svl_oscilloscope_tend(&all[i].scope, &node->drive, time_s);
        svl_trips_tend(&all[i].trips, &node->drive, time_s);
        for (unsigned axis = 0; axis < node->model->axis_count; axis++) {
            if (all[i].identifications[axis].runs) {
                svl_identification_tend(&all[i].identifications[axis], node, axis);
            }
        }
    }
}

void svl_instruments_free(struct svl_instruments *all, struct svl_machine *machine)
{
    /* All are told first, so that they end side by side. */
    for (size_t i = 0; all != NULL && i < machine->node_count; i++) {
        if (all[i].job != NULL) {
            svl_job_cancel(all[i].job);
        }
    }
    for (size_t i = 0; all != NULL && i < machine->node_count; i++) {
        svl_node_attach_scopes(&machine->nodes[i], NULL);
        svl_job_free(all[i].job);
        svl_oscilloscope_free(&all[i].scope);
        svl_trips_free(&all[i].trips);
    }
    free(all);
}
