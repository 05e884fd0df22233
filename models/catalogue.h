/* The models that are built in. The build generates the list from the folders beside this file. */
#pragma once

#include "firmware/base/model.h"

/* In the order of their names, and ended by NULL. */
extern const struct svl_model *const svl_models[];
