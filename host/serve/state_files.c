#include "host/serve/state_files.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "firmware/base/crc.h"
#include "firmware/dictionary/store.h"
#include "host/files/durable.h"
#include "host/files/text.h"

enum {
    TEXT_VERSION = 1,
    TEXT_BYTES = 1024,
    LARGEST_BANK_BYTES = SVL_STORE_HEADER_BYTES + UINT16_MAX * SVL_STORE_RECORD_BYTES,
};

struct text {
    char bytes[TEXT_BYTES];
    size_t size;
};

#define APPEND(text, ...)                                                                          \
    ((text)->size +=                                                                               \
     (size_t)snprintf((text)->bytes + (text)->size, TEXT_BYTES - (text)->size, __VA_ARGS__))

static bool refuse_damaged(const char *path, struct svl_error *error)
{
    return svl_fail(error, "%s is damaged; restore it from a backup, or move it away", path);
}

static bool refuse_newer(const char *path, struct svl_error *error)
{
    return svl_fail(error,
                    "%s was written by a later release of servoloom; use that release, "
                    "or another --state folder",
                    path);
}

/* The number that follows the next `label`, or 0. Whoever uses it checks the text as a whole. */
static int64_t number_after(const char **cursor, const char *label)
{
    const char *found = strstr(*cursor, label);
    if (found == NULL) {
        return 0;
    }
    *cursor = found + strlen(label);
    return strtoll(*cursor, NULL, 10);
}

static bool read_text(const char *path, const char *kind, struct text *text,
                      struct svl_error *error)
{
    struct svl_arena arena = {0};
    const char *content = svl_text_read(&arena, path, error);
    const bool readable = content != NULL;
    (void)snprintf(text->bytes, sizeof text->bytes, "%s", readable ? content : "");
    svl_arena_free(&arena);
    const char *cursor = text->bytes;
    return readable && (number_after(&cursor, kind) <= TEXT_VERSION || refuse_newer(path, error));
}

static struct text identity_text(const char *model_name)
{
    struct text text = {0};
    APPEND(&text, "servoloom-drive %d\nmodel %.200s\n", TEXT_VERSION, model_name);
    return text;
}

bool svl_identity_file_check(const char *path, const struct svl_model *model,
                             struct svl_error *error)
{
    struct text found;
    if (!read_text(path, "servoloom-drive ", &found, error)) {
        return false;
    }
    if (strcmp(found.bytes, identity_text(model->name).bytes) == 0) {
        return true;
    }
    const struct text nameless = identity_text("");
    const char *name = found.bytes + nameless.size - 1;
    if (strncmp(found.bytes, nameless.bytes, nameless.size - 1) != 0 ||
        strchr(name, '\n') != name + strlen(name) - 1) {
        return refuse_damaged(path, error);
    }
    return svl_fail(error,
                    "%s belongs to a drive of model %.*s, not %s; use another --state folder", path,
                    (int)strcspn(name, "\n"), name, model->name);
}

bool svl_identity_file_write(const char *path, const struct svl_model *model,
                             struct svl_error *error)
{
    const struct text text = identity_text(model->name);
    return svl_durable_write(path, text.bytes, text.size, error);
}

static struct text plant_text(const struct svl_plant_record *record)
{
    struct text text = {0};
    APPEND(&text, "servoloom-plant %d\n", TEXT_VERSION);
    for (unsigned axis = 0; axis < record->axis_count; axis++) {
        const struct svl_plant_memory *memory = &record->axes[axis];
        APPEND(&text, "axis %u position %" PRId64 " zero-turns %" PRId32 " status %u\n", axis,
               memory->shaft_position, memory->encoder_zero_turns, memory->encoder_status);
    }
    const uint32_t crc = svl_crc32(0, (const uint8_t *)text.bytes, text.size);
    APPEND(&text, "crc32 %08" PRIx32 "\n", crc);
    return text;
}

bool svl_plant_file_read(const char *path, struct svl_plant_record *record, struct svl_error *error)
{
    struct text found;
    if (!read_text(path, "servoloom-plant ", &found, error)) {
        return false;
    }
    const char *cursor = found.bytes;
    for (unsigned axis = 0; axis < record->axis_count; axis++) {
        struct svl_plant_memory *memory = &record->axes[axis];
        memory->shaft_position = number_after(&cursor, " position ");
        memory->encoder_zero_turns = (int32_t)number_after(&cursor, " zero-turns ");
        memory->encoder_status = (uint8_t)number_after(&cursor, " status ");
    }
    return strcmp(found.bytes, plant_text(record).bytes) == 0 || refuse_damaged(path, error);
}

bool svl_plant_file_write(const char *path, const struct svl_plant_record *record,
                          struct svl_error *error)
{
    const struct text text = plant_text(record);
    return svl_durable_write(path, text.bytes, text.size, error);
}

struct image {
    const uint8_t *bytes;
    size_t size;
};

/* Shows one image as every bank, so that the firmware's own check judges it alone. */
static bool read_image(void *context, unsigned bank, size_t offset, uint8_t *bytes, size_t size)
{
    (void)bank;
    const struct image *image = context;
    if (offset + size > image->size) {
        return false;
    }
    memcpy(bytes, image->bytes + offset, size);
    return true;
}

static bool load_image(const char *path, struct image image, struct svl_flash *flash, unsigned bank,
                       struct svl_error *error)
{
    const struct svl_storage storage = {.context = &image, .read = read_image};
    struct svl_store store;
    svl_store_open(&store, &storage, 0);
    /* Only whole banks are written, so even one that looks unfinished has been harmed since. */
    if (store.status != SVL_STORE_GOOD && store.status != SVL_STORE_NEWER) {
        return refuse_damaged(path, error);
    }
    const size_t size = SVL_STORE_HEADER_BYTES + (size_t)store.count * SVL_STORE_RECORD_BYTES;
    /* A sound bank that does not fit holds parameters that this release does not have. */
    return (store.status == SVL_STORE_GOOD && svl_flash_load(flash, bank, image.bytes, size)) ||
           refuse_newer(path, error);
}

bool svl_bank_file_read(const char *path, struct svl_flash *flash, unsigned bank,
                        struct svl_error *error)
{
    FILE *file = fopen(path, "rbe");
    if (file == NULL) {
        return svl_fail(error, "cannot read %s: %s", path, strerror(errno));
    }
    struct svl_arena arena = {0};
    uint8_t *bytes = svl_arena_array(&arena, LARGEST_BANK_BYTES, 1);
    const struct image image = {bytes, fread(bytes, 1, LARGEST_BANK_BYTES, file)};
    const bool ok = ferror(file) == 0
                        ? load_image(path, image, flash, bank, error)
                        : svl_fail(error, "cannot read %s: %s", path, strerror(errno));
    (void)fclose(file);
    svl_arena_free(&arena);
    return ok;
}
