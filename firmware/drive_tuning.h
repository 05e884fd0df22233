/*
 * Ties an axis to its tuner. A procedure is a third source of demands: it starts only on an axis
 * that is off, puts the power on by itself, and takes it off again at its end.
 */
#pragma once

#include "firmware/drive.h"

enum {
    SVL_PROCEDURE_ACTIONS =
        SVL_BIT(SVL_ACTION_IDENTIFY_INERTIA) | SVL_BIT(SVL_ACTION_IDENTIFY_COGGING) |
        SVL_BIT(SVL_ACTION_IDENTIFY_ANGLE) | SVL_BIT(SVL_ACTION_IDENTIFY_MOTOR) |
        SVL_BIT(SVL_ACTION_IDENTIFY_RESPONSE) | SVL_BIT(SVL_ACTION_TRY_MOVES),
    SVL_TUNING_ACTIONS = SVL_PROCEDURE_ACTIONS | SVL_BIT(SVL_ACTION_CANCEL_IDENTIFICATION) |
                         SVL_BIT(SVL_ACTION_CLEAR_NOTCHES),
};

/* While it does, the other sources are not asked. */
static inline bool svl_channel_identifies(const struct svl_channel *channel)
{
    return channel->tuner.procedure != SVL_ACTION_NONE;
}

/* From the background: starts or cancels a procedure, whether or not the model has a key for it. */
static inline void svl_channel_request(struct svl_channel *channel, enum svl_action action)
{
    atomic_fetch_or(&channel->requested, SVL_BIT(action));
}

/* Each tick, ahead of the axis. */
static inline void svl_channel_tick_tuning(struct svl_channel *channel, uint32_t tick)
{
    const struct svl_axis_config *config = channel->axis.config;
    if (!svl_tuner_is_idle(&channel->tuner, &config->settings)) {
        svl_tuner_tick(&channel->tuner, tick, &channel->axis.cascade, &config->gains,
                       &config->settings);
    }
}

/* Each millisecond, after the axis. Takes new actions, and returns those that ended. */
uint32_t svl_channel_step_tuning(struct svl_channel *channel, uint32_t actions);

/* A period later: hands what was found to the background. */
void svl_channel_settle_tuning(struct svl_channel *channel);

/* In the background: puts what the tuners have found into the parameters. */
void svl_drive_adopt_findings(struct svl_drive *drive);

void svl_channel_observe_tuning(const struct svl_channel *channel, struct svl_signals *signals);
