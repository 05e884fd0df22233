#include "host/base/crew.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/monotonic.h"

enum {
    CACHE_LINE_BYTES = 64
};

/* Waking a thread takes about this long, so a shorter wait is spent awake. */
static const int64_t SPIN_NS = 100000;

struct member {
    _Alignas(CACHE_LINE_BYTES) struct svl_crew *crew;
    pthread_t thread;
    atomic_bool has_share; /* that nobody has begun */
};

struct svl_crew {
    pthread_mutex_t lock;
    pthread_cond_t called;
    pthread_cond_t finished;
    void (*job)(void *context, size_t share, size_t shares);
    void *context;
    atomic_size_t unfinished;
    atomic_bool is_dismissed;
    size_t size;
    struct member members[SVL_MAX_THREADS]; /* the first is the caller */
};

static bool has_news(const struct member *self)
{
    return self->has_share || self->crew->is_dismissed;
}

static bool is_all_done(const struct member *self)
{
    return self->crew->unfinished == 0;
}

static void await(struct member *self, bool (*condition)(const struct member *),
                  pthread_cond_t *signal)
{
    for (const int64_t end_ns = svl_monotonic_ns() + SPIN_NS; svl_monotonic_ns() < end_ns;) {
        if (condition(self)) {
            return;
        }
    }
    pthread_mutex_lock(&self->crew->lock);
    while (!condition(self)) {
        pthread_cond_wait(signal, &self->crew->lock);
    }
    pthread_mutex_unlock(&self->crew->lock);
}

static void announce(struct svl_crew *self, pthread_cond_t *signal)
{
    pthread_mutex_lock(&self->lock);
    pthread_cond_broadcast(signal);
    pthread_mutex_unlock(&self->lock);
}

static void take_share(struct svl_crew *self, size_t share)
{
    if (atomic_exchange(&self->members[share].has_share, false)) {
        self->job(self->context, share, self->size);
        if (--self->unfinished == 0) {
            announce(self, &self->finished);
        }
    }
}

static void *work(void *context)
{
    struct member *self = context;
    while (!self->crew->is_dismissed) {
        await(self, has_news, &self->crew->called);
        take_share(self->crew, (size_t)(self - self->crew->members));
    }
    return NULL;
}

struct svl_crew *svl_crew_hire(size_t size, struct svl_error *error)
{
    struct svl_crew *self = aligned_alloc(_Alignof(struct svl_crew), sizeof *self);
    if (self == NULL) {
        (void)svl_fail(error, "out of memory");
        return NULL;
    }
    *self = (struct svl_crew){
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .called = PTHREAD_COND_INITIALIZER,
        .finished = PTHREAD_COND_INITIALIZER,
        .members[0].crew = self,
    };
    for (self->size = 1; self->size < size; self->size++) {
        struct member *member = &self->members[self->size];
        member->crew = self;
        const int cause = pthread_create(&member->thread, NULL, work, member);
        if (cause != 0) {
            (void)svl_fail(error, "cannot start %zu threads: %s", size, strerror(cause));
            svl_crew_dismiss(self);
            return NULL;
        }
    }
    return self;
}

void svl_crew_run(struct svl_crew *self, void (*job)(void *context, size_t share, size_t shares),
                  void *context)
{
    self->job = job;
    self->context = context;
    self->unfinished = self->size;
    for (size_t i = 0; i < self->size; i++) {
        self->members[i].has_share = true;
    }
    announce(self, &self->called);
    for (size_t i = 0; i < self->size; i++) {
        take_share(self, i);
    }
    await(&self->members[0], is_all_done, &self->finished);
}

void svl_crew_dismiss(struct svl_crew *self)
{
    if (self == NULL) {
        return;
    }
    self->is_dismissed = true;
    announce(self, &self->called);
    for (size_t i = 1; i < self->size; i++) {
        pthread_join(self->members[i].thread, NULL);
    }
    free(self);
}

size_t svl_core_count(void)
{
    cpu_set_t cores;
    const int count = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
    return count < SVL_MAX_THREADS ? (size_t)count : SVL_MAX_THREADS;
}
