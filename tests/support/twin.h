/* The two-axis test model as a whole drive, on the AIMotor's motor, worked by its rows' keys. */
#pragma once

#include <string.h>

#include "host/files/rig_file.h"
#include "sim/node.h"
#include "tests/support/check.h"

extern const struct svl_model svl_model_twin;

enum {
    TWIN_ENABLE = 1, /* in the control word */
    TWIN_EMERGENCY_STOP = 2,
    TWIN_PASSWORD = 4321,
};

struct twin {
    struct svl_node node;
    int64_t memory[16384];
};

static inline struct svl_rig twin_rig(void)
{
    struct svl_rig rig;
    struct svl_error error;
    assert_true(svl_rig_load(&rig, "aimotor", NULL, &error));
    return rig;
}

static inline struct svl_node *start_twin_on(struct twin *twin, struct svl_rig rig, uint32_t seed)
{
    assert_true(svl_node_memory_bytes(&svl_model_twin) <= sizeof twin->memory);
    svl_node_init(&twin->node, &svl_model_twin, &rig, twin->memory, seed);
    svl_node_open(&twin->node);
    assert_true(svl_node_power_on(&twin->node));
    return &twin->node;
}

/* For cmocka_unit_test_setup(): the state is then the node, powered up. */
static inline int start_twin(void **state)
{
    static struct twin twin;
    *state = start_twin_on(&twin, twin_rig(), 1);
    return 0;
}

#define twin_test(test) cmocka_unit_test_setup(test, start_twin)

static inline struct svl_entry entry_of(const char *key, unsigned axis)
{
    struct svl_entry entry = {0};
    while (svl_next_entry(&svl_model_twin, &entry)) {
        if (strcmp(entry.row->key, key) == 0 && entry.axis == axis) {
            return entry;
        }
    }
    fail_msg("there is no %s for axis %u", key, axis);
    return entry;
}

static inline int64_t get(const struct svl_node *node, unsigned axis, const char *key)
{
    return svl_node_read(node, entry_of(key, axis));
}

static inline enum svl_refusal try_set(struct svl_node *node, unsigned axis, const char *key,
                                       int64_t raw)
{
    return svl_node_write(node, entry_of(key, axis), raw);
}

#define set(node, axis, key, raw) assert_int_equal(try_set(node, axis, key, raw), SVL_ACCEPTED)

static inline void run_ms(struct svl_node *node, uint32_t ms)
{
    svl_node_run(node, ms * SVL_TICKS_PER_MS);
}

static inline void command_rpm(struct svl_node *node, unsigned axis, int64_t speed_rpm)
{
    set(node, axis, "speed", 10 * speed_rpm);
    set(node, axis, "control", TWIN_ENABLE);
}

static inline double shaft_rpm(const struct svl_node *node, unsigned axis)
{
    return svl_plant_truth(&node->plant, axis).shaft_speed_rad_s / RPM;
}

/* Those that the ticks work with. */
static inline const struct svl_axis_settings *settings_of(const struct svl_node *node,
                                                          unsigned axis)
{
    return &node->drive.channels[axis].axis.config->settings;
}

/* Empties the ring, and counts the events with this code. */
static inline int take_events(struct svl_node *node, enum svl_event_code code)
{
    int count = 0;
    for (struct svl_event event; svl_events_take(&node->drive.events, &event);) {
        count += event.code == code;
    }
    return count;
}
