#include "firmware/control/switching.h"

#include "firmware/base/timebase.h"

/* A bus sends its command as a staircase, and an encoder gives the speed in steps. */
static const float SMOOTHING_S = 0.002f;

/* What a filter leaves behind must not count against a level of zero. */
static const float NEGLIGIBLE_RAD_S = 1e-3f;

static float unit_of_level(int32_t condition, const struct svl_motor_data *motor)
{
    switch (condition) {
    case SVL_SWITCH_ON_TORQUE:
        return 0.01f * motor->rated_torque_nm;
    case SVL_SWITCH_ON_ACCELERATION:
        return 10.0f * SVL_RPM;
    case SVL_SWITCH_ON_ERROR:
        return 1.0f;
    default:
        return SVL_RPM;
    }
}

static struct svl_switch_rule derive_rule(const struct svl_axis_settings *settings, unsigned number)
{
    const struct svl_switch_rule_settings *rule = &settings->switching.rule[number];
    const bool applies =
        settings->switching.enabled &&
        (number == SVL_RULE_OF_POSITION || rule->condition < SVL_FIRST_POSITION_SWITCH);
    const float unit = unit_of_level(rule->condition, &settings->motor);
    const float hysteresis = svl_min(rule->hysteresis, rule->level);
    return (struct svl_switch_rule){
        .condition = applies ? (enum svl_switch_condition)rule->condition : SVL_SWITCH_NEVER,
        .upper = unit * (rule->level + hysteresis),
        .lower = unit * (rule->level - hysteresis),
        .delay_periods = (uint32_t)svl_round(rule->delay_s * SVL_POSITION_HZ),
    };
}

void svl_switching_gains_derive(struct svl_switching_gains *self,
                                const struct svl_axis_settings *settings)
{
    const struct svl_second_gain_settings *second = &settings->second_gain;
    const float first_per_s = settings->gain.position_per_s;
    const float second_per_s = second->position_per_s + second->position_share * first_per_s;
    for (unsigned i = 0; i < SVL_SWITCH_RULE_COUNT; i++) {
        self->rule[i] = derive_rule(settings, i);
    }
    self->second = svl_pi_gains(svl_total_inertia_kg_m2(settings) * second->speed_rad_s,
                                second->without_integral ? 0.0f : second->speed_integral_s,
                                second->speed_filter_hz, second->torque_filter_s);
    self->extra_rad_s_per_count =
        (second_per_s - first_per_s) * SVL_TWO_PI / (float)settings->motor.counts_per_turn;
    self->position_step =
        1.0f / svl_max(settings->switching.position_time_s * SVL_POSITION_HZ, 1.0f);
    self->input_stops_integral = !settings->switching.enabled;
}

/* `calls` takes the loops to the second set. They return when `quiet` has lasted, and `settled`. */
static float latch(struct svl_switching *self, const struct svl_switch_rule *rule, bool calls,
                   bool quiet, bool settled)
{
    self->quiet_periods =
        quiet && !calls ? self->quiet_periods + (self->quiet_periods <= rule->delay_periods) : 0;
    if (calls) {
        return 1.0f;
    }
    return self->quiet_periods > rule->delay_periods && settled ? 0.0f : self->share;
}

static float by_level(struct svl_switching *self, const struct svl_switch_rule *rule, float value)
{
    return latch(self, rule, fabsf(value) > rule->upper, fabsf(value) <= rule->lower, true);
}

static float across_band(const struct svl_switch_rule *rule, float value)
{
    if (fabsf(value) <= rule->lower) {
        return 0.0f;
    }
    return fabsf(value) >= rule->upper ? 1.0f
                                       : (fabsf(value) - rule->lower) / (rule->upper - rule->lower);
}

static float smoothed(struct svl_switching *self, float speed_rad_s)
{
    self->lagging_rad_s =
        svl_lag(self->lagging_rad_s, speed_rad_s, SVL_POSITION_PERIOD_S / SMOOTHING_S);
    return fabsf(self->lagging_rad_s) < NEGLIGIBLE_RAD_S ? 0.0f : self->lagging_rad_s;
}

static float acceleration_rad_s2(struct svl_switching *self, float command_rad_s)
{
    const float lead_rad_s = command_rad_s - self->lagging_rad_s;
    smoothed(self, command_rad_s);
    return fabsf(lead_rad_s) < NEGLIGIBLE_RAD_S ? 0.0f : lead_rad_s / SMOOTHING_S;
}

static float next_share(struct svl_switching *self, const struct svl_switch_rule *rule,
                        const struct svl_switch_facts *facts)
{
    const bool commanded = facts->command_rad_s != 0.0f;
    switch (rule->condition) {
    case SVL_SWITCH_ALWAYS:
        return 1.0f;
    case SVL_SWITCH_ON_INPUT:
        return facts->input ? 1.0f : 0.0f;
    case SVL_SWITCH_ON_TORQUE:
        return by_level(self, rule, facts->torque_nm);
    case SVL_SWITCH_ON_ACCELERATION:
        return by_level(self, rule, acceleration_rad_s2(self, facts->command_rad_s));
    case SVL_SWITCH_ON_SPEED_COMMAND:
        return by_level(self, rule, facts->command_rad_s);
    case SVL_SWITCH_ACROSS_SPEEDS:
        return across_band(rule, facts->command_rad_s);
    case SVL_SWITCH_ON_ERROR:
        return by_level(self, rule, facts->error_counts);
    case SVL_SWITCH_ON_COMMAND:
        return latch(self, rule, commanded, true, true);
    case SVL_SWITCH_OUT_OF_POSITION:
        return latch(self, rule, !facts->in_position, true, true);
    case SVL_SWITCH_ON_SPEED:
        return by_level(self, rule, smoothed(self, facts->speed_rad_s));
    case SVL_SWITCH_ON_COMMAND_AND_SPEED:
        return latch(self, rule, commanded, true,
                     fabsf(smoothed(self, facts->speed_rad_s)) <= rule->lower);
    default:
        return 0.0f;
    }
}

static float blend(float first, float second, float share)
{
    return (1.0f - share) * first + share * second;
}

void svl_switching_step(struct svl_switching *self, const struct svl_switching_gains *gains,
                        const struct svl_pi_gains *first, const struct svl_switch_facts *facts)
{
    const float share = next_share(self, &gains->rule[facts->rule], facts);
    const float change = share - self->position_share;
    /* A lower position gain is safe at once; a higher one would kick the speed command. */
    const bool ramps =
        change * gains->extra_rad_s_per_count > 0.0f && fabsf(change) > gains->position_step;
    self->position_share =
        ramps ? self->position_share + copysignf(gains->position_step, change) : share;
    self->share = share;

    const struct svl_pi_gains *second = &gains->second;
    const bool proportional = gains->input_stops_integral && facts->input;
    self->replaces_first = share > 0.0f || proportional;
    self->in_force = (struct svl_pi_gains){
        .speed_filter_gain = blend(first->speed_filter_gain, second->speed_filter_gain, share),
        .proportional_nm_s = blend(first->proportional_nm_s, second->proportional_nm_s, share),
        .integral_nm_s =
            proportional ? 0.0f : blend(first->integral_nm_s, second->integral_nm_s, share),
        .torque_filter_gain = blend(first->torque_filter_gain, second->torque_filter_gain, share),
    };
}
