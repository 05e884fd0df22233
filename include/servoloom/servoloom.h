/*
 * libservoloom: simulated servo drives inside your own program. docs/embedding.md has examples.
 *
 * A simulation is in lock-step: its time moves only within svl_sim_step() and the calls that pass a
 * frame, by the rules of `servoloom serve --clock lockstep`. The same calls give the same bits.
 *
 * The library starts no thread, opens no port, catches no signal and prints nothing. Only a lack of
 * memory ends the process. Simulations share nothing; use each from one thread at a time.
 *
 * Drives and axes count from 0. "NAME@1" addresses axis 1 of a drive that has several. No pointer
 * may be NULL unless that is stated. After a call has failed, svl_sim_error() tells why.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    SVL_SIM_MODBUS_BYTES = 256, /* the longest RTU frame */
    SVL_SIM_ERROR_BYTES = 1024, /* room for any error text */
};

struct svl_sim;

/* Zero it, and fill in what you need: all zero is one `generic` drive with a bare motor. */
struct svl_sim_setup {
    /* The drives: at most one of these three. */
    const char *model;        /* as --model: "sv3", "sv3,b1e", or the path of an ESI or EDS file */
    const char *machine_path; /* a machine file; none of its links is opened */
    const char *machine_text; /* the text of one, whose paths start from the working directory */

    unsigned count;         /* as --count */
    const char *rig;        /* as --rig */
    const char *const *set; /* as --set: "KEY=VALUE" each, and NULL after the last */
    double cycle_s;         /* as --cycle, but in seconds */
    bool canopen;           /* on CANopen, and not on EtherCAT; a file's CAN link says the same */

    /* Hears each line of the log, such as why a drive refuses. It must not call the library. */
    void (*log)(void *context, double time_s, const char *text);
    void *log_context;
};

/* A frame of classic CAN. */
struct svl_sim_can_frame {
    uint32_t id;
    uint8_t size;
    bool remote;
    bool extended;
    uint8_t data[8];
};

/* Such as "0.1.0". */
const char *svl_sim_version(void);

/*
 * Powers the drives up; time is then 0. The setup's texts need not last. Returns NULL on failure,
 * with the cause in `error`, which may be NULL if `error_size` is 0.
 */
struct svl_sim *svl_sim_create(const struct svl_sim_setup *setup, char *error, size_t error_size);

/* Takes NULL too. */
void svl_sim_destroy(struct svl_sim *self);

/* Why the last call that failed did so, for people to read; "" if none has. */
const char *svl_sim_error(const struct svl_sim *self);

unsigned svl_sim_drive_count(const struct svl_sim *self);

/* Time */

double svl_sim_time_s(const struct svl_sim *self);

/* Up to a day. What is short of a tick, 31.25 microseconds, carries over to the next step. */
bool svl_sim_step(struct svl_sim *self, double seconds);

/* Buses */

/*
 * Passes an Ethernet frame, without its check sequence, along the EtherCAT line, and leaves the
 * answer in its place. False if it does not come back.
 */
bool svl_sim_ethercat(struct svl_sim *self, uint8_t *frame, size_t size);

/* Sends an RTU frame, with its CRC. Returns the size of the reply, or 0 if there is none. */
size_t svl_sim_modbus(struct svl_sim *self, const uint8_t *request, size_t size,
                      uint8_t reply[SVL_SIM_MODBUS_BYTES]);

/* Puts a frame on the CAN bus, at the first drive's bit rate. */
bool svl_sim_can_send(struct svl_sim *self, const struct svl_sim_can_frame *frame);

/*
 * Takes the oldest frame that the drives have sent; false if none waits. Once 4096 wait, further
 * ones are lost, and the log says so.
 */
bool svl_sim_can_receive(struct svl_sim *self, struct svl_sim_can_frame *frame);

/* Looking and acting from outside. None of these moves time. */

/*
 * A parameter's raw value ("H06_03", "6041:00"), the truth of the plant ("shaft.speed_rpm",
 * "shaft.position_rev", "shaft.torque_nm"), a terminal ("DO1"), or any other signal of a scenario.
 */
bool svl_sim_read(struct svl_sim *self, unsigned drive, const char *name, double *value);

/*
 * "alarm" (its code as displayed, or ""), "state", "why_not_moving" (a line for each reason), or
 * a parameter, such as the device's name. The text lasts until the next call. NULL on failure.
 */
const char *svl_sim_read_text(struct svl_sim *self, unsigned drive, const char *name);

/* A parameter's raw value, under the drive's own access rules. */
bool svl_sim_write(struct svl_sim *self, unsigned drive, const char *key, double value);

/* Whether current flows in a terminal, such as "DI1". */
bool svl_sim_set_input(struct svl_sim *self, unsigned drive, const char *name, bool on);

/* "jam", "encoder-cable", "sto" and so on. 1 is on and 0 is off; "frame-loss" loses that many. */
bool svl_sim_set_fault(struct svl_sim *self, unsigned drive, const char *name, unsigned level);

/* Off and on. What the drive has stored stays. */
bool svl_sim_power_cycle(struct svl_sim *self, unsigned drive);

#ifdef __cplusplus
}
#endif
