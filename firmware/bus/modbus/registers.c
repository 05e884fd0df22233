#include "firmware/bus/modbus/registers.h"

#include <string.h>

#include "firmware/base/bytes.h"
#include "firmware/dictionary/commands.h"
#include "firmware/dictionary/reading.h"

enum {
    MAX_READ_REGISTERS = 125,
    MAX_WRITE_REGISTERS = 123,
    HEADER_BYTES = 5, /* function, address, and a count or a value */
};

/* A run of registers, taken one parameter at a time. */
struct block {
    struct svl_dictionary *dictionary;
    uint32_t address; /* of the next register */
    size_t registers_left;
    struct svl_entry entry;
    size_t registers; /* that the entry has within the block */
};

static void report(const struct svl_dictionary *dictionary, enum svl_event_code code,
                   int32_t argument)
{
    svl_report((struct svl_reporter){dictionary->events, 0}, code, argument);
}

static size_t registers_of(struct svl_entry entry)
{
    return svl_type_bytes(entry.row->type) > 2 ? 2 : 1;
}

/* False at the end of the block, and also where no parameter is: then registers are left. */
static bool advance(struct block *block)
{
    const struct svl_model *model = block->dictionary->model;
    if (block->registers_left == 0) {
        return false;
    }
    if (model->modbus.walks && block->entry.row != NULL) {
        block->entry = svl_next_register(model, block->entry);
    } else if (block->address <= UINT16_MAX) {
        block->entry = svl_find_register(model, (uint16_t)block->address);
    } else {
        block->entry.row = NULL;
    }
    if (block->entry.row == NULL) {
        report(block->dictionary, SVL_EVENT_MODBUS_NO_REGISTER, (int32_t)block->address);
        return false;
    }
    const size_t whole = registers_of(block->entry);
    block->registers = whole < block->registers_left ? whole : block->registers_left;
    block->registers_left -= block->registers;
    block->address = svl_entry_register(model, block->entry) + (uint32_t)whole;
    return true;
}

/* Between a value and its registers with the first in the low half; it is its own inverse. */
static uint32_t in_wire_order(const struct block *block, bool high_word_first, uint32_t bits)
{
    return high_word_first && registers_of(block->entry) == 2 ? bits << 16 | bits >> 16 : bits;
}

static uint8_t read_block(struct block block, uint8_t *data)
{
    const bool high_word_first = block.dictionary->drive.modbus.high_word_first;
    struct svl_reading reading;
    svl_reading_begin(&reading, block.dictionary, SVL_REACH_ALL);
    while (advance(&block)) {
        if (block.entry.row->access == SVL_ACCESS_WO) {
            const int32_t row = svl_row_number(block.dictionary->model, block.entry.row);
            svl_events_post(block.dictionary->events,
                            (struct svl_event){SVL_EVENT_REFUSED,
                                               block.entry.axis,
                                               {row, SVL_REFUSED_WRITE_ONLY}});
            return SVL_MODBUS_ILLEGAL_ADDRESS;
        }
        const uint32_t raw = (uint32_t)svl_type_widen(block.entry.row->type,
                                                      svl_reading_bits(&reading, &block.entry));
        const uint32_t words = in_wire_order(&block, high_word_first, raw);
        for (size_t i = 0; i < block.registers; i++, data += 2) {
            svl_put_be16(data, (uint16_t)(words >> (16 * i)));
        }
    }
    return block.registers_left == 0 ? SVL_MODBUS_OK : SVL_MODBUS_ILLEGAL_ADDRESS;
}

static int64_t take_value(const struct block *block, bool high_word_first, const uint8_t **data)
{
    uint32_t words = 0;
    for (size_t i = 0; i < block->registers; i++, *data += 2) {
        words |= (uint32_t)svl_get_be16(*data) << (16 * i);
    }
    /* A byte travels in a whole register, and what does not fit it must be seen and refused. */
    const enum svl_type type = block->entry.row->type;
    const enum svl_type carrier = type == SVL_TYPE_U8   ? SVL_TYPE_U16
                                  : type == SVL_TYPE_I8 ? SVL_TYPE_I16
                                                        : type;
    return svl_type_widen(carrier, in_wire_order(block, high_word_first, words));
}

static uint8_t exception_for(const struct svl_model *model, enum svl_refusal refusal)
{
    switch (refusal) {
    case SVL_REFUSED_READ_ONLY:
        return SVL_MODBUS_ILLEGAL_ADDRESS;
    case SVL_REFUSED_TOO_LOW:
    case SVL_REFUSED_TOO_HIGH:
    case SVL_REFUSED_NOT_A_CHOICE:
        return SVL_MODBUS_ILLEGAL_VALUE;
    default:
        return model->modbus.wrong_state_exception != 0 ? model->modbus.wrong_state_exception
                                                        : SVL_MODBUS_DEVICE_FAILURE;
    }
}

static uint8_t check_block(struct block block, bool high_word_first, const uint8_t *data)
{
    const struct svl_model *model = block.dictionary->model;
    while (advance(&block)) {
        if (block.registers != registers_of(block.entry)) {
            report(block.dictionary, SVL_EVENT_MODBUS_HALF_VALUE,
                   svl_row_number(model, block.entry.row));
            return SVL_MODBUS_ILLEGAL_ADDRESS;
        }
        const int64_t raw = take_value(&block, high_word_first, &data);
        const enum svl_refusal refusal = svl_dictionary_check(block.dictionary, block.entry, raw);
        if (refusal != SVL_ACCEPTED) {
            return exception_for(model, refusal);
        }
    }
    return block.registers_left == 0 ? SVL_MODBUS_OK : SVL_MODBUS_ILLEGAL_ADDRESS;
}

static uint8_t write_block(struct block block, const uint8_t *data)
{
    /* Read once, since the block may hold the very parameter that sets the order. */
    const bool high_word_first = block.dictionary->drive.modbus.high_word_first;
    const uint8_t exception = check_block(block, high_word_first, data);
    if (exception != SVL_MODBUS_OK) {
        return exception;
    }
    svl_commands_hold(block.dictionary);
    while (advance(&block)) {
        svl_dictionary_put(block.dictionary, block.entry,
                           take_value(&block, high_word_first, &data));
    }
    svl_commands_release(block.dictionary);
    svl_dictionary_commit(block.dictionary);
    return SVL_MODBUS_OK;
}

/* How many registers the request names, or 0 if its lengths do not agree. */
static size_t count_registers(const uint8_t *request, size_t size)
{
    if (size < HEADER_BYTES) {
        return 0;
    }
    const size_t count = svl_get_be16(request + 3);
    switch (request[0]) {
    case SVL_MODBUS_READ:
        return size == HEADER_BYTES && count <= MAX_READ_REGISTERS ? count : 0;
    case SVL_MODBUS_WRITE_ONE:
        return size == HEADER_BYTES ? 1 : 0;
    default:
        return count <= MAX_WRITE_REGISTERS && size == HEADER_BYTES + 1 + 2 * count &&
                       request[HEADER_BYTES] == 2 * count
                   ? count
                   : 0;
    }
}

size_t svl_modbus_refuse(uint8_t function, uint8_t exception, uint8_t *reply)
{
    reply[0] = function | SVL_MODBUS_EXCEPTION_FLAG;
    reply[1] = exception;
    return 2;
}

size_t svl_modbus_serve(struct svl_dictionary *dictionary, const uint8_t *request, size_t size,
                        uint8_t reply[SVL_MODBUS_MAX_PDU_BYTES])
{
    const uint8_t function = request[0];
    if (function != SVL_MODBUS_READ && function != SVL_MODBUS_WRITE_ONE &&
        function != SVL_MODBUS_WRITE_MANY) {
        report(dictionary, SVL_EVENT_MODBUS_BAD_FUNCTION, function);
        return svl_modbus_refuse(function, SVL_MODBUS_ILLEGAL_FUNCTION, reply);
    }
    const size_t count = count_registers(request, size);
    if (count == 0) {
        report(dictionary, SVL_EVENT_MODBUS_BAD_LENGTH, function);
        return svl_modbus_refuse(function, SVL_MODBUS_ILLEGAL_VALUE, reply);
    }
    const int32_t address = svl_get_be16(request + 1) - dictionary->drive.modbus.address_offset;
    const struct block block = {
        .dictionary = dictionary, .address = (uint32_t)address, .registers_left = count};
    const uint8_t exception = function == SVL_MODBUS_READ
                                  ? read_block(block, reply + 2)
                                  : write_block(block, request + size - 2 * count);
    if (exception != SVL_MODBUS_OK) {
        return svl_modbus_refuse(function, exception, reply);
    }
    if (function != SVL_MODBUS_READ) {
        memcpy(reply, request, HEADER_BYTES);
        return HEADER_BYTES;
    }
    reply[0] = function;
    reply[1] = (uint8_t)(2 * count);
    return 2 + 2 * count;
}
