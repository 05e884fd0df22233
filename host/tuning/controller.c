#include "host/tuning/controller.h"

#include "firmware/base/timebase.h"

enum {
    NOISE_BANDS = 64
};

/* Of one period of the speed loop: 1/z. */
static double complex delay_at(double hz)
{
    const double angle = 2 * M_PI * hz / SVL_SPEED_HZ;
    return cos(angle) - I * sin(angle);
}

/* C's own division guards against overflows that cannot happen here, at many times the cost. */
static double complex inverse(double complex value)
{
    return conj(value) / svl_squared(value);
}

static double complex lag(double gain, double complex delay)
{
    return gain * inverse(1 - (1 - gain) * delay);
}

/* The bilinear form of s, over a second-order filter's own frequency. */
static double complex relative_s(const struct svl_band_gains *gains, double complex delay)
{
    return (1 - delay) * inverse(1 + delay) / gains->tangent;
}

static double complex low_pass(const struct svl_band_gains *gains, double complex delay)
{
    if (gains->weight == 0) {
        return 1;
    }
    const double width = (1.0 / gains->normal - 1) / gains->tangent - gains->tangent;
    const double complex s = relative_s(gains, delay);
    return inverse(s * s + width * s + 1);
}

static double complex band_pass(const struct svl_band_gains *gains, double complex delay)
{
    return gains->weight == 0 ? 0
                              : gains->weight * relative_s(gains, delay) * low_pass(gains, delay);
}

/* From the encoder's speed to the torque command, without the sign of the feedback. */
static double complex controller(const struct svl_cascade_gains *gains, double complex delay)
{
    const struct svl_speed_gains *speed = &gains->speed;
    double complex filters =
        lag(speed->first.torque_filter_gain, delay) * low_pass(&speed->low_pass, delay);
    for (unsigned i = 0; i < SVL_NOTCH_COUNT; i++) {
        filters *= 1 - band_pass(&speed->notch[i], delay);
    }
    const double complex pi =
        speed->first.proportional_nm_s *
            (1 + band_pass(&speed->damping[0], delay) + band_pass(&speed->damping[1], delay)) +
        speed->first.integral_nm_s * delay * inverse(1 - delay);
    const struct svl_compensation_gains *observer = &gains->compensation;
    const double complex observed =
        observer->observer_share == 0
            ? 0
            : observer->observer_share * lag(observer->observer_gain, delay);
    return lag(speed->first.speed_filter_gain, delay) * filters *
           (pi + observed * observer->observer_nm_s * (1 - delay)) *
           inverse(1 - filters * observed * delay);
}

double complex svl_speed_filter_at(const struct svl_cascade_gains *gains, double hz)
{
    return lag(gains->speed.first.speed_filter_gain, delay_at(hz));
}

double complex svl_current_loop_at(const struct svl_cascade_gains *gains, double hz)
{
    const double complex tick = delay_at(hz * SVL_SPEED_HZ / SVL_TICK_HZ);
    const double share = gains->current.proportional_v_per_a.q * gains->current.rise_a_per_v.q;
    return (1 + tick) / 2 * tick * lag(share, tick);
}

void svl_speed_loop_curve(const struct svl_cascade_gains *gains, const struct svl_curve *plant,
                          struct svl_curve *loop)
{
    loop->count = 0;
    for (size_t i = 0; i < plant->count; i++) {
        svl_curve_add(loop, plant->hz[i],
                      plant->value[i] * controller(gains, delay_at(plant->hz[i])));
    }
}

void svl_position_loop_curve(const struct svl_cascade_gains *gains,
                             const struct svl_curve *speed_loop, struct svl_curve *loop)
{
    const struct svl_speed_gains *speed = &gains->speed;
    svl_curve_close(speed_loop, loop);
    for (size_t i = 0; i < loop->count; i++) {
        const double complex delay = delay_at(loop->hz[i]);
        const double complex weight =
            1 - speed->withheld_share * (1 - lag(speed->command_lag_gain, delay));
        const double complex hold = (1 + delay) / 2; /* its output stands for two periods */
        loop->value[i] *= weight * hold / SVL_SPEED_HZ *
                          inverse((1 - delay) * lag(speed->first.speed_filter_gain, delay));
    }
}

double svl_torque_noise_nm(const struct svl_cascade_gains *gains)
{
    double sum = 0;
    for (int i = 0; i < NOISE_BANDS; i++) {
        const double complex delay = delay_at((i + 0.5) * SVL_SPEED_HZ / (2 * NOISE_BANDS));
        sum += svl_squared(controller(gains, delay) * (1 - delay));
    }
    /* Rounding to whole counts has a variance of a twelfth. */
    return gains->speed.rad_s_per_count * sqrt(sum / NOISE_BANDS / 12);
}
