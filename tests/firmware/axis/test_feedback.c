#include "firmware/axis/feedback.h"

#include "tests/support/twin.h"

static const int32_t RESOLUTIONS[] = {1 << 17, 1 << 23, 10000, 1000003};

static struct svl_axis_config config_of(int32_t counts_per_turn, bool reverse)
{
    const struct svl_motor_data motor = {.pole_pairs = 5,
                                         .counts_per_turn = counts_per_turn,
                                         .encoder_offset_counts = 1234,
                                         .encoder_kind = SVL_ENCODER_MULTI_TURN};
    struct svl_axis_settings settings;
    svl_axis_settings_init(&settings, &motor);
    settings.operation.reverse = reverse;
    struct svl_axis_config config;
    svl_axis_config_derive(&config, &settings, &(struct svl_stage_data){0}, &motor);
    return config;
}

static void read_at(struct svl_feedback *feedback, const struct svl_axis_config *config,
                    int64_t counts)
{
    const int64_t per_turn = config->settings.motor.counts_per_turn;
    const int64_t turns = svl_floor_divide(counts, per_turn);
    const struct svl_axis_sample sample = {.encoder_counts = (uint32_t)(counts - turns * per_turn),
                                           .encoder_turns = (int16_t)turns};
    svl_feedback_measure(feedback, config, &sample);
}

static void check_across_the_wrap(int32_t counts_per_turn, int64_t sense, bool reverse)
{
    const struct svl_axis_config config = config_of(counts_per_turn, reverse);
    struct svl_feedback feedback = {0};
    for (int64_t step = 0; step < 400; step++) {
        const int64_t counts =
            sense * (32766 * (int64_t)counts_per_turn + step * (counts_per_turn / 97));
        read_at(&feedback, &config, counts);
        assert_int_equal(feedback.position_counts, reverse ? -counts : counts);
        const double electrical_turns = 5.0 * (double)(counts - 1234) / counts_per_turn;
        assert_near(remainder(ldexp(feedback.phase, -32) - electrical_turns, 1), 0, 1e-7);
    }
}

static void position_and_angle_go_on_where_the_encoders_turns_wrap(void **state)
{
    (void)state;
    for (size_t i = 0; i < SVL_COUNT_OF(RESOLUTIONS); i++) {
        check_across_the_wrap(RESOLUTIONS[i], 1, false);
        check_across_the_wrap(RESOLUTIONS[i], -1, false);
        check_across_the_wrap(RESOLUTIONS[i], 1, true);
    }
}

static void two_lost_replies_lose_no_count_and_a_third_is_a_loss(void **state)
{
    (void)state;
    const struct svl_axis_config config = config_of(10000, false);
    const struct svl_axis_sample silence = {.encoder_status = SVL_ENCODER_NO_REPLY};
    struct svl_feedback feedback = {0};
    read_at(&feedback, &config, 9990);
    for (int missed = 1; missed <= 3; missed++) {
        for (int i = 0; i < missed; i++) {
            svl_feedback_measure(&feedback, &config, &silence);
        }
        assert_int_equal(svl_feedback_lost(&feedback), missed == 3);
        read_at(&feedback, &config, 9990 + 20 * missed);
        assert_int_equal(feedback.position_counts, 9990 + 20 * missed);
    }
    assert_near(feedback.moved_counts, 40, 0); /* the jump after the loss is no speed */
}

static void a_motor_runs_smoothly_through_the_wrap_at_any_resolution(void **state)
{
    (void)state;
    for (size_t i = 0; i < SVL_COUNT_OF(RESOLUTIONS); i++) {
        struct svl_rig rig = twin_rig();
        rig.encoder.counts_per_turn = RESOLUTIONS[i];
        struct twin twin;
        struct svl_node *node = start_twin_on(&twin, rig, 1);
        const struct svl_plant_memory far = {.shaft_position = 32763 * SVL_PLANT_UNITS_PER_TURN};
        svl_plant_recall(&node->plant, 0, &far);
        svl_node_power_cycle(node);
        const struct svl_feedback *feedback = &node->drive.channels[0].axis.feedback;
        const int64_t start_counts = feedback->position_counts;

        command_rpm(node, 0, 1800);
        run_ms(node, 120);
        assert_true(feedback->encoder_turns > 0);
        for (int ms = 0; ms < 120; ms++) {
            run_ms(node, 1);
            assert_near(shaft_rpm(node, 0), 1800, 15);
        }
        assert_true(feedback->encoder_turns < 0);
        const int64_t moved = svl_plant_truth(&node->plant, 0).shaft_position - far.shaft_position;
        const int64_t counts =
            get(node, 0, "position_high") * ((int64_t)1 << 32) + (uint32_t)get(node, 0, "position");
        assert_near((double)(counts - start_counts), ldexp((double)moved, -32) * RESOLUTIONS[i], 1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(position_and_angle_go_on_where_the_encoders_turns_wrap),
        cmocka_unit_test(two_lost_replies_lose_no_count_and_a_third_is_a_loss),
        cmocka_unit_test(a_motor_runs_smoothly_through_the_wrap_at_any_resolution),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
