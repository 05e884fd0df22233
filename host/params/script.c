#include "host/params/script.h"

#include "host/setup/ties.h"

struct author {
    struct svl_arena *arena;
    struct svl_twin *twin;
    const struct svl_values *wanted;
    struct svl_script script;
    struct svl_write unlocking; /* it has no row if the drive has no lock, or that is open */
    bool has_unlocked;
    enum svl_refusal *refusals; /* the first of each value, while its gates were closed */
};

static void append(struct author *self, struct svl_write write)
{
    struct svl_script *script = &self->script;
    script->writes =
        svl_arena_extend(self->arena, script->writes, script->write_count, sizeof write);
    script->writes[script->write_count++] = write;
}

/* False if it would enable an axis, and may not. */
static bool rehearse(struct author *self, struct svl_write write, bool may_enable)
{
    const int64_t before = svl_twin_read(self->twin, write.entry);
    if (before == write.raw) {
        return true;
    }
    const unsigned enabled = svl_twin_enabled_axes(self->twin);
    svl_twin_write(self->twin, write.entry, write.raw);
    if (!may_enable && (svl_twin_enabled_axes(self->twin) & ~enabled) != 0) {
        svl_twin_write(self->twin, write.entry, before);
        return false;
    }
    const bool is_locked = (write.entry.row->conditions & SVL_WHEN_UNLOCKED) != 0;
    if (is_locked && !self->has_unlocked && self->unlocking.entry.row != NULL) {
        self->has_unlocked = true;
        append(self, self->unlocking);
    }
    append(self, write);
    return true;
}

static bool is_due(const struct author *self, struct svl_entry entry)
{
    const struct svl_value *value = svl_values_at(self->wanted, entry);
    return entry.row->original == NULL && value->is_known &&
           value->raw != svl_twin_read(self->twin, entry);
}

static void close_gates(struct author *self, struct svl_entry entry)
{
    const struct svl_gates gates = svl_gates_of(self->twin, entry);
    for (size_t i = 0; i < gates.count; i++) {
        const struct svl_write gate = gates.list[i];
        if (!svl_values_at(self->wanted, gate.entry)->is_known) {
            svl_values_put(self->wanted, gate.entry, svl_twin_read(self->twin, gate.entry));
        }
        if (svl_twin_judge(self->twin, gate.entry, gate.raw) == SVL_ACCEPTED) {
            (void)rehearse(self, gate, false);
        }
    }
}

static enum svl_refusal *refusal_of(const struct author *self, struct svl_entry entry)
{
    return &self->refusals[svl_values_at(self->wanted, entry) - self->wanted->slots];
}

static void try_write(struct author *self, struct svl_entry entry, bool may_enable)
{
    const struct svl_write write = {entry, svl_values_at(self->wanted, entry)->raw};
    const enum svl_refusal refusal = svl_twin_judge(self->twin, entry, write.raw);
    if (refusal == SVL_ACCEPTED) {
        (void)rehearse(self, write, may_enable);
    } else if (*refusal_of(self, entry) == SVL_ACCEPTED) {
        *refusal_of(self, entry) = refusal;
    }
}

static void write_stages(struct author *self, bool may_enable)
{
    for (enum svl_write_stage stage = 0; stage < SVL_STAGE_COUNT; stage++) {
        for (struct svl_entry entry = {0}; svl_next_entry(self->wanted->model, &entry);) {
            if (is_due(self, entry) && svl_write_stage_of(entry.row) == stage) {
                try_write(self, entry, may_enable);
            }
        }
    }
}

static void list_omissions(struct author *self)
{
    struct svl_script *script = &self->script;
    for (struct svl_entry entry = {0}; svl_next_entry(self->wanted->model, &entry);) {
        if (is_due(self, entry)) {
            script->omissions = svl_arena_extend(self->arena, script->omissions,
                                                 script->omission_count, sizeof *script->omissions);
            script->omissions[script->omission_count++] =
                (struct svl_omission){entry, *refusal_of(self, entry)};
        }
    }
}

struct svl_script svl_script_make(struct svl_arena *arena, struct svl_twin *twin,
                                  const struct svl_values *wanted, struct svl_script_terms terms)
{
    const struct svl_entry lock = {SVL_DRIVE_TIE(wanted->model, password).row, 0};
    struct author self = {.arena = arena, .twin = twin, .wanted = wanted};
    self.refusals =
        svl_arena_array(arena, svl_dictionary_words(wanted->model), sizeof *self.refusals);
    if (lock.row != NULL && svl_twin_read(twin, lock) != terms.password) {
        self.unlocking = (struct svl_write){lock, terms.password};
    }
    for (struct svl_entry entry = {0}; svl_next_entry(wanted->model, &entry);) {
        if (is_due(&self, entry)) {
            close_gates(&self, entry);
        }
    }
    /* What would have enabled an axis on the way may be harmless once the rest is written. */
    write_stages(&self, false);
    write_stages(&self, false);
    if (self.has_unlocked) {
        append(&self, (struct svl_write){lock, svl_twin_read(twin, lock)});
    }
    if (terms.may_enable) {
        write_stages(&self, true);
    }
    list_omissions(&self);
    return self.script;
}
