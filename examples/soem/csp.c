/*
 * A master for SOEM 1.4: it takes every drive on the line to OP with distributed clocks, and moves
 * each in cyclic synchronous position mode.
 *
 *     servoloom serve --model sv3 --count 3 --ethercat ec0 -- ./csp ec0 [COUNTS [SECONDS]]
 *
 * It ends with 0 if every axis arrived, and else with 1.
 */
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <ethercat.h>

enum {
    CYCLE_NS = 1000000,
    NS_PER_S = 1000000000,
    CYCLES_PER_S = NS_PER_S / CYCLE_NS,
    PATIENCE_CYCLES = 5 * CYCLES_PER_S,
    SETTLING_CYCLES = CYCLES_PER_S / 2,
    FRAME_TIMEOUT_US = 100000, /* a desktop kernel is sometimes this late */
    DEFAULT_COUNTS = 100000,
    TOLERANCE_COUNTS = 200,
    PHASE_GAIN_DIVISOR = 16,
};

enum {
    RX_PDO = 0x1600,
    TX_PDO = 0x1A00,
    RX_ASSIGNMENT = 0x1C12,
    TX_ASSIGNMENT = 0x1C13,
    ERROR_CODE = 0x603F,
    MODE_OF_OPERATION = 0x6060,
    MODE_CSP = 8,
};

enum {
    SHUTDOWN = 0x06,
    SWITCH_ON = 0x07,
    ENABLE_OPERATION = 0x0F,
    STATE_MASK = 0x6F,
    READY_TO_SWITCH_ON = 0x21,
    SWITCHED_ON = 0x23,
    OPERATION_ENABLED = 0x27,
};

/* Both directions hold a word and then a position: 6040h and 607Ah out, 6041h and 6064h in. */
static const uint32_t RX_ENTRIES[] = {0x60400010, 0x607A0020};
static const uint32_t TX_ENTRIES[] = {0x60410010, 0x60640020};
enum {
    ENTRY_COUNT = 2,
    POSITION_AT = 2,
    BYTES_PER_DRIVE = 12,
};

struct master {
    uint8_t image[EC_MAXSLAVE * BYTES_PER_DRIVE];
    int32_t origins[EC_MAXSLAVE];
    int64_t due_ns;
    int short_cycles; /* whose working counter fell short */
};

static bool write_object(int drive, uint16_t index, uint8_t sub, uint32_t value, int size)
{
    uint32_t bytes = htoel(value);
    if (ec_SDOwrite(drive, index, sub, FALSE, size, &bytes, EC_TIMEOUTRXM) > 0) {
        return true;
    }
    (void)fprintf(stderr, "drive %d refused %04Xh:%02Xh: %s\n", drive - 1, index, sub,
                  ec_elist2string());
    return false;
}

/* A list may change only while its length is 0. */
static bool map_pdo(int drive, uint16_t assignment, uint16_t pdo, const uint32_t *entries)
{
    bool ok = write_object(drive, assignment, 0, 0, 1) && write_object(drive, pdo, 0, 0, 1);
    for (uint8_t i = 0; ok && i < ENTRY_COUNT; i++) {
        ok = write_object(drive, pdo, i + 1, entries[i], 4);
    }
    return ok && write_object(drive, pdo, 0, ENTRY_COUNT, 1) &&
           write_object(drive, assignment, 1, pdo, 2) && write_object(drive, assignment, 0, 1, 1);
}

static uint16_t statusword(int drive)
{
    uint16_t word = 0;
    memcpy(&word, ec_slave[drive].inputs, sizeof word);
    return etohs(word);
}

static int32_t position(int drive)
{
    uint32_t counts = 0;
    memcpy(&counts, ec_slave[drive].inputs + POSITION_AT, sizeof counts);
    return (int32_t)etohl(counts);
}

static void command(int drive, uint16_t controlword, int64_t target)
{
    const uint16_t word = htoes(controlword);
    const uint32_t counts = htoel((uint32_t)target);
    memcpy(ec_slave[drive].outputs, &word, sizeof word);
    memcpy(ec_slave[drive].outputs + POSITION_AT, &counts, sizeof counts);
}

static int64_t now_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * NS_PER_S + now.tv_nsec;
}

static void cycle(struct master *self)
{
    /* Cycles that were missed are left out, and not sent in a burst. */
    do {
        self->due_ns += CYCLE_NS;
    } while (self->due_ns < now_ns());
    const struct timespec due = {self->due_ns / NS_PER_S, self->due_ns % NS_PER_S};
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &due, NULL);

    ec_send_processdata();
    const int full_counter = 2 * ec_group[0].outputsWKC + ec_group[0].inputsWKC;
    self->short_cycles += ec_receive_processdata(FRAME_TIMEOUT_US) < full_counter ? 1 : 0;

    /* SYNC0 comes on the whole cycle, so the frames are steered to the half. */
    self->due_ns -= (ec_DCtime % CYCLE_NS - CYCLE_NS / 2) / PHASE_GAIN_DIVISOR;
}

static bool reach(struct master *self, uint16_t state)
{
    ec_slave[0].state = state;
    ec_writestate(0);
    for (int i = 0; i < PATIENCE_CYCLES && ec_readstate() != state; i++) {
        cycle(self);
    }
    bool ok = true;
    for (int drive = 1; drive <= ec_slavecount; drive++) {
        const ec_slavet *slave = &ec_slave[drive];
        if (slave->state != state) {
            (void)fprintf(stderr, "drive %d is in state %02Xh, not %02Xh: %s\n", drive - 1,
                          slave->state, state, ec_ALstatuscode2string(slave->ALstatuscode));
            ok = false;
        }
    }
    return ok;
}

static bool configure(struct master *self)
{
    if (ec_config_init(FALSE) <= 0 ||
        ec_statecheck(0, EC_STATE_PRE_OP, EC_TIMEOUTSTATE) != EC_STATE_PRE_OP) {
        (void)fprintf(stderr, "no drive answers, or not all reach PREOP\n");
        return false;
    }
    ec_configdc();
    for (int drive = 1; drive <= ec_slavecount; drive++) {
        if (!map_pdo(drive, RX_ASSIGNMENT, RX_PDO, RX_ENTRIES) ||
            !map_pdo(drive, TX_ASSIGNMENT, TX_PDO, TX_ENTRIES) ||
            !write_object(drive, MODE_OF_OPERATION, 0, MODE_CSP, 1)) {
            return false;
        }
        /* Before the mapping, which asks for SAFEOP: a drive checks its clock on the way there. */
        ec_dcsync0(drive, TRUE, CYCLE_NS, 0);
    }
    ec_config_map(self->image);
    self->due_ns = now_ns();
    if (!reach(self, EC_STATE_SAFE_OP)) {
        return false;
    }
    cycle(self); /* a drive enters OP only when outputs flow */
    return reach(self, EC_STATE_OPERATIONAL);
}

static bool all_are(uint16_t state)
{
    for (int drive = 1; drive <= ec_slavecount; drive++) {
        if ((statusword(drive) & STATE_MASK) != state) {
            return false;
        }
    }
    return true;
}

/* The target is kept at the position, or an axis would lunge at it when it is enabled. */
static bool switch_to(struct master *self, uint16_t controlword, uint16_t state)
{
    for (int i = 0; i < PATIENCE_CYCLES && !all_are(state); i++) {
        for (int drive = 1; drive <= ec_slavecount; drive++) {
            self->origins[drive] = position(drive);
            command(drive, controlword, self->origins[drive]);
        }
        cycle(self);
    }
    return all_are(state);
}

/* Half a cosine, which starts and ends at rest. */
static void move(struct master *self, long counts, long cycles)
{
    for (long i = 1; i <= cycles + SETTLING_CYCLES && all_are(OPERATION_ENABLED); i++) {
        const double part = i < cycles ? (1 - cos(M_PI * (double)i / (double)cycles)) / 2 : 1;
        for (int drive = 1; drive <= ec_slavecount; drive++) {
            command(drive, ENABLE_OPERATION, self->origins[drive] + llround(part * (double)counts));
        }
        cycle(self);
    }
}

static bool report(const struct master *self, long counts)
{
    bool arrived = all_are(OPERATION_ENABLED);
    for (int drive = 1; drive <= ec_slavecount; drive++) {
        const long moved = (int32_t)((uint32_t)position(drive) - (uint32_t)self->origins[drive]);
        printf("drive %d (%s): moved %ld of %ld counts, statusword %04Xh\n", drive - 1,
               ec_slave[drive].name, moved, counts, statusword(drive));
        arrived = arrived && labs(moved - counts) <= TOLERANCE_COUNTS;
    }
    printf("%d cycles had a short working counter\n", self->short_cycles);
    return arrived;
}

static void report_errors(void)
{
    for (int drive = 1; drive <= ec_slavecount; drive++) {
        uint16_t code = 0;
        int size = sizeof code;
        if (ec_SDOread(drive, ERROR_CODE, 0, FALSE, &size, &code, EC_TIMEOUTRXM) > 0 && code != 0) {
            (void)fprintf(stderr, "drive %d has the error %04Xh\n", drive - 1, etohs(code));
        }
    }
}

static bool run(struct master *self, long counts, long cycles)
{
    if (!configure(self)) {
        return false;
    }
    if (switch_to(self, SHUTDOWN, READY_TO_SWITCH_ON) && switch_to(self, SWITCH_ON, SWITCHED_ON) &&
        switch_to(self, ENABLE_OPERATION, OPERATION_ENABLED)) {
        move(self, counts, cycles);
    }
    /* A drive that leaves OP while it is enabled raises an alarm. */
    return report(self, counts) && switch_to(self, SHUTDOWN, READY_TO_SWITCH_ON);
}

int main(int argc, char **argv)
{
    char *counts_end = "";
    char *seconds_end = "";
    const long counts = argc > 2 ? strtol(argv[2], &counts_end, 10) : DEFAULT_COUNTS;
    const double seconds = argc > 3 ? strtod(argv[3], &seconds_end) : 1;
    if (argc < 2 || argc > 4 || *counts_end != '\0' || *seconds_end != '\0' || !(seconds > 0)) {
        (void)fprintf(stderr, "Usage: %s IFACE [COUNTS [SECONDS]]\n", argv[0]);
        return EXIT_FAILURE;
    }
    if (ec_init(argv[1]) <= 0) {
        (void)fprintf(stderr, "cannot open a raw socket on %s\n", argv[1]);
        return EXIT_FAILURE;
    }
    struct master master = {0};
    const bool ok = run(&master, counts, lround(seconds * CYCLES_PER_S));
    if (!ok) {
        report_errors();
    }
    ec_slave[0].state = EC_STATE_INIT;
    ec_writestate(0);
    ec_close();
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
