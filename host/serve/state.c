#include "host/serve/state.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "host/base/arena.h"
#include "host/base/monotonic.h"
#include "host/files/durable.h"
#include "host/serve/state_files.h"

static const int64_t PERIOD_NS = SVL_NS_PER_S;

struct drive_folder {
    struct svl_node *node;
    struct svl_log *log;
    const char *path;
    const char *identity_path;
    const char *plant_path;
    const char *bank_paths[SVL_STORAGE_BANKS];
    struct svl_plant_record record; /* these two are the writer's while it runs */
    bool record_is_unwritten;
};

struct svl_state {
    struct svl_arena arena;
    struct svl_log *log;
    int lock;
    struct drive_folder *drives;
    size_t drive_count;
    int64_t due_ns;
    pthread_t writer;
    bool writer_runs;
    struct svl_error trouble; /* the writer's; empty if there was none */
};

/* A file that cannot be looked at counts, so that reading it tells why. */
static bool exists(const char *path)
{
    return access(path, F_OK) == 0 || errno != ENOENT;
}

static bool keep_bank(void *context, unsigned bank, const uint8_t *bytes, size_t size)
{
    const struct drive_folder *drive = context;
    struct svl_error error;
    const bool kept = svl_durable_write(drive->bank_paths[bank], bytes, size, &error);
    if (!kept) {
        svl_log_line(drive->log, "%s", error.message);
    }
    return kept;
}

static struct drive_folder name_files(struct svl_state *self, const char *root, size_t number)
{
    struct svl_arena *arena = &self->arena;
    const char *path = svl_arena_format(arena, "%s/drive-%zu", root, number);
    struct drive_folder drive = {
        .log = self->log,
        .path = path,
        .identity_path = svl_arena_format(arena, "%s/drive.txt", path),
        .plant_path = svl_arena_format(arena, "%s/plant.txt", path),
    };
    for (unsigned bank = 0; bank < SVL_STORAGE_BANKS; bank++) {
        drive.bank_paths[bank] = svl_arena_format(arena, "%s/bank-%u.bin", path, bank);
    }
    return drive;
}

static bool holds_anything(const struct drive_folder *drive)
{
    bool found = exists(drive->identity_path) || exists(drive->plant_path);
    for (unsigned bank = 0; bank < SVL_STORAGE_BANKS; bank++) {
        found = found || exists(drive->bank_paths[bank]);
    }
    return found;
}

static bool load(struct drive_folder *drive, struct svl_error *error)
{
    struct svl_node *node = drive->node;
    drive->record.axis_count = node->model->axis_count;
    if (holds_anything(drive) &&
        !svl_identity_file_check(drive->identity_path, node->model, error)) {
        return false;
    }
    for (unsigned bank = 0; bank < SVL_STORAGE_BANKS; bank++) {
        const char *path = drive->bank_paths[bank];
        if (exists(path) && !svl_bank_file_read(path, &node->flash, bank, error)) {
            return false;
        }
    }
    if (!exists(drive->plant_path)) {
        drive->record_is_unwritten = true;
        return true;
    }
    if (!svl_plant_file_read(drive->plant_path, &drive->record, error)) {
        return false;
    }
    for (unsigned axis = 0; axis < drive->record.axis_count; axis++) {
        svl_plant_recall(&node->plant, axis, &drive->record.axes[axis]);
    }
    return true;
}

static bool attach(struct drive_folder *drive, struct svl_error *error)
{
    drive->node->flash.keep = keep_bank;
    drive->node->flash.keep_context = drive;
    return exists(drive->identity_path) ||
           (svl_durable_folder(drive->path, error) &&
            svl_identity_file_write(drive->identity_path, drive->node->model, error));
}

static bool lock_folder(struct svl_state *self, const char *path, struct svl_error *error)
{
    self->lock = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (self->lock < 0) {
        return svl_fail(error, "cannot keep state in %s: %s", path, strerror(errno));
    }
    if (flock(self->lock, LOCK_EX | LOCK_NB) == 0) {
        return true;
    }
    return errno == EWOULDBLOCK
               ? svl_fail(error, "%s is in use by another server; give each its own --state", path)
               : svl_fail(error, "cannot lock %s: %s", path, strerror(errno));
}

static void release(struct svl_state *self)
{
    if (self->lock >= 0) {
        close(self->lock);
    }
    struct svl_arena arena = self->arena;
    svl_arena_free(&arena);
}

bool svl_state_open(struct svl_state **state, const char *path, struct svl_machine *machine,
                    struct svl_log *log, struct svl_error *error)
{
    struct svl_arena arena = {0};
    struct svl_state *self = svl_arena_array(&arena, 1, sizeof *self);
    *self = (struct svl_state){
        .arena = arena, .log = log, .lock = -1, .drive_count = machine->node_count};
    self->drives = svl_arena_array(&self->arena, self->drive_count, sizeof *self->drives);

    bool ok = svl_durable_folder(path, error) && lock_folder(self, path, error);
    for (size_t i = 0; ok && i < self->drive_count; i++) {
        self->drives[i] = name_files(self, path, i);
        self->drives[i].node = &machine->nodes[i];
        ok = load(&self->drives[i], error);
    }
    for (size_t i = 0; ok && i < self->drive_count; i++) {
        ok = attach(&self->drives[i], error);
    }
    if (!ok) {
        release(self);
        return false;
    }
    *state = self;
    return true;
}

static bool same_memory(struct svl_plant_memory a, struct svl_plant_memory b)
{
    return a.shaft_position == b.shaft_position && a.encoder_zero_turns == b.encoder_zero_turns &&
           a.encoder_status == b.encoder_status;
}

/* True if there is something to write. */
static bool take_records(struct svl_state *self)
{
    bool any = false;
    for (size_t i = 0; i < self->drive_count; i++) {
        struct drive_folder *drive = &self->drives[i];
        for (unsigned axis = 0; axis < drive->record.axis_count; axis++) {
            const struct svl_plant_memory memory = svl_plant_remember(&drive->node->plant, axis);
            drive->record_is_unwritten |= !same_memory(memory, drive->record.axes[axis]);
            drive->record.axes[axis] = memory;
        }
        any = any || drive->record_is_unwritten;
    }
    return any;
}

static void *write_records(void *context)
{
    struct svl_state *self = context;
    for (size_t i = 0; i < self->drive_count; i++) {
        struct drive_folder *drive = &self->drives[i];
        if (drive->record_is_unwritten) {
            drive->record_is_unwritten =
                !svl_plant_file_write(drive->plant_path, &drive->record, &self->trouble);
        }
    }
    return NULL;
}

/* False if there was trouble. */
static bool hear_from_writer(struct svl_state *self)
{
    const bool well = self->trouble.message[0] == '\0';
    if (!well) {
        svl_log_line(self->log, "%s", self->trouble.message);
    }
    self->trouble.message[0] = '\0';
    self->writer_runs = false;
    return well;
}

void svl_state_tend(struct svl_state *self)
{
    const int64_t now_ns = svl_monotonic_ns();
    if (now_ns < self->due_ns) {
        return;
    }
    self->due_ns = now_ns + PERIOD_NS;
    if (self->writer_runs && pthread_tryjoin_np(self->writer, NULL) != 0) {
        return;
    }
    hear_from_writer(self);
    if (take_records(self)) {
        self->writer_runs = pthread_create(&self->writer, NULL, write_records, self) == 0;
    }
}

int64_t svl_state_deadline(const struct svl_state *self)
{
    return self->due_ns;
}

bool svl_state_close(struct svl_state *self)
{
    if (self->writer_runs) {
        pthread_join(self->writer, NULL);
        hear_from_writer(self);
    }
    take_records(self);
    write_records(self);
    const bool well = hear_from_writer(self);
    release(self);
    return well;
}
