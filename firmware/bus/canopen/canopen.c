#include "firmware/bus/canopen/canopen.h"

#include <string.h>

#include "firmware/base/maths.h"
#include "firmware/dictionary/commands.h"

enum {
    NMT_BYTES = 2,
    ALL_NODES = 0,
};

enum service {
    NO_SERVICE,
    NMT,
    ERROR_CONTROL,
    SYNC,
    SDO,
    PDO
};

void svl_canopen_init(struct svl_canopen *self, struct svl_sdo_server server,
                      struct svl_canopen_owner owner, struct svl_can_timing timing)
{
    memset(self, 0, sizeof *self);
    self->owner = owner;
    self->sdo.server = server;
    self->node.dictionary = server.dictionary;
    self->node.settings = &server.dictionary->drive.canopen;
    self->node.traits = &server.dictionary->model->canopen;
    self->node.timing = timing;
}

/* A place that only the other direction uses has no COB-ID, and so does nothing. */
static size_t places(const struct svl_canopen *self)
{
    const unsigned received = svl_can_pdo_count(self->node.traits, SVL_RX);
    const unsigned sent = svl_can_pdo_count(self->node.traits, SVL_TX);
    return received > sent ? received : sent;
}

static void boot(struct svl_canopen *self)
{
    struct svl_can_node *node = &self->node;
    for (unsigned i = 0; i < SVL_CAN_PDOS; i++) {
        self->rpdos[i] =
            (struct svl_rpdo){.number = svl_can_pdo_number(node->traits, SVL_RX, i), .place = i};
        self->tpdos[i] =
            (struct svl_tpdo){.number = svl_can_pdo_number(node->traits, SVL_TX, i), .place = i};
    }
    self->sdo.phase = SVL_SDO_IDLE;
    self->sync = (struct svl_can_sync){.produced_us = node->now_us};
    self->emcy = (struct svl_emcy){0};
    self->errors.announced = 0;
    self->errors.demotion = SVL_NMT_INITIALISING;
    node->outbox.count = 0;
    node->has_twin = false;
    svl_error_control_boot(&self->error_control, node);
    node->state = SVL_NMT_PRE_OPERATIONAL;
    svl_can_tell(node, SVL_NOTICE_BOOTED, node->dictionary->node_id, 0);
}

static void enter(struct svl_canopen *self, enum svl_nmt_state state)
{
    struct svl_can_node *node = &self->node;
    if (state == node->state) {
        return;
    }
    const bool is_cut_off = node->state == SVL_NMT_OPERATIONAL || state == SVL_NMT_STOPPED ||
                            state == SVL_NMT_INITIALISING;
    if (is_cut_off && self->owner.is_enabled(self->owner.context)) {
        node->passing_errors |= SVL_BIT(SVL_CAN_DISMISSED);
    }
    node->state = state;
    if (state != SVL_NMT_INITIALISING) {
        svl_can_tell(node, SVL_NOTICE_STATE, (int32_t)state, false);
    }
}

static void obey_nmt(struct svl_canopen *self, const struct svl_can_frame *frame)
{
    switch (frame->size == NMT_BYTES ? frame->data[0] : 0) {
    case SVL_NMT_START:
        enter(self, SVL_NMT_OPERATIONAL);
        break;
    case SVL_NMT_STOP:
        enter(self, SVL_NMT_STOPPED);
        break;
    case SVL_NMT_ENTER_PRE_OPERATIONAL:
        enter(self, SVL_NMT_PRE_OPERATIONAL);
        break;
    case SVL_NMT_RESET_NODE:
        self->restarts = true;
        self->node.state = SVL_NMT_INITIALISING;
        self->owner.reset(self->owner.context, true);
        break;
    case SVL_NMT_RESET_COMMUNICATION:
        enter(self, SVL_NMT_INITIALISING);
        self->owner.reset(self->owner.context, false);
        boot(self);
        break;
    default:
        svl_can_tell(&self->node, SVL_NOTICE_BAD_NMT, frame->data[0], frame->size);
        break;
    }
}

/* The TPDOs first, so that they tell how things stood at the SYNC. */
static void obey_sync(struct svl_canopen *self, const struct svl_can_frame *frame)
{
    struct svl_can_node *node = &self->node;
    if (!svl_can_sync_receive(&self->sync, node, frame) || node->state != SVL_NMT_OPERATIONAL) {
        return;
    }
    for (size_t i = 0; i < places(self); i++) {
        svl_tpdo_sync(&self->tpdos[i], node, self->sync.counter);
    }
    svl_commands_hold(node->dictionary);
    for (size_t i = 0; i < places(self); i++) {
        svl_rpdo_sync(&self->rpdos[i], node);
    }
    self->owner.begin_cycle(self->owner.context);
    svl_commands_release(node->dictionary);
}

static void obey_pdo(struct svl_canopen *self, const struct svl_can_frame *frame)
{
    struct svl_can_node *node = &self->node;
    for (size_t i = 0; i < places(self); i++) {
        if (svl_rpdo_matches(&self->rpdos[i], node, frame)) {
            svl_commands_hold(node->dictionary);
            svl_rpdo_receive(&self->rpdos[i], node, frame, svl_can_sync_is_late(&self->sync, node));
            svl_commands_release(node->dictionary);
        } else if (svl_tpdo_matches(&self->tpdos[i], node, frame)) {
            svl_tpdo_request(&self->tpdos[i], node);
        }
    }
}

static enum service service_of(const struct svl_canopen *self, const struct svl_can_frame *frame)
{
    const struct svl_can_node *node = &self->node;
    if (frame->extended) {
        return NO_SERVICE;
    }
    if (frame->id == SVL_NMT_ID) {
        const bool is_for_another = frame->size >= NMT_BYTES && frame->data[1] != ALL_NODES &&
                                    frame->data[1] != node->dictionary->node_id;
        return is_for_another || frame->remote ? NO_SERVICE : NMT;
    }
    if (frame->id == svl_can_own_id(node, SVL_SDO_REQUEST_ID)) {
        return frame->remote ? NO_SERVICE : SDO;
    }
    if (svl_can_is_sync(node, frame)) {
        return SYNC;
    }
    for (size_t i = 0; i < places(self); i++) {
        if (svl_rpdo_matches(&self->rpdos[i], node, frame) ||
            svl_tpdo_matches(&self->tpdos[i], node, frame)) {
            return PDO;
        }
    }
    return svl_error_control_wants(node, frame) ? ERROR_CONTROL : NO_SERVICE;
}

static void obey(struct svl_canopen *self, const struct svl_can_frame *frame)
{
    struct svl_can_node *node = &self->node;
    const enum service service = service_of(self, frame);
    if (frame->remote && !node->traits->remote_frames) {
        svl_can_tell(node, SVL_NOTICE_NO_REMOTE, (int32_t)frame->id, 0);
    } else if (service == NMT) {
        obey_nmt(self, frame);
    } else if (service == ERROR_CONTROL) {
        svl_error_control_receive(&self->error_control, node, frame);
    } else if (node->state == SVL_NMT_STOPPED) {
        if (service >= SDO) {
            svl_can_tell(node, SVL_NOTICE_STOPPED, (int32_t)frame->id, 0);
        }
    } else if (service == SYNC) {
        obey_sync(self, frame);
    } else if (service == SDO) {
        svl_sdo_channel_receive(&self->sdo, node, frame);
    } else if (service == PDO) {
        obey_pdo(self, frame);
    }
}

bool svl_canopen_receive(struct svl_canopen *self, const struct svl_can_frame *frame)
{
    const enum service service = service_of(self, frame);
    if (service == NO_SERVICE) {
        return false;
    }
    if (!self->node.settings->enabled) {
        if (service == NMT || service == SDO) {
            svl_can_tell(&self->node, SVL_NOTICE_SWITCHED_OFF, (int32_t)frame->id, 0);
        }
        return false;
    }
    if (!svl_can_queue_add(&self->inbox, frame)) {
        self->node.passing_errors |= SVL_BIT(SVL_CAN_OVERRUN);
    }
    return true;
}

static void advance_clocks(struct svl_canopen *self, uint32_t elapsed_us)
{
    const int64_t excused_us = self->excused_us < elapsed_us ? self->excused_us : elapsed_us;
    self->excused_us -= excused_us;
    self->node.now_us += elapsed_us;
    self->node.watched_us += elapsed_us - excused_us;
}

static void run_services(struct svl_canopen *self)
{
    struct svl_can_node *node = &self->node;
    unsigned errors = node->bus_lost ? SVL_BIT(SVL_CAN_BUS_LOST) : 0;
    errors |= svl_can_sync_poll(&self->sync, node);
    errors |= svl_error_control_poll(&self->error_control, node);
    for (size_t i = 0; i < places(self); i++) {
        errors |= svl_rpdo_poll(&self->rpdos[i], node);
    }
    svl_can_errors_poll(&self->errors, node, &self->emcy, errors,
                        (struct svl_can_reactor){self->owner.context, self->owner.react});
    svl_emcy_poll(&self->emcy, node);
    for (size_t i = 0; i < places(self); i++) {
        svl_tpdo_poll(&self->tpdos[i], node);
    }
    svl_sdo_channel_poll(&self->sdo, node);
}

void svl_canopen_poll(struct svl_canopen *self, uint32_t elapsed_us)
{
    struct svl_can_node *node = &self->node;
    advance_clocks(self, elapsed_us);
    if (!node->settings->enabled || self->restarts) {
        node->state = SVL_NMT_INITIALISING;
        self->inbox.count = 0;
        atomic_store(&self->errors.standing, 0);
        return;
    }
    if (node->state == SVL_NMT_INITIALISING) {
        boot(self);
    }
    struct svl_can_frame frame;
    if (svl_can_sync_produce(&self->sync, node, &frame)) {
        obey_sync(self, &frame);
    }
    /* The services run before each frame too, so that no reply is newer than the event PDOs. */
    while (!self->restarts) {
        run_services(self);
        if (self->owner.is_busy(self->owner.context) || !svl_can_queue_take(&self->inbox, &frame)) {
            return;
        }
        obey(self, &frame);
    }
}

void svl_canopen_announce(struct svl_canopen *self, struct svl_emergency emergency, bool is_fault)
{
    svl_emcy_add(&self->emcy, &self->node, emergency);
    if (is_fault) {
        svl_can_errors_demote(&self->errors, &self->node, self->node.settings->on_fault);
    }
}
