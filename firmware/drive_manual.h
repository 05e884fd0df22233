/* Ties an axis to its manual control, and keeps the other sources waiting while that has it. */
#pragma once

#include "firmware/drive.h"

/* From the background. A refusal is logged, once for a run of the same. */
enum svl_manual_refusal svl_drive_operate(struct svl_drive *drive, unsigned axis,
                                          const struct svl_manual_request *request);

/* By the profile's objects where a master commands the axis, and else by the settings. */
struct svl_manual_homing svl_drive_manual_homing(const struct svl_drive *drive, unsigned axis);

/* Each millisecond while an operator holds the axis, in place of local control. */
void svl_channel_step_manual(struct svl_channel *channel, uint32_t actions);

/* Each period of the position loop meanwhile. A master sees faults, and may only reset them. */
void svl_channel_keep_master_waiting(struct svl_channel *channel,
                                     const struct svl_commands *commands);

/* While an operator or an identification has the power on, a second enable is a cause of alarm. */
void svl_channel_mind_enable(struct svl_channel *channel, const struct svl_commands *commands);
