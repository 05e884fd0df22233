#include "host/traffic/traffic.h"

#include "host/base/monotonic.h"
#include "host/base/resident.h"

enum {
    REPEATS_KEPT = 3,
    PLACES_TRIED = 8,
};

/* After such a break, what comes back is news again. */
static const int64_t BREAK_NS = 5 * SVL_NS_PER_S;
static const int64_t PATIENCE_NS = SVL_NS_PER_S;
static const uint64_t GOLDEN_RATIO = 0x9E3779B97F4A7C15;

struct svl_traffic *svl_traffic_create(const struct svl_machine *machine)
{
    struct svl_traffic *self =
        svl_resident_zeros(sizeof *self + (machine->node_count + 1) * sizeof *self->dialogues);
    if (self != NULL) {
        self->machine = machine;
    }
    return self;
}

void svl_rhythm_beat(struct svl_rhythm *self, int64_t now_ns)
{
    if (self->count == 0 || now_ns - self->last_ns > BREAK_NS) {
        *self = (struct svl_rhythm){.first_ns = now_ns};
    }
    self->count++;
    self->last_ns = now_ns;
}

static bool is_of_stream(const struct svl_bus_record *record, const struct svl_stream *stream)
{
    const struct svl_bus_record *latest = &stream->latest;
    return stream->rhythm.count > 0 && latest->address == record->address &&
           latest->kind == record->kind && latest->drive == record->drive;
}

static bool is_staler(const struct svl_rhythm *one, const struct svl_rhythm *other)
{
    return one->count == 0 || (other->count > 0 && one->last_ns < other->last_ns);
}

/* Its own, or else the stalest of the places where that could be, emptied for it. */
static struct svl_stream *stream_for(struct svl_traffic *self, const struct svl_bus_record *record)
{
    const uint64_t key =
        record->address ^ (uint64_t)record->drive << 44 ^ (uint64_t)record->kind << 40;
    const size_t first = (key * GOLDEN_RATIO >> 48) % (SVL_KEPT_STREAMS - PLACES_TRIED);
    struct svl_stream *stalest = &self->streams[first];
    for (size_t i = first; i < first + PLACES_TRIED; i++) {
        if (is_of_stream(record, &self->streams[i])) {
            return &self->streams[i];
        }
        stalest =
            is_staler(&stalest->rhythm, &self->streams[i].rhythm) ? stalest : &self->streams[i];
    }
    stalest->rhythm.count = 0;
    stalest->is_folded = false;
    return stalest;
}

static void list_as_folded(struct svl_traffic *self, struct svl_stream *stream)
{
    const uint16_t place = (uint16_t)(stream - self->streams);
    stream->is_folded = true;
    for (size_t i = 0; i < self->folded_count; i++) {
        if (self->folded[i] == place) {
            return;
        }
    }
    self->folded[self->folded_count++] = place;
}

/* A poll that begins or ceases to be refused, or to be answered, is news too. */
static bool is_news(const struct svl_bus_record *record, const struct svl_bus_record *before)
{
    const struct svl_payload *request = &record->request;
    /* A mailbox's header counts the letters, so no two in a row are the same. */
    const size_t skipped = record->kind == SVL_RECORD_MAILBOX ? SVL_MAILBOX_HEADER_BYTES : 0;
    const bool is_same = request->size == before->request.size &&
                         memcmp(request->bytes + skipped, before->request.bytes + skipped,
                                request->size - skipped) == 0;
    return (record->fold == SVL_FOLD_IF_SAME && !is_same) ||
           record->controlwords != before->controlwords || record->has_event != before->has_event ||
           (record->reply.size == 0) != (before->reply.size == 0);
}

/* True if the record has gone into its stream, and is not to be kept as a message. */
static bool fold(struct svl_traffic *self, const struct svl_bus_record *record)
{
    struct svl_stream *stream = stream_for(self, record);
    const bool is_new = stream->rhythm.count == 0 || is_news(record, &stream->latest);
    svl_rhythm_beat(&stream->rhythm, self->machine->time_ns);
    stream->latest = *record;
    const uint64_t kept = record->fold == SVL_FOLD_CYCLIC ? 1 : REPEATS_KEPT;
    const bool folds = !is_new && stream->rhythm.count > kept;
    if (folds && !stream->is_folded) {
        list_as_folded(self, stream);
    }
    return folds;
}

void svl_traffic_add(struct svl_traffic *self, const struct svl_bus_record *record)
{
    if (record->fold == SVL_FOLD_NEVER || !fold(self, record)) {
        struct svl_bus_record *message = &self->messages[self->message_count++ % SVL_KEPT_MESSAGES];
        *message = *record;
        message->time_ns = self->machine->time_ns;
    }
}

static struct svl_dialogue *dialogue_of(struct svl_traffic *self, int32_t drive)
{
    return &self->dialogues[drive == SVL_NO_DRIVE ? self->machine->node_count : (size_t)drive];
}

static void close_dialogue(struct svl_traffic *self, struct svl_dialogue *dialogue)
{
    if (dialogue->is_open) {
        dialogue->is_open = false;
        svl_traffic_add(self, &dialogue->record);
    }
}

void svl_traffic_ask(struct svl_traffic *self, const struct svl_bus_record *request)
{
    struct svl_dialogue *dialogue = dialogue_of(self, request->drive);
    close_dialogue(self, dialogue);
    dialogue->is_open = true;
    dialogue->record = *request;
    dialogue->record.time_ns = self->machine->time_ns;
}

bool svl_traffic_answer(struct svl_traffic *self, int32_t drive, const uint8_t *reply, size_t size)
{
    struct svl_dialogue *dialogue = dialogue_of(self, drive);
    const bool was_open = dialogue->is_open;
    svl_payload_set(&dialogue->record.reply, reply, size);
    close_dialogue(self, dialogue);
    return was_open;
}

void svl_traffic_give_up(struct svl_traffic *self)
{
    for (size_t drive = 0; drive < self->machine->node_count; drive++) {
        if (self->machine->time_ns - self->dialogues[drive].record.time_ns > PATIENCE_NS) {
            close_dialogue(self, &self->dialogues[drive]);
        }
    }
}

static bool explains_request(const struct svl_event *event)
{
    const bool is_of_sdo = event->code == SVL_EVENT_CANOPEN &&
                           event->argument[0] >= SVL_NOTICE_SDO_SIZE &&
                           event->argument[0] <= SVL_NOTICE_NO_ERROR_YET;
    return event->code <= SVL_EVENT_WAITS_FOR_PREOP || is_of_sdo ||
           (event->code >= SVL_EVENT_MAILBOX_REFUSED && event->code <= SVL_EVENT_SDO_ABORTED) ||
           (event->code >= SVL_EVENT_MODBUS_WRONG_RATE &&
            event->code <= SVL_EVENT_MODBUS_BROADCAST_READ);
}

static bool is_about_bus(const struct svl_event *event)
{
    return event->code >= SVL_EVENT_CONTROLWORD_IGNORED && event->code <= SVL_EVENT_CANOPEN;
}

void svl_traffic_hear_event(void *context, size_t drive, const struct svl_event *event)
{
    struct svl_traffic *self = context;
    struct svl_dialogue *dialogue = &self->dialogues[drive];
    if (dialogue->is_open && explains_request(event)) {
        /* A refusal ends a request, so the last word is the one that counts. */
        dialogue->record.has_event = true;
        dialogue->record.event = *event;
    } else if (is_about_bus(event) && self->message_count > 0) {
        /* Until a bus has carried something, a controlword has come from elsewhere. */
        struct svl_bus_record record = {
            .kind = SVL_RECORD_EVENT,
            .fold = event->code == SVL_EVENT_AL_STATE ? SVL_FOLD_NEVER : SVL_FOLD_IF_SAME,
            .drive = (int32_t)drive,
            .address = event->code,
            .has_event = true,
            .event = *event,
        };
        svl_payload_set(&record.request, event->argument, sizeof event->argument);
        svl_traffic_add(self, &record);
    }
}

const struct svl_bus_record *svl_traffic_message(const struct svl_traffic *self, uint64_t number)
{
    const bool is_kept = number > 0 && number <= self->message_count &&
                         self->message_count - number < SVL_KEPT_MESSAGES;
    return is_kept ? &self->messages[(number - 1) % SVL_KEPT_MESSAGES] : NULL;
}
