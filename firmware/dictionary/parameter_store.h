/*
 * The dictionary's values in a store. A record's key is the parameter's address and not its place
 * in the table, so a later release opens what an earlier one stored:
 * 01000000h + Modbus address, or else 02000000h + index * 256 + sub-index; 03000000h in place of
 * that for an object that only CANopen has.
 */
#pragma once

#include "firmware/dictionary/dictionary.h"
#include "firmware/dictionary/store.h"

/* The first three are as the sub-indices of 1010h and 1011h divide the parameters. */
enum svl_part {
    SVL_PART_ALL,
    SVL_PART_COMMUNICATION, /* 1000h to 1FFFh */
    SVL_PART_APPLICATION,   /* the profile's, from 6000h */
    SVL_PART_MAKERS,        /* those behind the password, which are never forgotten */
    SVL_PART_COUNT,
};

/* Presets each stored value. One that the table no longer allows is logged and skipped; returns the
 * row of the last such one, or NULL. */
const struct svl_parameter *svl_parameters_load(struct svl_dictionary *dictionary,
                                                const struct svl_store *store);

/* CANopen's reset of communication: the objects 1000h to 1FFFh, as at power-on. */
void svl_parameters_reload_communication(struct svl_dictionary *dictionary,
                                         const struct svl_store *store);

/* Drops what the user has stored, but for station numbers. The values in force stay. */
bool svl_parameters_forget(const struct svl_model *model, struct svl_store *store,
                           enum svl_part part);

bool svl_parameters_save(const struct svl_dictionary *dictionary, struct svl_store *store);

/* The other parts keep what they had stored. */
bool svl_parameters_save_part(const struct svl_dictionary *dictionary, struct svl_store *store,
                              enum svl_part part);

/* Stores the values that are due since their write, if any. All others stay as they were stored. */
bool svl_parameters_save_written(struct svl_dictionary *dictionary, struct svl_store *store);

/* Those of one axis, and those that the axes share. The other axes keep what they had stored. */
bool svl_parameters_save_axis(const struct svl_dictionary *dictionary, struct svl_store *store,
                              unsigned axis);
