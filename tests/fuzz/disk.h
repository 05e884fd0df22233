/*
 * The files that a reader finds under the fuzzer, whatever path an input names: the input itself,
 * and the two example descriptions as drive.xml and drive.eds. All are in memory.
 */
#pragma once

#include "tests/fuzz/fuzz.h"

#define INPUT_PATH "./input"

void disk_put(struct input input);
