#include "host/scope/quantities.h"

#include <math.h>

#include "host/setup/keys.h"

#define PLAIN(factor) SVL_MEASURE_PLAIN, (factor)
#define RPM PLAIN(30 / M_PI)
#define CODE SVL_MEASURE_CODE, 1
#define BITS SVL_MEASURE_BITS, 1

// clang-format off
const struct svl_quantity svl_quantities[] = {
    {"position_rev", "Position", "rev", SVL_TRACE_POSITION, SVL_MEASURE_OF_TURN, 1},
    {"position_command_rev", "Position command", "rev", SVL_TRACE_POSITION_COMMAND,
     SVL_MEASURE_OF_TURN, 1},
    {"following_error_deg", "Following error", "°", SVL_TRACE_FOLLOWING_ERROR,
     SVL_MEASURE_OF_TURN, 360},
    {"position_counts", "Position", "counts", SVL_TRACE_POSITION, PLAIN(1)},
    {"position_command_counts", "Position command", "counts", SVL_TRACE_POSITION_COMMAND,
     PLAIN(1)},
    {"following_error_counts", "Following error", "counts", SVL_TRACE_FOLLOWING_ERROR, PLAIN(1)},
    {"position_units", "Actual position, 6064h", "units", SVL_TRACE_POSITION_UNITS, PLAIN(1)},
    {"target_units", "Target position, 607Ah", "units", SVL_TRACE_TARGET_UNITS, PLAIN(1)},
    {"encoder_counts", "Encoder, within the turn", "counts", SVL_TRACE_ENCODER_COUNTS, PLAIN(1)},
    {"speed_rpm", "Speed", "rpm", SVL_TRACE_SPEED, RPM},
    {"speed_command_rpm", "Speed command", "rpm", SVL_TRACE_SPEED_COMMAND, RPM},
    {"speed_reference_rpm", "Speed of the profile", "rpm", SVL_TRACE_SPEED_REFERENCE, RPM},
    {"speed_error_rpm", "Speed error", "rpm", SVL_TRACE_SPEED_ERROR, RPM},
    {"torque_nm", "Torque", "Nm", SVL_TRACE_TORQUE, PLAIN(1)},
    {"torque_command_nm", "Torque command", "Nm", SVL_TRACE_TORQUE_COMMAND, PLAIN(1)},
    {"torque_feedforward_nm", "Torque feed-forward", "Nm", SVL_TRACE_TORQUE_FEEDFORWARD, PLAIN(1)},
    {"observed_load_nm", "Observed load", "Nm", SVL_TRACE_OBSERVED_LOAD, PLAIN(1)},
    {"torque_pct", "Torque, of rated", "%", SVL_TRACE_TORQUE, SVL_MEASURE_OF_RATED_TORQUE, 100},
    {"overload_pct", "Overload", "%", SVL_TRACE_OVERLOAD, PLAIN(100)},
    {"current_u_a", "Current U", "A", SVL_TRACE_CURRENT_U, PLAIN(1)},
    {"current_v_a", "Current V", "A", SVL_TRACE_CURRENT_V, PLAIN(1)},
    {"current_w_a", "Current W", "A", SVL_TRACE_CURRENT_W, PLAIN(1)},
    {"current_d_a", "Current d", "A", SVL_TRACE_CURRENT_D, PLAIN(1)},
    {"current_q_a", "Current q", "A", SVL_TRACE_CURRENT_Q, PLAIN(1)},
    {"current_d_command_a", "Current d command", "A", SVL_TRACE_CURRENT_D_COMMAND, PLAIN(1)},
    {"current_q_command_a", "Current q command", "A", SVL_TRACE_CURRENT_Q_COMMAND, PLAIN(1)},
    {"voltage_d_v", "Voltage d", "V", SVL_TRACE_VOLTAGE_D, PLAIN(1)},
    {"voltage_q_v", "Voltage q", "V", SVL_TRACE_VOLTAGE_Q, PLAIN(1)},
    {"duty_u_pct", "Duty U", "%", SVL_TRACE_DUTY_U, PLAIN(100)},
    {"duty_v_pct", "Duty V", "%", SVL_TRACE_DUTY_V, PLAIN(100)},
    {"duty_w_pct", "Duty W", "%", SVL_TRACE_DUTY_W, PLAIN(100)},
    {"electrical_angle_deg", "Electrical angle", "°", SVL_TRACE_ELECTRICAL_ANGLE,
     PLAIN(180 / M_PI)},
    {"controlword", "Controlword", "", SVL_TRACE_CONTROLWORD, BITS},
    {"statusword", "Statusword", "", SVL_TRACE_STATUSWORD, BITS},
    {"mode", "Mode of operation", "", SVL_TRACE_MODE, CODE},
    {"state", "Power sequence", "", SVL_TRACE_STATE, CODE},
    {"alarm", "Alarm number", "", SVL_TRACE_ALARM, CODE},
    {"fault", "Fault number", "", SVL_TRACE_FAULT, CODE},
    {"gates_on", "Gates on", "", SVL_TRACE_GATES, CODE},
    {"brake_released", "Brake released", "", SVL_TRACE_BRAKE_RELEASED, CODE},
    {"inputs", "Input terminals", "", SVL_TRACE_INPUTS, BITS},
    {"outputs", "Output terminals", "", SVL_TRACE_OUTPUTS, BITS},
    {"link_v", "DC link", "V", SVL_TRACE_LINK_VOLTAGE, PLAIN(1)},
    {"regen_on", "Regen switch", "", SVL_TRACE_REGEN, CODE},
    {"heatsink_c", "Heatsink", "°C", SVL_TRACE_HEATSINK, PLAIN(1)},
    {0},
};
// clang-format on

static double scale_of(const struct svl_quantity *quantity, const struct svl_motor_data *motor)
{
    switch (quantity->measure) {
    case SVL_MEASURE_OF_TURN:
        return quantity->factor / motor->counts_per_turn;
    case SVL_MEASURE_OF_RATED_TORQUE:
        return quantity->factor / motor->rated_torque_nm;
    default:
        return quantity->factor;
    }
}

void svl_column_rescale(struct svl_column *self, const struct svl_drive *drive)
{
    self->scale =
        scale_of(self->quantity, &drive->channels[self->axis].axis.config->settings.motor);
}

bool svl_column_find(const struct svl_drive *drive, const char *name, struct svl_column *column,
                     struct svl_error *error)
{
    struct svl_axis_name split;
    if (!svl_split_axis(drive->model, name, &split, error)) {
        return false;
    }
    for (const struct svl_quantity *quantity = svl_quantities; quantity->name != NULL; quantity++) {
        if (svl_names_match(quantity->name, split.name)) {
            const unsigned axis = quantity->source < SVL_FIRST_TRACE_OF_DRIVE ? split.axis : 0;
            *column = (struct svl_column){.quantity = quantity, .axis = axis};
            svl_column_rescale(column, drive);
            return true;
        }
    }
    struct svl_nearest nearest = {.wanted = split.name};
    for (const struct svl_quantity *quantity = svl_quantities; quantity->name != NULL; quantity++) {
        svl_nearest_offer(&nearest, quantity->name);
    }
    svl_nearest_explain(&nearest, "channel", error);
    return false;
}
