#include "host/tuning/gains.h"

#include <string.h>

#include "firmware/dictionary/adoption.h"
#include "firmware/dictionary/rules.h"

#define AT(path) offsetof(struct svl_axis_settings, path)
#define MEMBER(path)                                                                               \
    {                                                                                              \
        AT(path), sizeof(((struct svl_axis_settings *)NULL)->path)                                 \
    }

static const double SAFE_ROTOR_RAD_S = 2 * M_PI * 60;

static const struct member {
    size_t offset;
    size_t size;
} SWITCHED_OFF[] = {
    MEMBER(gain.automatic),
    MEMBER(adaptation.inertia),
    MEMBER(adaptation.notches),
    MEMBER(model.enabled),
    MEMBER(observer.share),
    MEMBER(filter.damping.enabled),
    MEMBER(filter.second_damping.enabled),
    MEMBER(gain.without_integral),
    MEMBER(adaptation.sway),
    MEMBER(switching.enabled),
};

struct svl_gains svl_gains_safe(double inertia_ratio)
{
    const double speed_rad_s = SAFE_ROTOR_RAD_S / (1 + inertia_ratio);
    return (struct svl_gains){
        .inertia_ratio = inertia_ratio,
        .speed_rad_s = speed_rad_s,
        .integral_s = 0.03,
        .torque_filter_s = 0.0003,
        .position_per_s = speed_rad_s / 8,
        .torque_feedforward = 1,
    };
}

static struct svl_dictionary *dictionary_of(const struct svl_session *session)
{
    return &session->node->drive.dictionary;
}

static const struct svl_axis_settings *draft_of(const struct svl_session *session)
{
    return &dictionary_of(session)->axis[session->axis];
}

static void set(struct svl_session *session, size_t offset, double value)
{
    svl_dictionary_adopt(dictionary_of(session), session->axis, offset, (float)value);
}

static void commit(struct svl_session *session)
{
    svl_dictionary_commit(dictionary_of(session));
    dictionary_of(session)->unsaved_count = 0; /* a trial must not outlast an interruption */
}

static bool is_a_setting(const struct svl_parameter *row)
{
    return row->access == SVL_ACCESS_RW && row->original == NULL && row->binding_count > 0 &&
           row->bindings[0].area == SVL_AREA_AXIS;
}

static struct svl_change change_of(const struct svl_session *session,
                                   const struct svl_parameter *row)
{
    const struct svl_model *model = session->node->model;
    const struct svl_entry entry = {row, (uint8_t)(session->axis % svl_row_copies(model, row))};
    return (struct svl_change){entry, session->first_values[svl_row_number(model, row)],
                               svl_node_read(session->node, entry)};
}

static void put_back(struct svl_session *session)
{
    const struct svl_model *model = session->node->model;
    for (size_t i = 0; i < model->parameter_count; i++) {
        if (is_a_setting(&model->parameters[i])) {
            const struct svl_change change = change_of(session, &model->parameters[i]);
            if (change.after != change.before) {
                svl_dictionary_impose(dictionary_of(session), change.entry, change.before);
            }
        }
    }
}

void svl_gains_restore(struct svl_session *session)
{
    /* A level of rigidity that comes back into force writes itself out, so the rest goes twice. */
    for (int pass = 0; pass < 2; pass++) {
        put_back(session);
        commit(session);
    }
}

static void switch_off(struct svl_session *session)
{
    static const char zeros[sizeof(float)];
    for (size_t i = 0; i < SVL_COUNT_OF(SWITCHED_OFF); i++) {
        const struct member *member = &SWITCHED_OFF[i];
        if (memcmp((const char *)draft_of(session) + member->offset, zeros, member->size) != 0) {
            set(session, member->offset, 0);
        }
    }
    /* Where gain switching has no switch of its own, its rules must never call for it. */
    const struct svl_switching_settings *switching = &draft_of(session)->switching;
    for (size_t i = 0; switching->enabled && i < SVL_SWITCH_RULE_COUNT; i++) {
        set(session, AT(switching.rule[0].condition) + i * sizeof switching->rule[0],
            SVL_SWITCH_NEVER);
    }
}

static void set_notch(struct svl_session *session, size_t number, struct svl_notch_settings notch)
{
    const size_t shift = number * sizeof notch;
    const float present_hz = draft_of(session)->filter.notch[number].frequency_hz;
    if (notch.frequency_hz > 0) {
        set(session, AT(filter.notch[0].frequency_hz) + shift, notch.frequency_hz);
        set(session, AT(filter.notch[0].width) + shift, notch.width);
        set(session, AT(filter.notch[0].depth) + shift, notch.depth);
    } else if (present_hz > 0 && present_hz < SVL_NOTCH_OFF_HZ) {
        set(session, AT(filter.notch[0].frequency_hz) + shift, SVL_NOTCH_OFF_HZ);
    }
}

static void set_sway(struct svl_session *session, size_t number, double hz, double depth)
{
    const struct svl_sway_settings *sway = &draft_of(session)->filter.sway[number];
    const size_t shift = number * sizeof *sway;
    if (hz > 0) {
        set(session, AT(filter.sway[0].frequency_hz) + shift, hz);
        set(session, AT(filter.sway[0].depth) + shift, depth);
        if (sway->off) {
            set(session, AT(filter.sway[0].off) + shift, 0);
        }
    } else if (sway->frequency_hz > 0 && !sway->off) {
        set(session, AT(filter.sway[0].off) + shift, 1);
        if (!sway->off) {
            set(session, AT(filter.sway[0].frequency_hz) + shift, 0);
        }
    }
}

void svl_gains_apply(struct svl_session *session, const struct svl_gains *gains)
{
    put_back(session);
    set(session, AT(gain.inertia_ratio), gains->inertia_ratio);
    /* The torque for a speed error stays as meant, even if the ratio did not fit its parameter. */
    set(session, AT(gain.speed_rad_s),
        gains->speed_rad_s * (1 + gains->inertia_ratio) /
            (1 + draft_of(session)->gain.inertia_ratio));
    set(session, AT(gain.speed_integral_s), gains->integral_s);
    set(session, AT(gain.torque_filter_s), gains->torque_filter_s);
    set(session, AT(gain.position_per_s), gains->position_per_s);
    set(session, AT(gain.speed_feedforward), gains->speed_feedforward);
    set(session, AT(gain.torque_feedforward), gains->torque_feedforward);
    switch_off(session);
    for (size_t i = 0; i < SVL_NOTCH_COUNT; i++) {
        set_notch(session, i,
                  i < SVL_TUNED_NOTCHES ? gains->notch[i] : (struct svl_notch_settings){0});
    }
    for (size_t i = 0; i < SVL_SWAY_FILTER_COUNT; i++) {
        set_sway(session, i, i == 0 ? gains->sway_hz : 0, gains->sway_depth);
    }
    commit(session);
}

/* What a level has written would fall back to its factory value, once the level is switched off. */
static bool came_from_a_level(const struct svl_session *session, const struct svl_change *change)
{
    const struct svl_model *model = session->node->model;
    bool listed = false;
    for (size_t i = 0; i < model->levels.row_count; i++) {
        listed = listed || &model->parameters[model->levels.rows[i]] == change->entry.row;
    }
    return listed && change->after != svl_factory_value(&session->node->nameplate, change->entry);
}

bool svl_gains_next_change(const struct svl_session *session, struct svl_change *change)
{
    const struct svl_model *model = session->node->model;
    const struct svl_parameter *row =
        change->entry.row == NULL ? model->parameters : change->entry.row + 1;
    for (; row < model->parameters + model->parameter_count; row++) {
        if (is_a_setting(row)) {
            *change = change_of(session, row);
            if (change->after != change->before || came_from_a_level(session, change)) {
                return true;
            }
        }
    }
    return false;
}
