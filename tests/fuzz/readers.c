/*
 * The files that users bring. Each is refused with a message, or else can be used. Powering up
 * takes far longer than reading, so only inputs whose size is a multiple of USED_SHARE get that
 * far.
 */
#include <stdio.h>
#include <string.h>

#include "host/describe/eds.h"
#include "host/describe/esi.h"
#include "host/params/backup.h"
#include "host/params/difference.h"
#include "host/scenario/player.h"
#include "host/serve/options.h"
#include "tests/fuzz/disk.h"
#include "tests/fuzz/stand.h"

enum {
    USED_SHARE = 4
};

static bool is_used(struct input input)
{
    return input.size % USED_SHARE == 0;
}

static bool is_taken(bool succeeded, const struct svl_error *error)
{
    require(succeeded || error->message[0] != '\0', "a refusal names its cause");
    if (!succeeded) {
        svl_log_line(stand_log(), "%s", error->message);
    }
    return succeeded;
}

static void play_scenario(struct svl_scenario *scenario)
{
    jmp_buf way_out;
    struct svl_outcome outcome;
    limit_time(&scenario->assembly.machine, &way_out);
    if (setjmp(way_out) == 0) {
        svl_play(scenario, (struct svl_audience){.log = stand_log()}, &outcome);
    }
    require_sound_plants(&scenario->assembly.machine);
}

void fuzz_scenario(struct input input)
{
    struct svl_scenario scenario = {0};
    struct svl_error error = {0};
    disk_put(input);
    if (is_taken(svl_scenario_load(&scenario, INPUT_PATH, &error), &error) && is_used(input)) {
        play_scenario(&scenario);
    }
    svl_scenario_free(&scenario);
}

void fuzz_machine(struct input input)
{
    char *words[] = {"serve", INPUT_PATH, NULL};
    struct svl_arguments arguments;
    struct svl_serve_options options;
    struct svl_assembly assembly = {0};
    struct svl_error error = {0};
    disk_put(input);
    require(svl_arguments_parse(&arguments, &svl_serve_usage, 2, words), "serve takes a file");
    if (is_taken(svl_serve_options_read(&options, &arguments, NULL, &error) &&
                     svl_assembly_create(&assembly, &options.plan, &error),
                 &error) &&
        is_used(input)) {
        require(svl_assembly_power_up(&assembly), "the drives store their starting values");
        svl_assembly_drain_events(&assembly, stand_log(), 0);
        require_sound_plants(&assembly.machine);
    }
    svl_assembly_free(&assembly);
    svl_plan_free(&options.plan);
}

/* One drive, whose texts may name the input. */
static void try_drive(struct input input, struct svl_plan_drive drive, player *play)
{
    struct stand stand = {0};
    struct svl_error error = {0};
    drive.count = 1;
    const struct svl_plan plan = {.drives = &drive, .drive_count = 1};
    disk_put(input);
    if (is_taken(svl_assembly_create(&stand.assembly, &plan, &error), &error) && is_used(input)) {
        require(svl_assembly_power_up(&stand.assembly), "the drive stores its starting values");
        stand_try(&stand, play);
    }
    svl_assembly_free(&stand.assembly);
}

/* In profile velocity mode, with whichever of the objects the drive has. */
static void turn_shaft(struct stand *stand, struct input input)
{
    static const struct {
        uint16_t index;
        int32_t raw;
    } WRITES[] = {{0x6060, 3}, {0x60FF, 1000000}, {0x6040, 6}, {0x6040, 7}, {0x6040, 15}};
    (void)input;
    for (size_t i = 0; i < COUNT(WRITES); i++) {
        const struct svl_entry entry = svl_find_object(stand->node->model, WRITES[i].index, 0);
        if (entry.row != NULL) {
            (void)svl_node_write(stand->node, entry, WRITES[i].raw);
        }
        stand_wait(stand, SVL_NS_PER_MS);
    }
    stand_wait(stand, 20 * SVL_NS_PER_MS);
}

void fuzz_rig(struct input input)
{
    try_drive(input, (struct svl_plan_drive){.model.text = "generic", .rig.text = INPUT_PATH},
              turn_shaft);
}

static void use_imported_drive(struct stand *stand, struct input input)
{
    const struct svl_node *node = stand->node;
    FILE *sink = fopen("/dev/null", "we");
    (node->model->ethercat.present ? svl_esi_write : svl_eds_write)(sink, node);
    (void)fclose(sink);
    for (struct svl_entry entry = {0}; svl_next_entry(node->model, &entry);) {
        (void)svl_node_read(node, entry);
    }
    turn_shaft(stand, input);

    /* To OP with SYNC0 each millisecond, or to Operational and a SYNC. */
    static const uint8_t TO_OP[] =
        "\6\x08" NEXT_PIECE "\4\4" NEXT_PIECE "\5" NEXT_PIECE "\4\x08" NEXT_PIECE "\5";
    static const uint8_t START[] = "\0\0\0\1\0" NEXT_PIECE "\0\x80";
    if (node->model->ethercat.present) {
        play_ethercat_mailbox(stand, (struct input){TO_OP, sizeof TO_OP});
    } else {
        play_canopen(stand, (struct input){START, sizeof START});
    }
}

void fuzz_description(struct input input)
{
    try_drive(input, (struct svl_plan_drive){.model.text = INPUT_PATH}, use_imported_drive);
}

void fuzz_overlay(struct input input)
{
    const char *model = input.size / USED_SHARE % 2 == 0 ? "drive.xml" : "drive.eds";
    try_drive(input, (struct svl_plan_drive){.model.text = model, .overlay.text = INPUT_PATH},
              use_imported_drive);
}

static void require_round_trip(struct svl_arena *arena, const struct svl_model *model,
                               const struct svl_values *values)
{
    struct svl_backup backup;
    struct svl_values again;
    struct svl_error error = {0};
    const char *text = svl_backup_write(values, arena);
    require(is_taken(svl_backup_parse(&backup, arena, "again", text, strlen(text), &error) &&
                         svl_backup_values(&backup, arena, model, &again, &error),
                     &error) &&
                svl_values_compare(arena, values, &again, true).count == 0,
            "values that were read are written and read back alike");
}

void fuzz_backup(struct input input)
{
    struct svl_arena arena = {0};
    struct svl_backup backup;
    struct svl_values values;
    struct svl_error error = {0};
    const struct svl_model *model = NULL;
    if (is_taken(
            svl_backup_parse(&backup, &arena, "input", input.bytes, input.size, &error) &&
                svl_model_find(backup.model != NULL ? backup.model : "generic", &model, &error) &&
                svl_backup_values(&backup, &arena, model, &values, &error),
            &error)) {
        require_round_trip(&arena, model, &values);
    }
    svl_arena_free(&arena);
}
