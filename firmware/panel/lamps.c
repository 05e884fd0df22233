/* What lights each lamp. Those of the bus follow ETG.1300. */
#include "firmware/base/esc.h"
#include "firmware/panel/parts.h"

enum al_code {
    AL_SYNCHRONISATION_ERROR = 0x001A,
    AL_SYNC_MANAGER_WATCHDOG = 0x001B,
    AL_FATAL_SYNC_ERROR = 0x002C,
    AL_NO_SYNC = 0x002D,
    AL_PLL_ERROR = 0x0032,
    AL_DC_SYNC_TIMEOUT = 0x0034,
};

static enum svl_light run_light(int32_t al_state)
{
    switch (al_state & ~SVL_AL_ERROR) {
    case SVL_AL_PREOP:
        return SVL_LIGHT_BLINKING;
    case SVL_AL_BOOT:
        return SVL_LIGHT_FLICKERING;
    case SVL_AL_SAFEOP:
        return SVL_LIGHT_SINGLE_FLASH;
    case SVL_AL_OP:
        return SVL_LIGHT_ON;
    default:
        return SVL_LIGHT_OFF;
    }
}

static enum svl_light error_light(int32_t al_code)
{
    switch (al_code) {
    case 0:
        return SVL_LIGHT_OFF;
    case AL_SYNC_MANAGER_WATCHDOG:
        return SVL_LIGHT_DOUBLE_FLASH;
    case AL_SYNCHRONISATION_ERROR:
    case AL_FATAL_SYNC_ERROR:
    case AL_NO_SYNC:
    case AL_PLL_ERROR:
    case AL_DC_SYNC_TIMEOUT:
        return SVL_LIGHT_SINGLE_FLASH;
    default:
        return SVL_LIGHT_BLINKING;
    }
}

static bool is_lit(const struct svl_panel *self, enum svl_lamp_source source,
                   const struct svl_signals *signals)
{
    const bool *outputs = signals->output_is_on;
    switch (source) {
    case SVL_LAMP_MAIN_POWER:
        return svl_panel_glance(self).has_mains;
    case SVL_LAMP_STANDBY:
        return !outputs[SVL_OUTPUT_RUNNING];
    case SVL_LAMP_REACHED:
        return outputs[SVL_OUTPUT_IN_POSITION] || outputs[SVL_OUTPUT_SPEED_MATCHED] ||
               svl_panel_settings(self)->operation.mode == SVL_MODE_TORQUE;
    case SVL_LAMP_TURNING:
        return outputs[SVL_OUTPUT_TURNING];
    case SVL_LAMP_PULSES:
        return fabsf(signals->pulse_rate_hz) >= 1.0f;
    case SVL_LAMP_CLEAR_INPUT:
        return ((uint32_t)signals->input_functions & SVL_BIT(SVL_INPUT_CLEAR_ERROR)) != 0;
    case SVL_LAMP_LINK_IN:
        return svl_panel_glance(self).link_in;
    case SVL_LAMP_LINK_OUT:
        return svl_panel_glance(self).link_out;
    default:
        return true;
    }
}

enum svl_light svl_lamp_light(const struct svl_panel *self, enum svl_lamp_source source,
                              const struct svl_signals *signals)
{
    if (source == SVL_LAMP_BUS_RUN) {
        return run_light(signals->bus.al_state);
    }
    if (source == SVL_LAMP_BUS_ERROR) {
        return svl_panel_glance(self).link_lost ? SVL_LIGHT_DOUBLE_FLASH
                                                : error_light(signals->bus.al_code);
    }
    return is_lit(self, source, signals) ? SVL_LIGHT_ON : SVL_LIGHT_OFF;
}
