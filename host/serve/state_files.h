/*
 * The three kinds of file in a drive's state folder, as docs/command-line.md lays them out. Later
 * releases must read what this one writes. A reader changes nothing on the disk, and refuses a file
 * that is damaged, of a later version or of another model.
 */
#pragma once

#include "firmware/base/model.h"
#include "host/base/error.h"
#include "sim/flash.h"
#include "sim/plant/plant.h"

/* drive.txt says whose folder it is. */
bool svl_identity_file_check(const char *path, const struct svl_model *model,
                             struct svl_error *error);
bool svl_identity_file_write(const char *path, const struct svl_model *model,
                             struct svl_error *error);

/* plant.txt says where each axis stands. */
struct svl_plant_record {
    unsigned axis_count;
    struct svl_plant_memory axes[SVL_MAX_AXES];
};

/* The record's axis_count says how many axes the file must have. */
bool svl_plant_file_read(const char *path, struct svl_plant_record *record,
                         struct svl_error *error);
bool svl_plant_file_write(const char *path, const struct svl_plant_record *record,
                          struct svl_error *error);

/* bank-N.bin is the used part of one bank of flash, as the firmware wrote it. */
bool svl_bank_file_read(const char *path, struct svl_flash *flash, unsigned bank,
                        struct svl_error *error);
