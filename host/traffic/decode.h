/* Records in words. Parameters are named, and PDOs taken apart, by how the drives stand now. */
#pragma once

#include "host/traffic/traffic.h"
#include "host/words/words.h"

enum {
    SVL_MOST_DECODED_VALUES = 128
};

struct svl_decoded_value {
    struct svl_entry entry;
    int64_t raw;
};

struct svl_decoded {
    const char *bus;
    struct svl_words service; /* "SDO", "TPDO 2" */
    int32_t drive;
    struct svl_words summary; /* what comes ahead of the values: "write" */
    struct svl_words outcome; /* and what follows them, if anything: "abort 06090031h" */
    bool is_refused;
    struct svl_words explanation; /* may be empty */
    size_t value_count;
    struct svl_decoded_value values[SVL_MOST_DECODED_VALUES];
};

void svl_decode(const struct svl_machine *machine, const struct svl_bus_record *record,
                struct svl_decoded *decoded);

/* The rest is for the decoders among themselves. The model is NULL if there is no drive. */

void svl_decode_modbus(const struct svl_machine *machine, const struct svl_bus_record *record,
                       struct svl_decoded *decoded);
void svl_decode_can(const struct svl_machine *machine, const struct svl_bus_record *record,
                    struct svl_decoded *decoded);
void svl_decode_ethercat(const struct svl_model *model, const struct svl_bus_record *record,
                         struct svl_decoded *decoded);

/* `bits` are widened by the entry's type. */
void svl_decoded_add(struct svl_decoded *self, struct svl_entry entry, uint32_t bits);

/* The explanation holds unless the drive gives its own. */
void svl_decoded_refuse(struct svl_decoded *self, struct svl_words outcome,
                        const char *explanation);
