/* Ties a drive's pulse input and its pulse output to the first axis. */
#pragma once

#include "firmware/drive.h"

/* Each period of the position loop, ahead of the axis. */
void svl_drive_step_pulses(struct svl_drive *drive, const struct svl_sample *sample,
                           struct svl_actuation *actuation);

void svl_drive_observe_pulses(const struct svl_drive *drive, struct svl_signals *signals);
