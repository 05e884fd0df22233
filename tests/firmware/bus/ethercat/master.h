/* A whole drive behind its simulated chip, with the test as its master. Numbers are ETG.1000's. */
#pragma once

#include <stdlib.h>

#include "host/files/rig_file.h"
#include "host/words/words.h"
#include "tests/sim/ethercat/bench.h"

extern const struct svl_model svl_model_generic;
extern const struct svl_model svl_model_strict;

enum {
    INIT = 1,
    PREOP = 2,
    BOOT = 3,
    SAFEOP = 4,
    OP = 8,
    ERROR = 0x10,

    SM0 = 0x800,
    SM1 = 0x808,
    SM2 = 0x810,
    SM3 = 0x818,
};

struct master {
    struct svl_node node;
    struct svl_esc *esc;
    const struct svl_ethercat_traits *traits;
    int64_t now_ns;
    uint16_t output_bytes;
    uint16_t input_bytes;
    uint8_t outputs[64];
    uint8_t inputs[64];
    uint8_t letter[256]; /* the last one read, with its header */
    uint8_t counter;
    _Alignas(8) uint8_t memory[1 << 18];
};

/* One datagram, and the firmware's turn. Returns the working counter. */
static inline uint16_t transfer(struct master *self, enum command command, uint16_t address,
                                uint8_t *bytes, uint16_t count)
{
    struct wire wire = {0};
    uint8_t *header = wire_add(&wire, command, at(0, address), count, 0);
    memcpy(header + 10, bytes, count);
    pass(self->esc, &wire);
    memcpy(bytes, header + 10, count);
    svl_node_poll(&self->node);
    return answer_in(header).counter;
}

static inline void set(struct master *self, uint16_t address, uint16_t size, uint64_t value)
{
    assert_int_equal(put(self->esc, address, size, value), 1);
    svl_node_poll(&self->node);
}

static inline void wait_ns(struct master *self, int64_t duration_ns)
{
    self->now_ns += duration_ns;
    svl_node_run_until(&self->node, self->now_ns);
}

static inline uint64_t request(struct master *self, uint16_t control)
{
    set(self, 0x120, 2, control);
    return get(self->esc, 0x130, 2);
}

#define assert_al(self, status, code)                                                              \
    assert_int_equal(get((self)->esc, 0x130, 2) << 16 | get((self)->esc, 0x134, 2),                \
                     (status) << 16 | (code))

static inline void size_buffers(struct master *self, uint16_t output_bytes, uint16_t input_bytes)
{
    self->output_bytes = output_bytes;
    self->input_bytes = input_bytes;
    set(self, SM2 + 6, 1, 0);
    set(self, SM3 + 6, 1, 0);
    set(self, SM2, 8, sync_manager(self->traits->outputs_address, output_bytes, 0x64));
    set(self, SM3, 8, sync_manager(self->traits->inputs_address, input_bytes, 0x20));
}

/* In Init, with its SyncManagers set up for the factory's mapping. */
static inline struct master *start(const struct svl_model *model)
{
    static struct master master;
    struct master *self = memset(&master, 0, sizeof master);
    struct svl_rig rig;
    struct svl_error error;
    assert_true(svl_rig_load(&rig, "generic", NULL, &error));
    assert_true(svl_node_memory_bytes(model) <= sizeof self->memory);
    svl_node_init(&self->node, model, &rig, self->memory, 1);
    svl_node_open(&self->node);
    assert_true(svl_node_power_on(&self->node));
    self->esc = &self->node.station->esc;
    svl_ports_set_link(self->esc, SVL_PORT_IN, true);

    const struct svl_ethercat_traits *traits = self->traits = &model->ethercat;
    set(self, SM0, 8, sync_manager(traits->mailbox_out_address, traits->mailbox_out_bytes, 0x26));
    set(self, SM1, 8, sync_manager(traits->mailbox_in_address, traits->mailbox_in_bytes, 0x22));
    const bool is_generic = model == &svl_model_generic;
    size_buffers(self, is_generic ? 14 : 12, is_generic ? 24 : 12);
    return self;
}

static inline struct master *start_in_preop(const struct svl_model *model)
{
    struct master *self = start(model);
    assert_int_equal(request(self, PREOP), PREOP);
    return self;
}

static inline void start_sync0(struct master *self, uint32_t cycle_ns, int64_t delay_ns)
{
    set(self, 0x981, 1, 0);
    set(self, 0x9A0, 4, cycle_ns);
    set(self, 0x990, 8, get(self->esc, 0x910, 8) + (uint64_t)delay_ns);
    set(self, 0x981, 1, 3);
}

static inline void exchange(struct master *self)
{
    const struct svl_ethercat_traits *traits = self->traits;
    assert_int_equal(transfer(self, APRD, traits->inputs_address, self->inputs, self->input_bytes),
                     1);
    assert_int_equal(
        transfer(self, APWR, traits->outputs_address, self->outputs, self->output_bytes), 1);
}

static inline void run_cycles(struct master *self, int count)
{
    for (int i = 0; i < count; i++) {
        exchange(self);
        wait_ns(self, MS);
    }
}

static inline void go_to_op(struct master *self)
{
    assert_int_equal(request(self, SAFEOP), SAFEOP);
    exchange(self);
    assert_int_equal(request(self, OP), OP);
}

static inline int64_t value_of(struct master *self, uint16_t index, uint8_t sub)
{
    return svl_node_read(&self->node, svl_find_object(self->node.model, index, sub));
}

/* Empties the log, and counts its lines with this text. */
static inline int logged(struct master *self, const char *text)
{
    int count = 0;
    for (struct svl_event event; svl_events_take(&self->node.drive.events, &event);) {
        count += strstr(svl_event_words(&self->node.drive, &event).text, text) != NULL;
    }
    return count;
}

static inline void post(struct master *self, uint8_t type, const uint8_t *body, uint16_t length)
{
    uint8_t letter[sizeof self->letter] = {0};
    self->counter = self->counter % 7 + 1;
    svl_put_le16(letter, length);
    letter[5] = (uint8_t)(type | self->counter << 4);
    memcpy(letter + 6, body, length);
    assert_int_equal(transfer(self, APWR, self->traits->mailbox_out_address, letter,
                              self->traits->mailbox_out_bytes),
                     1);
}

/* What follows the header, or NULL if the mailbox is empty. */
static inline const uint8_t *collect(struct master *self)
{
    const uint16_t counter = transfer(self, APRD, self->traits->mailbox_in_address, self->letter,
                                      self->traits->mailbox_in_bytes);
    return counter == 1 ? self->letter + 6 : NULL;
}

#define BYTES(...) (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})

static inline void check_letter(struct master *self, const uint8_t *body, size_t length)
{
    assert_non_null(collect(self));
    assert_int_equal(svl_get_le16(self->letter), length);
    assert_memory_equal(self->letter + 6, body, length);
}

/* Returns the abort code, or 0. `flags` is 10h for Complete Access. */
static inline uint32_t download(struct master *self, uint16_t index, uint8_t sub, uint8_t flags,
                                const uint8_t *data, size_t count)
{
    uint8_t body[128] = {0, 0x20, 0x21 | flags, (uint8_t)index, (uint8_t)(index >> 8), sub};
    const bool expedited = count <= 4;
    body[2] |= expedited ? 2 | (4 - count) << 2 : 0;
    body[6] = (uint8_t)count;
    memcpy(body + (expedited ? 6 : 10), data, count);
    post(self, 3, body, (uint16_t)(10 + (expedited ? 0 : count)));
    const uint8_t *answer = collect(self);
    assert_non_null(answer);
    assert_int_equal(svl_get_le16(answer + 3), index);
    return answer[2] == 0x80 ? svl_get_le32(answer + 6) : 0;
}

static inline uint32_t write_object(struct master *self, uint16_t index, uint8_t sub, size_t size,
                                    uint32_t value)
{
    uint8_t data[4];
    svl_put_le32(data, value);
    return download(self, index, sub, 0, data, size);
}

static inline void ask_for(struct master *self, uint16_t index, uint8_t sub, uint8_t flags)
{
    post(self, 3,
         BYTES(0, 0x20, 0x40 | flags, (uint8_t)index, (uint8_t)(index >> 8), sub, 0, 0, 0, 0));
}

/* Makes this PDO the only one of its direction. */
static inline void assign(struct master *self, uint16_t assignment, uint16_t pdo)
{
    assert_int_equal(download(self, assignment, 0, 0x10, BYTES(1, 0, (uint8_t)pdo, pdo >> 8)), 0);
}
