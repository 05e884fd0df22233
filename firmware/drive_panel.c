#include "firmware/drive_panel.h"

#include "firmware/bus/ethercat/registers.h"
#include "firmware/dictionary/adoption.h"
#include "firmware/drive_manual.h"
#include "firmware/drive_tuning.h"

/* A master keeps the parameter's jog going by writing it again within these. */
enum {
    WRITTEN_JOG_MS = 500,
    WRITTEN_HOLD_MS = 2000,
};

static struct svl_panel_glance glance(void *context, unsigned number)
{
    const struct svl_drive *drive = context;
    const struct svl_channel *channel = &drive->channels[number];
    const struct svl_axis *axis = &channel->axis;
    const bool identifying = (atomic_load(&channel->requested) & SVL_PROCEDURE_ACTIONS) != 0 ||
                             svl_channel_identifies(channel);
    const uint32_t links =
        drive->has_slave ? svl_register_read(&drive->slave.port, SVL_ESC_DL_STATUS, 1) : 0;
    return (struct svl_panel_glance){
        .alarm = axis->alarms.shown,
        .alarms_raised = axis->alarms.raised,
        .is_free = axis->ready && axis->power.state == SVL_AXIS_OFF && !axis->demand.enable &&
                   !identifying && !svl_manual_is_held(&channel->manual),
        .enabled = channel->manual.enable,
        .identifying = identifying,
        .has_mains = drive->supply.charged && !drive->supply.mains_lost,
        .is_absolute = axis->config->settings.motor.encoder_kind == SVL_ENCODER_MULTI_TURN,
        .link_in = (links & SVL_DL_LINK_PORT0) != 0,
        .link_out = (links & SVL_DL_LINK_PORT0 << 1) != 0,
        .link_lost = drive->slave.has_lost_link,
    };
}

static enum svl_manual_refusal operate(void *context, unsigned axis,
                                       const struct svl_manual_request *request)
{
    return svl_drive_operate(context, axis, request);
}

static void measure(void *context, unsigned axis, bool backwards)
{
    struct svl_channel *channel = &((struct svl_drive *)context)->channels[axis];
    channel->tuner.backwards = backwards;
    atomic_fetch_or(&channel->requested, SVL_BIT(SVL_ACTION_IDENTIFY_INERTIA));
}

void svl_drive_panel_init(struct svl_drive *drive)
{
    svl_panel_init(&drive->panel, &drive->dictionary,
                   (struct svl_panel_owner){drive, glance, operate, measure});
}

static void jog_as_written(struct svl_drive *drive, unsigned axis)
{
    const struct svl_axis_settings *settings = &drive->dictionary.axis[axis];
    const float speed_rad_s = (settings->panel.jog > 0 ? 1.0f : -1.0f) * settings->speed.jog_rad_s;
    const uint32_t who = SVL_OPERATOR_PARAMETER;
    const struct svl_manual_request steps[] = {
        {.verb = SVL_MANUAL_TAKE, .who = who, .lease_ms = WRITTEN_HOLD_MS},
        {.verb = SVL_MANUAL_ENABLE, .who = who},
        {.verb = SVL_MANUAL_JOG,
         .who = who,
         .lease_ms = WRITTEN_JOG_MS,
         .speed_rad_s = speed_rad_s},
    };
    for (size_t i = 0; i < sizeof steps / sizeof steps[0]; i++) {
        if (svl_drive_operate(drive, axis, &steps[i]) != SVL_MANUAL_ACCEPTED) {
            break;
        }
    }
    svl_dictionary_adopt(&drive->dictionary, axis, offsetof(struct svl_axis_settings, panel.jog),
                         0.0f);
    svl_dictionary_commit(&drive->dictionary);
}

void svl_drive_panel_poll(struct svl_drive *drive)
{
    if (svl_panel_is_awake(&drive->panel)) {
        svl_panel_poll(&drive->panel, drive->uptime_ms);
    }
    for (unsigned axis = 0; axis < drive->model->axis_count; axis++) {
        if (drive->dictionary.axis[axis].panel.jog != 0) {
            jog_as_written(drive, axis);
        }
    }
}
