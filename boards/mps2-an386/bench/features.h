/* Switches on everything of the stand's drive that costs a tick instructions. */
#pragma once

void svl_switch_everything_on(void);
