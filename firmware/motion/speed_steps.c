#include "firmware/motion/speed_steps.h"

#include "firmware/base/maths.h"

float svl_speed_steps_step(struct svl_speed_steps *self,
                           const struct svl_speed_step_settings *settings, int32_t selected)
{
    if (settings->sequence == SVL_SEQUENCE_SELECTED) {
        *self = (struct svl_speed_steps){.current = selected % SVL_MAX_SPEED_STEPS};
        return settings->list[self->current].speed_rad_s;
    }
    /* A step of no duration is passed over. */
    for (int passed = 0; passed <= SVL_MAX_SPEED_STEPS && !self->finished; passed++) {
        const struct svl_speed_step *step = &settings->list[self->current];
        if ((float)self->elapsed_ms + 0.5f < step->duration_s * 1000.0f) {
            self->elapsed_ms++;
            return step->speed_rad_s;
        }
        const bool at_end = self->current + 1 >= settings->count;
        self->finished = at_end && settings->sequence != SVL_SEQUENCE_LOOP;
        self->current = at_end ? 0 : (self->current + 1) % SVL_MAX_SPEED_STEPS;
        self->elapsed_ms = 0;
    }
    return 0.0f;
}
