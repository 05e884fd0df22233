/* The two settings that need what neither the plant nor the lock-step clock can give. */
#include "firmware/axis/supply.h"
#include "firmware/base/causes.h"
#include "tests/support/can_stand.h"

enum {
    STATE_MASK = 0x6F,
    SWITCH_ON_DISABLED = 0x40,
    READY_TO_SWITCH_ON = 0x21,
    LONGEST_WAIT_MS = 1000,
};

/* "Shutdown" comes by a synchronous RPDO, 3 ms after a SYNC. Frames take their time on this bus. */
static uint32_t state_after_a_late_rpdo(const char *window_us_hex)
{
    struct stand *stand = open_stand(1, false);
    char set_window[sizeof "2307100000000000"];
    (void)snprintf(set_window, sizeof set_window, "23071000%s", window_us_hex);
    const struct {
        uint32_t id;
        const char *hex;
    } frames[] = {
        {0x601, set_window}, {0x601, "2F00140201000000"}, {0, "0100"}, {0x80, ""}, {0x201, "0600"},
        {0x80, ""},          {0x601, "4041600000000000"},
    };
    for (size_t i = 0; i < SVL_COUNT_OF(frames); i++) {
        stand->seen = stand->count;
        put(stand, frames[i].id, frames[i].hex);
        run_ms(stand, 3);
    }
    const struct svl_can_frame *reply = next(stand, 0x581);
    assert_non_null(reply);
    return reply != NULL ? reply->data[4] & STATE_MASK : 0;
}

static void an_rpdo_outside_the_synchronous_window_is_dropped(void **state)
{
    (void)state;
    assert_int_equal(state_after_a_late_rpdo("88130000"), READY_TO_SWITCH_ON); /* 5000 us */
    assert_int_equal(state_after_a_late_rpdo("E8030000"), SWITCH_ON_DISABLED); /* 1000 us */
}

static unsigned ms_to_a_mismatch(uint8_t sto_fed, float mismatch_s)
{
    struct svl_drive_settings settings;
    svl_drive_settings_init(&settings, &(struct svl_stage_data){.link_nominal_v = 310.0f});
    settings.supply.sto_mismatch_s = mismatch_s;
    struct svl_supply supply = {0};
    unsigned ms = 0;
    for (; ms < LONGEST_WAIT_MS && !svl_has_cause(supply.causes, SVL_CAUSE_STO_MISMATCH); ms++) {
        svl_supply_step(&supply, &settings, &(struct svl_sample){.sto_fed = sto_fed});
    }
    return ms;
}

static void one_open_sto_channel_is_a_mismatch_after_its_time(void **state)
{
    (void)state;
    assert_in_range(ms_to_a_mismatch(0x1, 0.1f), 100, 101);
    assert_in_range(ms_to_a_mismatch(0x2, 0.3f), 300, 301);
    assert_int_equal(ms_to_a_mismatch(0x0, 0.1f), LONGEST_WAIT_MS);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_rpdo_outside_the_synchronous_window_is_dropped),
        cmocka_unit_test(one_open_sto_channel_is_a_mismatch_after_its_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
