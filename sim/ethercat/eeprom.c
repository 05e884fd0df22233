#include "sim/ethercat/eeprom.h"

#include <string.h>

#include "firmware/base/bytes.h"
#include "sim/ethercat/esc.h"

enum {
    OFFERED = 1u << 0,
    TAKE_BACK = 1u << 1,
    CLAIMED = 1u << 0,
};

/* The control and status word. */
enum {
    WRITE_ENABLE = 1u << 0,
    LONG_READS = 1u << 6,
    TWO_ADDRESS_BYTES = 1u << 7,
    COMMAND_READ = 1u << 8,
    COMMAND_WRITE = 1u << 9,
    COMMAND_RELOAD = 1u << 10,
    COMMAND_MASK = COMMAND_READ | COMMAND_WRITE | COMMAND_RELOAD,
    NOT_LOADED = 1u << 12,
    COMMAND_ERROR = 1u << 13, /* or no acknowledge from the EEPROM */
    WRITE_ERROR = 1u << 14,
    BUSY = 1u << 15,
};

enum {
    WORD_BYTES = 2,
    ALIAS_AT = 8,

    READ_NS = 150000,
    WRITE_NS = 3000000,
};

/* Where the first words go. */
static const uint16_t configured_registers[] = {SVL_ESC_PDI_CONTROL, SVL_ESC_PDI_CONFIGURATION,
                                                SVL_ESC_SYNC_PULSE_LENGTH,
                                                SVL_ESC_EXTENDED_PDI_CONFIGURATION};

static unsigned control(const struct svl_esc *esc)
{
    return svl_get_le16(&esc->memory[SVL_ESC_EEPROM_CONTROL]);
}

static void change_control(struct svl_esc *esc, unsigned cleared, unsigned set)
{
    svl_put_le16(&esc->memory[SVL_ESC_EEPROM_CONTROL], (uint16_t)((control(esc) & ~cleared) | set));
}

static void load_configuration(struct svl_esc *esc)
{
    struct svl_eeprom *self = &esc->eeprom;
    esc->has_configuration =
        svl_sii_checksum(self->bytes) == self->bytes[SVL_SII_CONFIGURATION_BYTES];
    if (!esc->has_configuration) {
        change_control(esc, 0, SVL_EEPROM_CHECKSUM_ERROR | NOT_LOADED);
        return;
    }
    change_control(esc, SVL_EEPROM_CHECKSUM_ERROR | NOT_LOADED, 0);
    for (size_t i = 0; i < sizeof configured_registers / sizeof *configured_registers; i++) {
        memcpy(&esc->memory[configured_registers[i]], &self->bytes[WORD_BYTES * i], WORD_BYTES);
    }
    /* A new alias needs a power cycle, as on an ET1100. */
    if (!self->alias_loaded) {
        memcpy(&esc->memory[SVL_ESC_STATION_ALIAS], &self->bytes[ALIAS_AT], WORD_BYTES);
        self->alias_loaded = true;
    }
}

void svl_eeprom_reset(struct svl_esc *esc)
{
    esc->eeprom.done_ns = SVL_NEVER;
    esc->eeprom.alias_loaded = false;
    change_control(esc, 0, TWO_ADDRESS_BYTES | (esc->design.long_eeprom_reads ? LONG_READS : 0));
    load_configuration(esc);
}

static void transfer(struct svl_esc *esc, bool write)
{
    struct svl_eeprom *self = &esc->eeprom;
    uint8_t *data = &esc->memory[SVL_ESC_EEPROM_DATA];
    const size_t word = svl_get_le32(&esc->memory[SVL_ESC_EEPROM_ADDRESS]);
    if (word >= SVL_SII_BYTES / WORD_BYTES) {
        change_control(esc, 0, COMMAND_ERROR);
    } else if (write) {
        memcpy(&self->bytes[WORD_BYTES * word], data, WORD_BYTES);
    } else {
        for (size_t i = 0; i < (esc->design.long_eeprom_reads ? 8 : 4); i++) {
            data[i] = self->bytes[(WORD_BYTES * word + i) % SVL_SII_BYTES];
        }
    }
}

void svl_eeprom_advance(struct svl_esc *esc, int64_t time_ns)
{
    if (time_ns < esc->eeprom.done_ns) {
        return;
    }
    const unsigned command = control(esc) & COMMAND_MASK;
    if (command == COMMAND_RELOAD) {
        load_configuration(esc);
    } else {
        transfer(esc, command == COMMAND_WRITE);
    }
    change_control(esc, COMMAND_MASK | BUSY, 0);
    esc->eeprom.done_ns = SVL_NEVER;
}

static void start(struct svl_esc *esc, unsigned command, bool may_write, int64_t time_ns)
{
    change_control(esc, COMMAND_ERROR | WRITE_ERROR, 0);
    if (command == COMMAND_WRITE && !may_write) {
        change_control(esc, 0, WRITE_ERROR);
    } else if (command == COMMAND_READ || command == COMMAND_WRITE || command == COMMAND_RELOAD) {
        const int64_t busy_ns = command == COMMAND_WRITE ? WRITE_NS : READ_NS;
        change_control(esc, 0, command | BUSY);
        esc->eeprom.done_ns = esc->timeless ? INT64_MIN : time_ns + busy_ns;
    } else if (command != 0) {
        change_control(esc, 0, COMMAND_ERROR);
    }
}

static enum svl_side owner(const struct svl_esc *esc)
{
    const bool given = (esc->memory[SVL_ESC_EEPROM_OFFER] & OFFERED) != 0 ||
                       (esc->memory[SVL_ESC_EEPROM_CLAIM] & CLAIMED) != 0;
    return given ? SVL_SIDE_APPLICATION : SVL_SIDE_MASTER;
}

bool svl_eeprom_access_owner(struct svl_esc *esc, struct svl_esc_access access)
{
    if (access.from != NULL && access.side == SVL_SIDE_APPLICATION && owner(esc) != access.side) {
        return false;
    }
    svl_esc_copy(esc, access);
    if ((esc->memory[SVL_ESC_EEPROM_OFFER] & TAKE_BACK) != 0) {
        esc->memory[SVL_ESC_EEPROM_CLAIM] = 0;
    }
    return true;
}

bool svl_eeprom_access(struct svl_esc *esc, struct svl_esc_access access)
{
    const bool by_master = access.side == SVL_SIDE_MASTER;
    if (!by_master) {
        svl_eeprom_advance(esc, esc->now_ns);
    }
    if (access.from == NULL) {
        svl_esc_copy(esc, access);
        return true;
    }
    if (access.side != owner(esc) || (control(esc) & BUSY) != 0) {
        return false;
    }

    /* The word takes the written bits only for as long as it takes to look at them. */
    const unsigned status = control(esc);
    svl_esc_copy(esc, access);
    const unsigned written = control(esc);
    change_control(esc, UINT16_MAX, status);
    if (svl_esc_access_covers(access, SVL_ESC_EEPROM_CONTROL + 1)) {
        start(esc, written & COMMAND_MASK, !by_master || (written & WRITE_ENABLE) != 0,
              by_master ? esc->passage.arrival_ns : esc->now_ns);
    }
    return true;
}
