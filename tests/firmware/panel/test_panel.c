/* The digits, and the engine under any sequence of keys. The sanitizers watch, beside the asserts.
 */
#include <stdlib.h>

#include "firmware/base/timebase.h"
#include "firmware/drive_manual.h"
#include "models/catalogue.h"
#include "tests/support/twin.h"

enum {
    PRESSES = 3000,
    LEASE_MS = 5000,
};

static const struct svl_panel_layout FIVE_DIGITS = {.digits = 5, .texts[SVL_TEXT_PAGES] = "_-^"};

static void expect_number(struct svl_number number, unsigned page, const char *characters,
                          unsigned points)
{
    struct svl_display display = {.characters = "     "};
    svl_field_put_number((struct svl_field){&display, 0, 5}, &FIVE_DIGITS, "", number, page);
    assert_string_equal(display.characters, characters);
    assert_int_equal(display.points, points);
}

/* The SV3 manual's table 3-21. */
static void numbers_fill_the_digits_and_then_take_pages(void **state)
{
    (void)state;
    expect_number((struct svl_number){.value = 12345, .base = 10}, 0, "12345", 0);
    expect_number((struct svl_number){.value = -1234, .base = 10}, 0, "-1234", 0);
    expect_number((struct svl_number){.value = 1000, .base = 10, .decimals = 1}, 0, " 1000", 8);
    struct svl_number ten_digits = {.value = 1234567890, .base = 10};
    expect_number(ten_digits, 0, "_7890", 0);
    expect_number(ten_digits, 1, "-3456", 0);
    expect_number(ten_digits, 2, "^  12", 0);
    ten_digits.value = -1234567890;
    expect_number(ten_digits, 0, "_7890", 1);
    expect_number(ten_digits, 1, "-3456", 1);
    expect_number(ten_digits, 2, "^ -12", 0);
    expect_number((struct svl_number){.value = INT32_MIN, .base = 10}, 2, "^ -21", 0);
}

static void check_display(struct svl_drive *drive)
{
    const struct svl_display display = svl_panel_show(&drive->panel, drive->uptime_ms);
    const unsigned digits = drive->model->panel->digits;
    bool shows_something = false;
    for (unsigned i = 0; i < digits; i++) {
        assert_true(display.characters[i] == ' ' || svl_glyph(display.characters[i]) != 0);
        shows_something = shows_something || display.characters[i] != ' ';
    }
    assert_true(shows_something);
    assert_int_equal((display.points | display.blinking) >> digits, 0);
    for (unsigned axis = 0; axis < drive->model->axis_count; axis++) {
        const struct svl_manual *manual = &drive->channels[axis].manual;
        const bool jogs = drive->panel.screen == SVL_SCREEN_JOG && drive->panel.axis == axis;
        assert_true(jogs || manual->holder != SVL_OPERATOR_PANEL || manual->leaving);
    }
}

/* The panel's clock runs ahead of the drive's, so that a long press costs no ticks. */
static void press_at_random(struct svl_node *node, uint32_t *seed)
{
    struct svl_panel *panel = &node->drive.panel;
    *seed = *seed * 1664525 + 1013904223;
    const uint32_t now_ms = node->drive.uptime_ms;
    svl_panel_set_keys(panel, SVL_BIT((*seed >> 16) % SVL_KEY_COUNT), now_ms, LEASE_MS);
    if (*seed >> 30 == 0) {
        svl_panel_poll(panel, now_ms + SVL_LONG_PRESS_MS);
    }
    svl_panel_set_keys(panel, 0, now_ms, 0);
    svl_node_run(node, SVL_TICKS_PER_MS / 4);
    svl_node_poll(node);
}

static void any_keys_leave_a_display_and_no_axis_held_outside_the_jog(void **state)
{
    (void)state;
    uint32_t seed = 1;
    for (const struct svl_model *const *each = svl_models; *each != NULL; each++) {
        const struct svl_model *model = *each;
        if (model->based_on != NULL) {
            continue;
        }
        struct svl_rig rig;
        struct svl_error error;
        assert_true(svl_rig_load(&rig, model->name, NULL, &error));
        struct svl_node *node = malloc(sizeof *node + svl_node_memory_bytes(model));
        svl_node_init(node, model, &rig, node + 1, 1);
        svl_node_open(node);
        assert_true(svl_node_power_on(node));
        for (int i = 0; i < PRESSES && model->panel != NULL; i++) {
            press_at_random(node, &seed);
            check_display(&node->drive);
        }
        free(node);
    }
}

static void ask(struct svl_node *node, struct svl_manual_request request)
{
    request.who = SVL_FIRST_HOST_OPERATOR;
    assert_int_equal(svl_drive_operate(&node->drive, 1, &request), SVL_MANUAL_ACCEPTED);
}

static void a_tick_within_a_request_leaves_the_demand_as_it_was(void **state)
{
    struct svl_node *node = *state;
    struct svl_channel *channel = &node->drive.channels[1];
    assert_null(node->drive.panel.layout); /* and it needs no panel */
    ask(node, (struct svl_manual_request){.verb = SVL_MANUAL_TAKE, .lease_ms = LEASE_MS});
    ask(node, (struct svl_manual_request){.verb = SVL_MANUAL_ENABLE});
    ask(node, (struct svl_manual_request){
                  .verb = SVL_MANUAL_JOG, .lease_ms = LEASE_MS, .speed_rad_s = 10.0f});
    svl_node_run(node, 300 * SVL_TICKS_PER_MS);

    channel->manual.editing = true;
    channel->manual.order.speed_rad_s = -500.0f;
    svl_node_run(node, 2 * SVL_TICKS_PER_MS);
    assert_int_equal(channel->axis.demand.order.kind, SVL_ORDER_SPEED);
    assert_true(channel->axis.demand.order.speed_rad_s == 10.0f);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_fill_the_digits_and_then_take_pages),
        cmocka_unit_test(any_keys_leave_a_display_and_no_axis_held_outside_the_jog),
        twin_test(a_tick_within_a_request_leaves_the_demand_as_it_was),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
