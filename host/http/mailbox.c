#include "host/http/mailbox.h"

#include <errno.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

bool svl_mailbox_init(struct svl_mailbox *self, struct svl_error *error)
{
    *self = (struct svl_mailbox){
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .released = PTHREAD_COND_INITIALIZER,
        .bell = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC),
    };
    return self->bell >= 0 || svl_fail(error, "cannot start HTTP: %s", strerror(errno));
}

bool svl_mailbox_post(struct svl_mailbox *self, struct svl_exchange *exchange)
{
    pthread_mutex_lock(&self->lock);
    if (!self->closed) {
        struct svl_exchange **end = &self->first;
        while (*end != NULL) {
            end = &(*end)->next;
        }
        *end = exchange;
    }
    pthread_mutex_unlock(&self->lock);
    eventfd_write(self->bell, 1);

    pthread_mutex_lock(&self->lock);
    while (!exchange->released && !self->closed) {
        pthread_cond_wait(&self->released, &self->lock);
    }
    pthread_mutex_unlock(&self->lock);
    return exchange->released;
}

void svl_mailbox_visit(struct svl_mailbox *self,
                       bool (*attend)(void *context, struct svl_exchange *exchange), void *context)
{
    eventfd_t rings = 0;
    eventfd_read(self->bell, &rings);

    bool any_released = false;
    pthread_mutex_lock(&self->lock);
    for (struct svl_exchange **place = &self->first; *place != NULL;) {
        struct svl_exchange *exchange = *place;
        if (attend(context, exchange)) {
            *place = exchange->next;
            exchange->released = true;
            any_released = true;
        } else {
            place = &exchange->next;
        }
    }
    pthread_mutex_unlock(&self->lock);
    if (any_released) {
        pthread_cond_broadcast(&self->released);
    }
}

void svl_mailbox_close(struct svl_mailbox *self)
{
    pthread_mutex_lock(&self->lock);
    self->closed = true;
    self->first = NULL;
    pthread_cond_broadcast(&self->released);
    pthread_mutex_unlock(&self->lock);
}

void svl_mailbox_destroy(struct svl_mailbox *self)
{
    close(self->bell);
    pthread_cond_destroy(&self->released);
    pthread_mutex_destroy(&self->lock);
}
