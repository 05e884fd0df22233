/* Three generic drives on a line, and just enough of a master. */
#pragma once

#include "host/setup/assembly.h"
#include "tests/sim/ethercat/wire.h"

enum {
    DRIVES = 3,
    OUTPUT_BYTES = 14, /* of the default PDOs */
    INPUT_BYTES = 24,
    ALL_OUTPUT_BYTES = DRIVES * OUTPUT_BYTES,
    ALL_INPUT_BYTES = DRIVES * INPUT_BYTES,
    INPUTS_AT = ALL_OUTPUT_BYTES, /* logical */
};

static const struct svl_line_timing LOCKSTEP = {.lockstep = true, .cycle_ns = 2 * MS};
static const struct svl_line_timing REAL_TIME = {.allowance_ns = 20 * MS};

/* Each call frees the machine of the one before. */
static inline struct svl_machine *assemble(const char *models[], struct svl_line_timing timing)
{
    static struct svl_assembly assembly;
    struct svl_plan plan = {0};
    struct svl_error error;
    svl_assembly_free(&assembly);
    for (size_t i = 0; models[i] != NULL; i++) {
        svl_plan_add_drive(&plan, models[i], (struct svl_place){0});
    }
    assert_true(svl_assembly_create(&assembly, &plan, &error));
    svl_plan_free(&plan);
    svl_assembly_power_up(&assembly);
    assert_int_equal(svl_line_open(&assembly.machine, timing), DRIVES);
    return &assembly.machine;
}

static inline struct svl_machine *cabinet(struct svl_line_timing timing)
{
    return assemble((const char *[]){"generic", "generic", "generic", NULL}, timing);
}

static inline enum svl_frame_fate send_at(struct svl_machine *machine, struct wire *wire,
                                          int64_t time_ns)
{
    const enum svl_frame_fate fate = svl_line_pass(machine, time_ns, wire->bytes, wire->size);
    svl_line_settle(machine);
    return fate;
}

/* A frame that is lost has a working counter of 0. */
static inline struct answer ask(struct svl_machine *machine, enum command command, uint32_t address,
                                uint16_t size, uint64_t value)
{
    struct wire wire = {0};
    const uint8_t *header = wire_add(&wire, command, address, size, value);
    const bool returned = send_at(machine, &wire, machine->time_ns) == SVL_FRAME_RETURNED;
    return returned ? answer_in(header) : (struct answer){0};
}

static inline uint64_t get(struct svl_machine *machine, int drive, uint16_t address, uint16_t size)
{
    const struct answer answer = ask(machine, APRD, at(-drive, address), size, 0);
    assert_int_equal(answer.counter, 1);
    return answer.value;
}

static inline void put(struct svl_machine *machine, int drive, uint16_t address, uint16_t size,
                       uint64_t value)
{
    assert_int_equal(ask(machine, APWR, at(-drive, address), size, value).counter, 1);
}

static inline void put_all(struct svl_machine *machine, uint16_t address, uint16_t size,
                           uint64_t value)
{
    assert_int_equal(ask(machine, BWR, at(0, address), size, value).counter, DRIVES);
}

static inline void request_state(struct svl_machine *machine, uint16_t state)
{
    put_all(machine, 0x0120, 2, state);
    if (!machine->line.timing.lockstep) {
        svl_machine_run_until(machine, machine->time_ns + MS);
    }
    assert_int_equal(ask(machine, BRD, at(0, 0x0130), 2, 0).value, state);
}

static inline void go_to_preop(struct svl_machine *machine)
{
    put_all(machine, 0x0800, 8, sync_manager(0x1000, 256, 0x26));
    put_all(machine, 0x0808, 8, sync_manager(0x1100, 256, 0x22));
    request_state(machine, SVL_AL_PREOP);
}

static inline void go_to_safeop(struct svl_machine *machine)
{
    go_to_preop(machine);
    put_all(machine, 0x0810, 8, sync_manager(0x1200, OUTPUT_BYTES, 0x64));
    put_all(machine, 0x0818, 8, sync_manager(0x1600, INPUT_BYTES, 0x20));
    struct wire wire = {0};
    for (int i = 0; i < DRIVES; i++) {
        const uint32_t outputs = (uint32_t)i * OUTPUT_BYTES;
        const uint32_t inputs = INPUTS_AT + (uint32_t)i * INPUT_BYTES;
        wire_add_fmmu(&wire, i, 0, (struct mapping){outputs, OUTPUT_BYTES, 0, 7, 0x1200, 0, 2});
        wire_add_fmmu(&wire, i, 1, (struct mapping){inputs, INPUT_BYTES, 0, 7, 0x1600, 0, 1});
    }
    send_at(machine, &wire, machine->time_ns);
    request_state(machine, SVL_AL_SAFEOP);
}

static inline uint16_t exchange(struct svl_machine *machine)
{
    return ask(machine, LRW, 0, ALL_OUTPUT_BYTES + ALL_INPUT_BYTES, 0).counter;
}

static inline void go_to_op(struct svl_machine *machine)
{
    go_to_safeop(machine);
    assert_int_equal(exchange(machine), 3 * DRIVES);
    request_state(machine, SVL_AL_OP);
}

/* An upload of 1000h, sent as a mailbox of type CoE with a counter of 0. */
static inline void request_sdo(struct svl_machine *machine, int drive)
{
    struct wire wire = {0};
    uint8_t *header = wire_add(&wire, APWR, at(-drive, 0x1000), 256, 0x200003000000000A);
    svl_put_le32(header + 18, 0x00100040);
    send_at(machine, &wire, machine->time_ns);
    assert_int_equal(answer_in(header).counter, 1);
}

static inline bool take_mail(struct svl_machine *machine, int drive)
{
    return ask(machine, APRD, at(-drive, 0x1100), 256, 0).counter == 1;
}
