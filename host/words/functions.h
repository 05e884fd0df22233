/* What a terminal is assigned to do, in words. */
#pragma once

#include "firmware/base/functions.h"

/* "servo enable". NULL for no function. */
const char *svl_input_function_name(enum svl_input_function function);
const char *svl_output_function_name(enum svl_output_function function);
