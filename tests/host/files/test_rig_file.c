#include "host/files/rig_file.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host/base/embedded.h"
#include "host/files/rig_draft.h"
#include "host/files/text.h"
#include "tests/sim/plant/stand.h"

#define OWN_MOTOR                                                                                  \
    "motor:\n"                                                                                     \
    "  rated_voltage_v: 34\n"                                                                      \
    "  rated_torque_nm: 0.64\n"                                                                    \
    "  rated_current_a: 6\n"                                                                       \
    "  peak_torque_nm: 1.92\n"                                                                     \
    "  rated_speed_rpm: 3000\n"                                                                    \
    "  max_speed_rpm: 4000\n"                                                                      \
    "  pole_pairs: 4\n"                                                                            \
    "  inertia_kg_cm2: 0.2\n"                                                                      \
    "  line_resistance_ohm: 0.6\n"                                                                 \
    "  line_inductance_mh: 1.2\n"

#define assert_close(value, expected) assert_within_percent(value, expected, 1e-4)

static bool load_text(struct svl_rig *rig, const char *text, struct svl_error *error)
{
    char path[] = "/tmp/rig-XXXXXX";
    const int descriptor = mkstemp(path);
    assert_int_equal(write(descriptor, text, strlen(text)), strlen(text));
    assert_int_equal(close(descriptor), 0);
    const bool loaded = svl_rig_load(rig, "aimotor", path, error);
    assert_int_equal(unlink(path), 0);
    if (!loaded) {
        assert_memory_equal(error->message, path, strlen(path));
        svl_fail(error, "%s", error->message + strlen(path));
    }
    return loaded;
}

static struct svl_rig from_text(const char *text)
{
    struct svl_rig rig = {0};
    struct svl_error error;
    if (!load_text(&rig, text, &error)) {
        fail_msg("%s", error.message);
    }
    return rig;
}

static struct svl_rig named(const char *model, const char *name)
{
    struct svl_rig rig = {0};
    struct svl_error error;
    if (!svl_rig_load(&rig, model, name, &error)) {
        fail_msg("%s", error.message);
    }
    return rig;
}

static void assert_contains(const char *text, const char *part)
{
    if (text == NULL || strstr(text, part) == NULL) {
        fail_msg("\"%s\" is not in: %.300s", part, text);
    }
}

static void with_no_rig_a_model_gets_its_bare_motor_in_si_units(void **state)
{
    (void)state;
    const struct svl_rig rig = named("aimotor", NULL);
    assert_close(rig.motor.rated_torque_nm, 1.27);
    assert_close(rig.motor.max_speed_rad_s, 100 * TURN_RAD);
    assert_close(rig.motor.inertia_kg_m2, 0.52e-4);
    assert_close(rig.motor.inductance_d_h, 0.0036);
    assert_close(rig.motor.inductance_q_h, 0.0040);
    assert_close(rig.motor.friction.coulomb_nm, 0.0127);
    assert_close(rig.stage.capacitance_f, 560e-6);
    assert_close(rig.stage.dead_time_s, 1e-6);
    assert_int_equal(rig.encoder.counts_per_turn, 131072);
    assert_true(rig.encoder.multi_turn);
    assert_near(rig.load.inertia_kg_m2 + rig.brake.torque_nm, 0, 0);
    assert_false(rig.has_stops || rig.switches[SVL_SWITCH_HOME].fitted);
}

static void every_built_in_rig_is_described_and_fits_every_model(void **state)
{
    (void)state;
    char names[256] = "";
    struct svl_rig_summary summary;
    for (size_t index = 0; svl_rig_built_in(index, &summary); index++) {
        assert_in_range(strlen(summary.description), 10, sizeof summary.description - 2);
        (void)snprintf(names + strlen(names), sizeof names - strlen(names), "%s ", summary.name);
        for (const struct svl_embedded_file *file = svl_embedded_files; file->path != NULL;
             file++) {
            char model[32];
            if (sscanf(file->path, "models/%31[^/]", model) == 1 &&
                strstr(file->path, "/rig.yaml") != NULL) {
                assert_true(named(model, summary.name).motor.rated_torque_nm > 0);
            }
        }
    }
    assert_contains(names, "arm ballscrew belt bench-100w bench-750w ");
    assert_contains(names, "vertical");
}

static void a_bench_brings_its_motor_and_gets_a_stage_that_can_drive_it(void **state)
{
    (void)state;
    const struct svl_rig rig = named("aimotor", "Bench_750W");
    assert_close(rig.motor.peak_current_a, 4.7 * 7.16 / 2.39);
    assert_close(rig.stage.rated_current_a, 1.4 * 4.7);
    assert_close(rig.stage.peak_current_a, 1.2 * rig.motor.peak_current_a);
    assert_close(rig.stage.link_v, 310);
    assert_int_equal(rig.encoder.counts_per_turn, 1 << 23);
    assert_close(named("aimotor", "bench-100w").motor.inductance_q_h, 0.007);
}

static void an_own_motor_may_use_line_values_and_give_part_of_its_stage(void **state)
{
    (void)state;
    const struct svl_rig rig = from_text("stage: {peak_current_a: 25}\n" OWN_MOTOR);
    assert_close(rig.motor.resistance_ohm, 0.3);
    assert_close(rig.motor.inductance_d_h, 0.0006);
    assert_close(rig.motor.inductance_q_h, 0.0006);
    assert_close(rig.stage.peak_current_a, 25);
    assert_within_percent(rig.stage.link_v, 34 * sqrt(2), 1);
}

static void changing_one_value_of_the_motor_keeps_the_rest_and_the_stage(void **state)
{
    (void)state;
    const struct svl_rig rig = from_text("description:\nmotor: {inductance_mh: 5}\n");
    assert_close(rig.motor.inductance_q_h, 0.005);
    assert_close(rig.motor.resistance_ohm, 1.6);
    assert_close(rig.stage.peak_current_a, 12);
}

static void relative_values_of_a_base_follow_the_final_motor_and_load(void **state)
{
    (void)state;
    const struct svl_rig rig = from_text(OWN_MOTOR "load: {inertia_kg_cm2: 3}\nbase: ballscrew\n");
    const double omega = 250 * TURN_RAD;
    assert_close(rig.load.stiffness_nm_per_rad, 3e-4 * omega * omega);
    assert_close(rig.load.damping_nm_s_per_rad, 2 * 0.02 * 3e-4 * omega);
    assert_close(rig.load.friction.coulomb_nm, 0.03 * 0.64);
    assert_close(rig.travel.from_rad, -22 * TURN_RAD);
    assert_near(from_text("base: belt\nload: {inertia_ratio: 0}\n").load.inertia_kg_m2, 0, 0);
}

static void mechanics_may_be_given_absolutely(void **state)
{
    (void)state;
    const struct svl_rig rig = from_text("load:\n"
                                         "  inertia_kg_cm2: 2\n"
                                         "  stiffness_nm_per_rad: 150\n"
                                         "  damping_nm_s_per_rad: 0.01\n"
                                         "  backlash_deg: 0.36\n"
                                         "  friction_nm: 0.1\n"
                                         "  stiction_ratio: 1.5\n"
                                         "  viscous_nm_per_krpm: 0.05\n"
                                         "  gravity_nm: -0.3\n"
                                         "brake: {torque_nm: 2, engage_ms: 50}\n"
                                         "encoder: {counts_per_turn: 10000, kind: single-turn}\n");
    assert_close(rig.load.stiffness_nm_per_rad, 150);
    assert_close(rig.load.damping_nm_s_per_rad, 0.01);
    assert_close(rig.load.backlash_rad, TURN_RAD / 1000);
    assert_close(rig.load.friction.breakaway_nm, 0.15);
    assert_close(rig.load.friction.viscous_nm_s_per_rad * 1000 * RPM, 0.05);
    assert_close(rig.gravity_nm, -0.3);
    assert_close(rig.brake.engage_s, 0.05);
    assert_int_equal(rig.encoder.counts_per_turn, 10000);
    assert_false(rig.encoder.multi_turn);
}

static void a_switch_is_wired_whether_or_not_it_is_fitted(void **state)
{
    (void)state;
    const struct svl_rig rig = from_text("switches:\n"
                                         "  home: {terminal: di4, contact: normally-closed}\n"
                                         "  negative_limit: {at_turns: -2, terminal: DI12}\n");
    assert_false(rig.switches[SVL_SWITCH_HOME].fitted);
    assert_int_equal(rig.wiring[SVL_SWITCH_HOME].terminal, 4);
    assert_true(rig.wiring[SVL_SWITCH_HOME].normally_closed);
    assert_int_equal(rig.wiring[SVL_SWITCH_POSITIVE_LIMIT].terminal, 0);
    assert_int_equal(rig.wiring[SVL_SWITCH_NEGATIVE_LIMIT].terminal, 12);
    assert_true(rig.switches[SVL_SWITCH_NEGATIVE_LIMIT].pressed.from_rad == -INFINITY);
    assert_close(rig.switches[SVL_SWITCH_NEGATIVE_LIMIT].pressed.to_rad, -2 * TURN_RAD);
}

static const struct {
    const char *text;
    const char *line;
    const char *cause;
} bad_files[] = {
    {"", ":1:", "empty"},
    {"- load\n", ":1:", "found a list"},
    {"lood:\n  inertia_ratio: 1\n", ":1:", "did you mean \"load\""},
    {"load:\n  inertia_rato: 1\n", ":2:", "did you mean \"inertia_ratio\""},
    {"load: 5\n", ":1:", "expected \"key: value\""},
    {"switches:\n  hom: {}\n", ":2:", "did you mean \"home\""},
    {"switches:\n  home:\n    contact: normaly-open\n", ":3:", "\"normally-open\""},
    {"\nbase: balscrew\n", ":2:", "did you mean \"ballscrew\""},
    {"load:\n  inertia_ratio: -1\n", ":2:", "out of range"},
    {"load:\n  inertia_ratio: .nan\n", ":2:", "inertia_ratio"},
    {"load:\n  inertia_ratio:\n", ":2:", "found nothing"},
    {"motor:\n  pole_pairs: 2.5\n", ":2:", "whole"},
    {"load:\n  inertia_ratio: 1\n  inertia_kg_cm2: 1\n", ":3:", "inertia_ratio on line 2"},
    {"motor:\n  inductance_q_mh: 4\n  inductance_mh: 4\n", ":3:", "keep one"},
    {"\nmotor:\n  rated_torque_nm: 2\n", ":2:", "needs rated_current_a, peak_current_a"},
    {"motor:\n  peak_current_a: 2\n", ":2:", "below its rated 2.8 A"},
    {"motor:\n  rated_speed_rpm: 7000\n", ":2:", "6000 rpm"},
    {"stage:\n  rated_current_a: 13\n", ":2:", "12 A"},
    {"stage:\n  regen_resistance_ohm: 10\n", ":2:", "minimum of 40 ohm"},
    {"motor:\n  inductance_q_mh: 40\n", ":2:", "factor of 5"},
    {"motor:\n  inductance_mh: 0.04\n", ":2:", "L/R is 25 us"},
    {"motor:\n  pole_pairs: 50\n", ":2:", "5000 Hz"},
    {"motor: {inductance_mh: 0.15}\nstage: {capacitance_uf: 10}\n", ":2:", "18 or more"},
    {"motor:\n  inertia_kg_cm2: 0.001\n  cogging_pct: 20\n", ":2:", "kg cm2"},
    {"load:\n  antiresonance_hz: 100\n", ":2:", "needs a mass"},
    {"load:\n  inertia_ratio: 1\n  backlash_deg: 1\n", ":3:", "no play"},
    {"tip:\n  inertia_ratio: 1\n  damping_ratio: 0.1\n", ":3:", "no damping"},
    {"base: ballscrew\nload:\n  inertia_ratio: 899\n", ":3:", "7500 Hz"},
    {"base: belt\nload:\n  damping_nm_s_per_rad: 10\n", ":3:", "damping"},
    {"base: belt\nload:\n  damping_ratio: 0\n", ":3:", "rattle"},
    {"motor:\n  viscous_nm_per_krpm: 100\n", ":2:", "viscous"},
    {"base: ballscrew\nswitches:\n  home: {from_turns: 5}\n", ":3:", "above from_turns"},
    {"base: ballscrew\nswitches:\n  negative_limit: {at_turns: 21}\n", ":3:", "negative one"},
    {"switches:\n  home: {terminal: DI3}\n  positive_limit: {terminal: DI3}\n", ":3:", "DI3"},
    {"stops:\n  negative_turns: 5\n", ":2:", "out of range"},
};

static void a_bad_file_is_refused_with_its_line_and_cause_and_changes_nothing(void **state)
{
    (void)state;
    for (size_t n = 0; n < SVL_COUNT_OF(bad_files); n++) {
        struct svl_rig rig = {.gravity_nm = 7};
        struct svl_error error = {"no error"};
        const bool loaded = load_text(&rig, bad_files[n].text, &error);
        assert_contains(error.message, bad_files[n].cause);
        assert_contains(error.message, bad_files[n].line);
        assert_false(loaded);
        assert_near(rig.gravity_nm, 7, 0);
    }
}

static void an_unknown_rig_model_or_path_is_named(void **state)
{
    (void)state;
    struct svl_rig rig;
    struct svl_error error;
    assert_false(svl_rig_load(&rig, "aimotor", "vertcal", &error));
    assert_contains(error.message, "did you mean \"vertical\"");
    assert_false(svl_rig_load(&rig, "aimotor", "no/such.yaml", &error));
    assert_contains(error.message, "no/such.yaml");
    assert_false(svl_rig_load(&rig, "nonesuch", NULL, &error));
    assert_contains(error.message, "models/nonesuch/rig.yaml");
}

static void the_stiffest_and_most_damped_mechanics_that_load_are_stable(void **state)
{
    (void)state;
    struct stand stand = powered(from_text("load:\n"
                                           "  inertia_ratio: 30\n"
                                           "  antiresonance_hz: 914\n"
                                           "  damping_ratio: 0.098\n"));
    svl_plant_set_load(&stand.plant, 0, 1);
    run(&stand, 0.01);
    svl_plant_set_load(&stand.plant, 0, 0);
    run(&stand, 0.01);
    assert_near(truth(&stand).shaft_speed_rad_s, truth(&stand).load_speed_rad_s, 0.01);
    assert_within_percent(truth(&stand).load_speed_rad_s, -(0.01 - 0.02 * 0.0127) / (31 * 0.52e-4),
                          1);
}

static void assert_documented(const char *page, const struct svl_rig_field *fields)
{
    for (const struct svl_rig_field *field = fields; field != NULL && field->key != NULL; field++) {
        char quoted[64];
        (void)snprintf(quoted, sizeof quoted, "`%s`", field->key);
        assert_contains(page, quoted);
    }
}

static void the_manual_lists_every_key(void **state)
{
    (void)state;
    struct svl_arena arena = {0};
    struct svl_error error;
    const char *page = svl_text_read(&arena, SVL_SOURCE_DIR "/docs/rigs.md", &error);
    for (const struct svl_rig_section *section = svl_rig_sections; section->key != NULL;
         section++) {
        assert_documented(page, section->fields);
        const struct svl_rig_section *inner = section->sections;
        for (; inner != NULL && inner->key != NULL; inner++) {
            assert_documented(page, inner->fields);
        }
    }
    svl_arena_free(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(with_no_rig_a_model_gets_its_bare_motor_in_si_units),
        cmocka_unit_test(every_built_in_rig_is_described_and_fits_every_model),
        cmocka_unit_test(a_bench_brings_its_motor_and_gets_a_stage_that_can_drive_it),
        cmocka_unit_test(an_own_motor_may_use_line_values_and_give_part_of_its_stage),
        cmocka_unit_test(changing_one_value_of_the_motor_keeps_the_rest_and_the_stage),
        cmocka_unit_test(relative_values_of_a_base_follow_the_final_motor_and_load),
        cmocka_unit_test(mechanics_may_be_given_absolutely),
        cmocka_unit_test(a_switch_is_wired_whether_or_not_it_is_fitted),
        cmocka_unit_test(a_bad_file_is_refused_with_its_line_and_cause_and_changes_nothing),
        cmocka_unit_test(an_unknown_rig_model_or_path_is_named),
        cmocka_unit_test(the_stiffest_and_most_damped_mechanics_that_load_are_stable),
        cmocka_unit_test(the_manual_lists_every_key),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
