/*
 * Among the gains that keep the margins, finds by trial moves those that settle soonest. Friction
 * and the load's swing decide this, and the frequency response shows little of either.
 */
#pragma once

#include "host/tuning/design.h"

/* `gains` brings the filters and the highest speed gain, and takes the result, which is in force.
 */
bool svl_search_gains(const struct svl_design *design, struct svl_gains *gains);
