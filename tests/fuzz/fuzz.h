/*
 * What the fuzz targets share. A target takes one input, and aborts if a promise is broken.
 *
 * The input of a bus is a run of pieces, with the bytes A5h 5Ah between them. The first piece
 * chooses the drive and its clock; each later one starts with a byte that says what it is.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "firmware/base/model.h"

#define NEXT_PIECE "\xA5\x5A"

struct input {
    const uint8_t *bytes;
    size_t size;
};

/* False at the end. */
bool take_piece(struct input *self, struct input *piece);

/* Past the end, these give zeros. */
uint8_t take_byte(struct input *self);
uint16_t take_word(struct input *self);

/* Returns how many there were. */
size_t take_bytes(struct input *self, uint8_t *bytes, size_t most);

/* By its number among the objects, so that every choice is one that exists. */
const struct svl_parameter *take_object(struct input *self, const struct svl_model *model);

/* A change to a text of at least one byte, that leaves its syntax whole. Returns the new size. */
size_t edit_text(void *bytes, size_t size, size_t room, unsigned seed);

void require(bool holds, const char *promise);

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* For the calls that cmake/fuzz.cmake lists. */
#define REPLACES(name) __asm__("__wrap_" #name)
#define ORIGINAL(name) __asm__("__real_" #name)

void fuzz_modbus_rtu(struct input input);
void fuzz_modbus_tcp(struct input input);
void fuzz_modbus_registers(struct input input);
void fuzz_slcan(struct input input);
void fuzz_socketcand(struct input input);
void fuzz_canopen(struct input input);
void fuzz_ethercat_frames(struct input input);
void fuzz_ethercat_mailbox(struct input input);
void fuzz_banks(struct input input);
void fuzz_state_files(struct input input);
void fuzz_scenario(struct input input);
void fuzz_machine(struct input input);
void fuzz_rig(struct input input);
void fuzz_backup(struct input input);
void fuzz_description(struct input input);
void fuzz_overlay(struct input input);

/* These end with a good request, which must be answered whatever went before. */
struct stand;
void play_canopen(struct stand *stand, struct input input);
void play_ethercat_mailbox(struct stand *stand, struct input input);
