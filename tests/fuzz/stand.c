#include "tests/fuzz/stand.h"

#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "firmware/bus/modbus/framer.h"
#include "host/setup/motor_picker.h"
#include "host/traffic/decode.h"
#include "host/traffic/image.h"
#include "models/catalogue.h"
#include "sim/abreast.h"
#include "tests/fuzz/cable.h"

enum {
    MOST_MODELS = 16,
    MOST_TURNS = 10000,
};

static const int64_t LONGEST_PLAY_NS = 150 * SVL_NS_PER_MS;
static const int64_t CYCLE_NS = SVL_NS_PER_MS / 4;
static const int64_t ALLOWANCE_NS = 2 * SVL_NS_PER_MS;

/* A piece of the machine's memory, and what it held after the power-up. */
struct region {
    void *place;
    size_t size;
    void *copy;
};

struct snapshot {
    struct svl_arena arena;
    struct region regions[5];
};

struct svl_log *stand_log(void)
{
    static struct svl_log log;
    static int descriptor;
    if (descriptor == 0) {
        const bool is_wanted = getenv("SVL_FUZZ_LOG") != NULL;
        descriptor = is_wanted ? STDERR_FILENO : open("/dev/null", O_WRONLY | O_CLOEXEC);
    }
    svl_log_init(&log, descriptor);
    return &log;
}

static bool is_on(const struct svl_model *model, enum bus bus)
{
    const bool has[BUS_COUNT] = {
        [ON_MODBUS] = model->register_count > 0,
        [ON_CANOPEN] = model->canopen.present || model->on_canopen != NULL,
        [ON_ETHERCAT] = model->ethercat.present,
        [ON_ANY_BUS] = true,
    };
    return has[bus];
}

static size_t pick_model(size_t choice, enum bus bus)
{
    size_t suitable[MOST_MODELS] = {0};
    size_t count = 0;
    for (size_t i = 0; i < MOST_MODELS && svl_models[i] != NULL; i++) {
        suitable[count] = i;
        count += is_on(svl_models[i], bus);
    }
    return count > 0 ? suitable[choice % count] : 0;
}

static struct region keep(struct snapshot *self, void *place, size_t size)
{
    return (struct region){place, size,
                           memcpy(svl_arena_array(&self->arena, size, 1), place, size)};
}

static struct snapshot *take_snapshot(struct svl_assembly *assembly)
{
    struct svl_node *node = assembly->machine.nodes;
    void *node_memory = node->station != NULL ? (void *)node->station : node->edges.rings;
    struct snapshot *self = svl_arena_array(&assembly->arena, 1, sizeof *self);
    self->regions[0] = keep(self, assembly, sizeof *assembly);
    self->regions[1] = keep(self, assembly->pickers, sizeof *assembly->pickers);
    self->regions[2] = keep(self, node, sizeof *node);
    self->regions[3] = keep(self, node_memory, svl_node_lean_bytes(node->model));
    self->regions[4] = keep(self, node->flash.banks[0], SVL_STORAGE_BANKS * node->flash.bank_bytes);
    return self;
}

static void power_up(struct stand *self, const char *model, enum bus bus)
{
    struct svl_plan plan = {.on_canopen = bus == ON_CANOPEN};
    struct svl_error error;
    svl_plan_add_drive(&plan, model, (struct svl_place){0});
    if (bus == ON_CANOPEN && strcmp(model, "cs") == 0) {
        svl_plan_add_pair(&plan, &plan.set, "Pn004", "0xF", (struct svl_place){0}); /* the bus */
    }
    require(svl_assembly_create(&self->assembly, &plan, &error), "a built-in model is found");
    svl_plan_free(&plan);

    /* Banks that grow would move. */
    struct svl_flash *flash = &self->assembly.machine.nodes->flash;
    svl_flash_init(flash,
                   svl_arena_array(&self->assembly.arena, SVL_STORAGE_BANKS, flash->bank_bytes),
                   flash->bank_bytes);
    require(svl_assembly_power_up(&self->assembly), "a built-in model powers up");
    self->snapshot = take_snapshot(&self->assembly);
}

static struct stand *restore(size_t choice, enum bus bus)
{
    static struct stand stands[BUS_COUNT][MOST_MODELS];
    const size_t model = pick_model(choice, bus);
    struct stand *self = &stands[bus][model];
    if (self->snapshot == NULL) {
        power_up(self, svl_models[model]->name, bus);
    }
    for (size_t i = 0; i < COUNT(self->snapshot->regions); i++) {
        const struct region *region = &self->snapshot->regions[i];
        memcpy(region->place, region->copy, region->size);
    }
    return self;
}

/* It is large, and its messages need no clearing. */
static struct svl_traffic *empty_traffic(const struct svl_machine *machine)
{
    static struct svl_traffic *traffic;
    if (traffic == NULL) {
        traffic = svl_traffic_create(machine);
    }
    traffic->machine = machine;
    traffic->message_count = traffic->folded_count = 0;
    for (size_t i = 0; i < SVL_KEPT_STREAMS; i++) {
        memset(&traffic->streams[i], 0, offsetof(struct svl_stream, latest.request));
    }
    memset(traffic->images, 0, sizeof traffic->images);
    memset(traffic->dialogues, 0, 2 * sizeof *traffic->dialogues);
    return traffic;
}

static void begin(struct stand *self, bool lockstep)
{
    cable = (struct cable){.now_ns = SVL_NS_PER_S};
    self->node = self->assembly.machine.nodes;
    self->link_count = 0;
    svl_clock_init(&self->clock, &self->assembly, stand_log(), &self->capture,
                   (struct svl_clock_settings){lockstep, CYCLE_NS, ALLOWANCE_NS, 1});
    self->clock.traffic = empty_traffic(&self->assembly.machine);
    self->assembly.listener =
        (struct svl_event_listener){self->clock.traffic, svl_traffic_hear_event};
    svl_clock_start(&self->clock);
}

struct svl_server_link *stand_link(struct stand *self)
{
    return &self->links[self->link_count++];
}

static void run_within_limit(void *way_out, struct svl_machine *machine, int64_t time_ns)
{
    if (time_ns > LONGEST_PLAY_NS) {
        longjmp(*(jmp_buf *)way_out, 1);
    }
    svl_nodes_run_until(machine->nodes, machine->node_count, time_ns);
}

void limit_time(struct svl_machine *machine, jmp_buf *way_out)
{
    machine->runner = (struct svl_runner){way_out, run_within_limit};
}

void require_sound_plants(const struct svl_machine *machine)
{
    for (const struct svl_node *node = machine->nodes; node < machine->nodes + machine->node_count;
         node++) {
        for (unsigned axis = 0; axis < node->model->axis_count; axis++) {
            const struct svl_truth truth = svl_plant_truth(&node->plant, axis);
            require(isfinite(truth.shaft_speed_rad_s + truth.load_speed_rad_s + truth.torque_nm +
                             truth.winding_degrees + truth.link_v),
                    "the plant's numbers are finite");
        }
    }
}

static void decode_traffic(struct svl_traffic *traffic)
{
    struct svl_decoded decoded;
    svl_traffic_give_up(traffic);
    for (uint64_t number = 1; number <= traffic->message_count; number++) {
        const struct svl_bus_record *record = svl_traffic_message(traffic, number);
        if (record != NULL) {
            svl_decode(traffic->machine, record, &decoded);
        }
    }
    for (size_t i = 0; i < SVL_KEPT_IMAGES && traffic->images[i].rhythm.count > 0; i++) {
        (void)svl_decode_image(traffic->machine, 0, &traffic->images[i], SVL_RX, &decoded);
        (void)svl_decode_image(traffic->machine, 0, &traffic->images[i], SVL_TX, &decoded);
    }
}

static void run(struct stand *self, bool lockstep, player *play, struct input input)
{
    jmp_buf way_out;
    begin(self, lockstep);
    limit_time(&self->assembly.machine, &way_out);
    if (setjmp(way_out) == 0) {
        play(self, input);
    }
    require_sound_plants(&self->assembly.machine);
    decode_traffic(self->clock.traffic);
    while (self->link_count > 0) {
        const struct svl_server_link *link = &self->links[--self->link_count];
        link->close(link->context);
    }
}

void stand_play(struct input input, enum bus bus, player *play)
{
    struct input head;
    take_piece(&input, &head);
    struct stand *self = restore(take_byte(&head), bus);
    /* In real time, one silence on a Modbus line would use up the play. */
    run(self, (take_byte(&head) & 1) == 0 || bus == ON_MODBUS, play, input);
}

void stand_try(struct stand *self, player *play)
{
    run(self, true, play, (struct input){(const uint8_t *)"", 0});
}

/* One turn of the server's loop. False if it would wait, and for longer than a reply takes. */
static bool turn(struct stand *self)
{
    struct svl_watch watch;
    svl_watch_clear(&watch);
    if (self->clock.settings.lockstep) {
        svl_clock_watch(&self->clock, &watch);
    }
    for (size_t i = 0; i < self->link_count; i++) {
        self->links[i].watch(self->links[i].context, &watch);
    }
    if (!cable_poll(&watch)) {
        if (watch.deadline_ns > cable.now_ns + SVL_RTU_PATIENCE_NS / 2) {
            return false;
        }
        cable.now_ns = svl_later(cable.now_ns, watch.deadline_ns);
    }
    svl_clock_run(&self->clock);
    for (size_t i = 0; i < self->link_count; i++) {
        self->links[i].serve(self->links[i].context, &watch);
    }
    return true;
}

void stand_send(struct stand *self, const void *bytes, size_t size)
{
    cable.unread = (struct input){bytes, size};
    for (size_t turns = 0; turn(self); turns++) {
        require(turns < MOST_TURNS, "a link comes to rest");
    }
    require(cable.unread.size == 0 || !cable.is_connected, "a link reads all that it is sent");
    cable.unread.size = 0;
}

void stand_wait(struct stand *self, int64_t duration_ns)
{
    cable.now_ns += duration_ns;
    if (self->clock.settings.lockstep) {
        (void)svl_clock_step(&self->clock, duration_ns);
    }
    svl_clock_run(&self->clock);
}
