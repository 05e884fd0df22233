#include "host/import/device.h"

#include <stdarg.h>
#include <stdio.h>

struct svl_device *svl_device_create(struct svl_arena *arena, const char *path)
{
    struct svl_device *self = svl_arena_array(arena, 1, sizeof *self);
    self->arena = arena;
    self->path = svl_arena_copy(arena, path);
    self->name = "";
    self->vendor = "";
    self->objects = svl_arena_array(arena, SVL_INDEX_COUNT, sizeof(struct svl_object *));
    return self;
}

struct svl_object *svl_device_next(const struct svl_device *self, const struct svl_object *object)
{
    for (size_t index = object != NULL ? object->index + 1u : 0; index < SVL_INDEX_COUNT; index++) {
        if (self->objects[index] != NULL) {
            return self->objects[index];
        }
    }
    return NULL;
}

struct svl_member *svl_device_member(const struct svl_device *self, uint32_t index, uint32_t sub)
{
    const bool exists = index < SVL_INDEX_COUNT && sub < SVL_SUB_COUNT && self->objects[index];
    return exists ? self->objects[index]->members[sub] : NULL;
}

int64_t svl_device_default(const struct svl_device *self, uint32_t index, uint32_t sub,
                           int64_t otherwise)
{
    const struct svl_member *member = svl_device_member(self, index, sub);
    return member != NULL && member->factory.is_given ? member->factory.raw : otherwise;
}

struct svl_object *svl_device_object(struct svl_device *self, uint16_t index, const char *name,
                                     enum svl_object_code code)
{
    if (self->objects[index] == NULL) {
        struct svl_object *object = svl_arena_array(self->arena, 1, sizeof *object);
        object->name = name;
        object->index = index;
        object->code = code;
        self->objects[index] = object;
    }
    return self->objects[index];
}

struct svl_member *svl_object_member(struct svl_device *self, struct svl_object *object,
                                     uint8_t sub, const char *name,
                                     const struct svl_data_type *type)
{
    if (object->members[sub] == NULL) {
        struct svl_member *member = svl_arena_array(self->arena, 1, sizeof *member);
        member->name = name;
        member->line = object->line;
        svl_member_retype(member, type);
        object->members[sub] = member;
        self->member_count++;
    }
    return object->members[sub];
}

uint8_t svl_object_highest_sub(const struct svl_object *self)
{
    uint8_t sub = UINT8_MAX;
    while (sub > 0 && self->members[sub] == NULL) {
        sub--;
    }
    return sub;
}

bool svl_device_check_size(const struct svl_device *self, int line, struct svl_error *error)
{
    return self->member_count <= SVL_MOST_MEMBERS ||
           svl_fail_at(error, ((struct svl_place){self->path, line}),
                       "the dictionary has more than the limit of %d entries", SVL_MOST_MEMBERS);
}

void svl_assume(struct svl_device *self, int line, const char *format, ...)
{
    for (size_t i = 0; i < self->assumption_count; i++) {
        if (self->assumptions[i].kind == format) {
            self->assumptions[i].count++;
            return;
        }
    }
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    self->assumptions = svl_arena_extend(self->arena, self->assumptions, self->assumption_count,
                                         sizeof *self->assumptions);
    self->assumptions[self->assumption_count++] =
        (struct svl_assumption){format, svl_arena_copy(self->arena, text), line, 1};
}
