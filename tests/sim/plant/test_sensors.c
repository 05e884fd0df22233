#include "tests/sim/plant/stand.h"

#include <stdlib.h>

static int64_t turns(double count)
{
    return llround(count * SVL_PLANT_UNITS_PER_TURN);
}

static void move_to(struct stand *stand, int64_t shaft_position)
{
    struct svl_plant_memory memory = svl_plant_remember(&stand->plant, 0);
    memory.shaft_position = shaft_position;
    svl_plant_recall(&stand->plant, 0, &memory);
    tick(stand);
}

static void request(struct stand *stand, enum svl_encoder_request what)
{
    stand->actuation.axis[0].encoder_request = (uint8_t)what;
    tick(stand);
    stand->actuation.axis[0].encoder_request = SVL_ENCODER_READ;
    tick(stand);
}

static struct svl_nameplate nameplate_of(struct svl_rig rig)
{
    struct svl_nameplate nameplate;
    svl_rig_nameplate(&rig, &nameplate);
    return nameplate;
}

static void converters_read_currents_and_link_at_the_nameplate_scale(void **state)
{
    (void)state;
    const struct svl_stage_data stage = nameplate_of(ideal_rig()).stage;
    struct stand stand = locked(ideal_rig());
    const struct svl_axis_sample zero = stand.sample.axis[0];
    assert_in_range(abs(zero.current_u_adc - SVL_ADC_MIDDLE), 1, 20);
    assert_in_range(abs(zero.current_v_adc - SVL_ADC_MIDDLE), 1, 20);

    run_at_current(&stand, 6, 8, 0.01);
    const struct svl_axis_sample *now = &stand.sample.axis[0];
    assert_near(now->current_u_adc - zero.current_u_adc, 6.0 / stage.current_a_per_count, 1);
    assert_near(now->current_v_adc - zero.current_v_adc,
                (-3 + 4 * sqrt(3)) / stage.current_a_per_count, 1);
    assert_near(stand.sample.link_adc, LINK_V / stage.link_v_per_count, 1);
    assert_within_percent(stage.current_a_per_count * (double)SVL_ADC_MIDDLE, 1.5 * 12 * sqrt(2),
                          0.01);
}

static void a_current_beyond_full_scale_saturates(void **state)
{
    (void)state;
    struct svl_converter converter;
    struct svl_axis_sample sample;
    svl_converter_init(&converter, 0.001f, 2, 1, 0);
    svl_converter_read_currents(&converter, (struct svl_stator){100, 0}, &sample);
    assert_int_equal(sample.current_u_adc, SVL_ADC_COUNTS - 1);
    assert_int_equal(sample.current_v_adc, 0);
}

static void noise_has_the_stated_rms_and_is_white_and_unshared(void **state)
{
    (void)state;
    enum {
        SAMPLES = 40000
    };
    struct svl_rig rig = ideal_rig();
    const struct svl_axis_sample zero = powered(rig).sample.axis[0];
    rig.stage.noise_counts = 1.5f;
    struct stand stand = powered_axes(rig, 2);
    double mean = 0;
    double square = 0;
    double with_last = 0;
    double with_v = 0;
    double with_other_axis = 0;
    double last = 0;
    for (int n = 0; n < SAMPLES; n++) {
        tick(&stand);
        const double u = stand.sample.axis[0].current_u_adc - zero.current_u_adc;
        mean += u / SAMPLES;
        square += u * u / SAMPLES;
        with_last += u * last / SAMPLES;
        with_v += u * (stand.sample.axis[0].current_v_adc - zero.current_v_adc) / SAMPLES;
        with_other_axis += u * (stand.sample.axis[1].current_u_adc - zero.current_u_adc) / SAMPLES;
        last = u;
    }
    assert_near(mean, 0, 0.03);
    assert_within_percent(square, 1.5 * 1.5 + 1.0 / 12, 3); /* quantisation adds a twelfth */
    assert_near(with_last, 0, 0.05);
    assert_near(with_v, 0, 0.05);
    assert_near(with_other_axis, 0, 0.05);
}

static uint64_t digest_of_a_run(uint32_t seed)
{
    struct svl_rig rig = ideal_rig();
    rig.stage.noise_counts = 1.5f;
    struct stand stand = {.actuation.axis[0] = {.duty = {0.5f, 0.53f, 0.47f}, .gates_on = true}};
    svl_plant_init(&stand.plant, &rig, 1, seed);
    uint64_t digest = 0;
    for (long left = ticks_in(0.1); left > 0; left--) {
        tick(&stand);
        digest = digest * 31 + stand.sample.axis[0].current_u_adc + stand.sample.link_adc +
                 (uint64_t)truth(&stand).shaft_position;
    }
    return digest;
}

static void the_same_seed_gives_the_same_bits_and_another_does_not(void **state)
{
    (void)state;
    assert_true(digest_of_a_run(0) == digest_of_a_run(0));
    assert_true(digest_of_a_run(0) != digest_of_a_run(1));
}

static void the_encoder_counts_from_its_offset_at_any_resolution(void **state)
{
    (void)state;
    const int32_t resolutions[] = {10000, 1 << 17, 1 << 23};
    for (size_t n = 0; n < SVL_COUNT_OF(resolutions); n++) {
        struct svl_rig rig = ideal_rig();
        rig.encoder.counts_per_turn = resolutions[n];
        const int32_t offset = nameplate_of(rig).motor[0].encoder_offset_counts;
        assert_near(offset, resolutions[n] / TURN_RAD, 1);
        struct stand stand = powered(rig);
        assert_int_equal(stand.sample.axis[0].encoder_counts, offset);
        move_to(&stand, -1);
        assert_int_equal(stand.sample.axis[0].encoder_counts, offset - 1);
        move_to(&stand, turns(-2.25));
        assert_int_equal(stand.sample.axis[0].encoder_counts, offset + resolutions[n] / 4 * 3);
        assert_int_equal(stand.sample.axis[0].encoder_turns, -3);
    }
}

static void the_turn_count_wraps_at_16_bits_and_says_so_until_cleared(void **state)
{
    (void)state;
    struct stand stand = powered(ideal_rig());
    const struct svl_axis_sample *sample = &stand.sample.axis[0];
    move_to(&stand, turns(32767));
    assert_int_equal(sample->encoder_status, 0);
    move_to(&stand, turns(32768));
    assert_int_equal(sample->encoder_turns, -32768);
    assert_int_equal(sample->encoder_status, SVL_ENCODER_TURNS_OVERFLOW);
    request(&stand, SVL_ENCODER_CLEAR_ERRORS);
    assert_int_equal(sample->encoder_turns, -32768);
    assert_int_equal(sample->encoder_status, 0);
    request(&stand, SVL_ENCODER_CLEAR_TURNS);
    assert_int_equal(sample->encoder_turns, 0);
}

static void only_a_multi_turn_encoder_keeps_its_turns_without_power(void **state)
{
    (void)state;
    for (int multi_turn = 0; multi_turn < 2; multi_turn++) {
        struct svl_rig rig = ideal_rig();
        rig.encoder.multi_turn = multi_turn;
        struct stand stand = on_flywheel(rig, 50 * TURN_RAD);
        run(&stand, 0.1);
        assert_int_equal(stand.sample.axis[0].encoder_turns, 5);

        const struct svl_plant_memory memory = svl_plant_remember(&stand.plant, 0);
        struct stand next_run = powered(rig);
        svl_plant_recall(&next_run.plant, 0, &memory);
        tick(&next_run);
        assert_int_equal(next_run.sample.axis[0].encoder_turns, multi_turn ? 5 : 0);
        assert_int_equal(next_run.sample.axis[0].encoder_counts,
                         stand.sample.axis[0].encoder_counts);

        svl_plant_power_cycle(&stand.plant);
        tick(&stand);
        assert_int_equal(stand.sample.axis[0].encoder_turns, multi_turn ? 5 : 0);
        assert_int_equal(stand.sample.axis[0].encoder_status, 0);
        assert_within_percent(truth(&stand).shaft_speed_rad_s, 50 * TURN_RAD, 0.001);
    }
}

static void a_remembered_place_beyond_the_stops_is_brought_back_to_them(void **state)
{
    (void)state;
    struct svl_rig rig = ideal_rig();
    rig.has_stops = true;
    rig.travel = (struct svl_rig_span){-1, 1};
    struct stand stand = powered(rig);
    move_to(&stand, turns(100));
    assert_near(radians(truth(&stand).shaft_position), 1, 1e-6);
    assert_near(amplitude_a(&stand), 0, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(converters_read_currents_and_link_at_the_nameplate_scale),
        cmocka_unit_test(a_current_beyond_full_scale_saturates),
        cmocka_unit_test(noise_has_the_stated_rms_and_is_white_and_unshared),
        cmocka_unit_test(the_same_seed_gives_the_same_bits_and_another_does_not),
        cmocka_unit_test(the_encoder_counts_from_its_offset_at_any_resolution),
        cmocka_unit_test(the_turn_count_wraps_at_16_bits_and_says_so_until_cleared),
        cmocka_unit_test(only_a_multi_turn_encoder_keeps_its_turns_without_power),
        cmocka_unit_test(a_remembered_place_beyond_the_stops_is_brought_back_to_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
