#include "host/http/subscriptions.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "firmware/base/timebase.h"
#include "host/http/body.h"

enum {
    SHORTEST_PERIOD_MS = 20,
    LONGEST_PERIOD_MS = 60000,
};

static bool is_url_text(const char *text)
{
    while (*text > ' ' && *text <= '~') {
        text++;
    }
    return *text == '\0';
}

static bool check_wish(const cJSON *wish, struct svl_exchange *exchange)
{
    if (strlen(wish->string) >= SVL_SUBSCRIPTION_PATH_BYTES || !is_url_text(wish->string)) {
        return svl_exchange_refuse(exchange, SVL_HTTP_BAD_REQUEST,
                                   "a path must be escaped as in a URL, and shorter than %d bytes",
                                   SVL_SUBSCRIPTION_PATH_BYTES);
    }
    const double period_ms = cJSON_GetNumberValue(wish);
    return (period_ms >= SHORTEST_PERIOD_MS && period_ms <= LONGEST_PERIOD_MS) ||
           svl_exchange_refuse(exchange, SVL_HTTP_BAD_REQUEST,
                               "the period of %s must be %d to %d ms", wish->string,
                               SHORTEST_PERIOD_MS, LONGEST_PERIOD_MS);
}

static bool check_wishes(const cJSON *wishes, struct svl_exchange *exchange)
{
    if (!cJSON_IsObject(wishes)) {
        return svl_exchange_refuse(
            exchange, SVL_HTTP_BAD_REQUEST,
            "a message must be like {\"subscribe\": {\"/api/drives\": 100}}");
    }
    if (cJSON_GetArraySize(wishes) > SVL_MOST_SUBSCRIPTIONS) {
        return svl_exchange_refuse(exchange, SVL_HTTP_BAD_REQUEST,
                                   "one socket takes at most %d paths", SVL_MOST_SUBSCRIPTIONS);
    }
    bool ok = true;
    for (const cJSON *wish = wishes->child; ok && wish != NULL; wish = wish->next) {
        ok = check_wish(wish, exchange);
    }
    return ok;
}

bool svl_subscriptions_replace(struct svl_subscriptions *self, struct svl_exchange *exchange)
{
    const cJSON *wishes = svl_body_member(exchange, "subscribe");
    if (!svl_body_check_members(exchange, (const char *[]){"subscribe", NULL}) ||
        !check_wishes(wishes, exchange)) {
        return false;
    }
    svl_subscriptions_clear(self);
    for (const cJSON *wish = wishes->child; wish != NULL; wish = wish->next) {
        struct svl_subscription *added = &self->list[self->count++];
        *added = (struct svl_subscription){.period_ns = llround(wish->valuedouble * SVL_NS_PER_MS)};
        (void)snprintf(added->path, sizeof added->path, "%s", wish->string);
    }
    return true;
}

struct svl_subscription *svl_subscriptions_next(struct svl_subscriptions *self)
{
    struct svl_subscription *first = NULL;
    for (size_t i = 0; i < self->count; i++) {
        if (first == NULL || self->list[i].due_ns < first->due_ns) {
            first = &self->list[i];
        }
    }
    return first;
}

bool svl_subscription_note(struct svl_subscription *self, char *message, int64_t now_ns)
{
    const bool is_news = self->told == NULL || strcmp(self->told, message) != 0;
    cJSON_free(self->told);
    self->told = message;
    /* Counting from now, not from when it was due, is what drops the updates that were missed. */
    self->due_ns = now_ns + self->period_ns;
    return is_news;
}

void svl_subscriptions_clear(struct svl_subscriptions *self)
{
    while (self->count > 0) {
        cJSON_free(self->list[--self->count].told);
    }
}
