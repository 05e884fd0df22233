#include "host/scenario/programme.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

#include "host/base/crew.h"
#include "host/cli/status.h"
#include "host/plot/frame.h"
#include "host/scenario/player.h"
#include "host/scenario/plot.h"

enum stream {
    STREAM_LOG,
    STREAM_TRACE,
    STREAM_PLOT,
    STREAM_COUNT,
};

/* One job. If there are others, its files are temporary ones, from which the reports are copied. */
struct stage {
    FILE *files[STREAM_COUNT];
    struct svl_log log;
    struct svl_trace trace;
};

/* What one scenario has written, and where. */
struct take {
    const struct stage *stage; /* NULL until it has been played */
    off_t from[STREAM_COUNT];
    off_t to[STREAM_COUNT];
};

struct show {
    const struct svl_programme *programme;
    struct svl_arena arena;
    FILE *files[STREAM_COUNT];
    struct stage *stages;
    size_t stage_count;
    struct take *takes;
    atomic_size_t begun;

    pthread_mutex_t lock; /* of what follows, and of the real files */
    size_t published;
    int spool_errno;
};

static void note_places(const struct show *self, const struct stage *stage,
                        off_t places[STREAM_COUNT])
{
    for (size_t i = 0; i < STREAM_COUNT; i++) {
        if (stage->files[i] != self->files[i]) {
            (void)fflush(stage->files[i]); /* ferror() keeps a failure */
            places[i] = lseek(fileno(stage->files[i]), 0, SEEK_CUR);
        }
    }
}

static void play(struct stage *stage, struct svl_scenario *scenario, struct svl_outcome *outcome)
{
    FILE *plot = stage->files[STREAM_PLOT];
    struct svl_chronicle chronicle;
    svl_chronicle_init(&chronicle, plot != NULL ? scenario->traced_count : 0);
    const struct svl_audience audience = {
        .log = &stage->log,
        .trace = stage->trace.file != NULL ? &stage->trace : NULL,
        .chronicle = plot != NULL ? &chronicle : NULL,
    };
    svl_play(scenario, audience, outcome);
    svl_log_flush(&stage->log);
    if (plot != NULL) {
        svl_plot_add(plot, scenario, &chronicle, outcome);
    }
    svl_chronicle_free(&chronicle);
    svl_assembly_free(&scenario->assembly);
}

static void copy_stream(struct show *self, const struct take *take, enum stream stream)
{
    FILE *spool = take->stage->files[stream];
    if (spool == self->files[stream]) {
        return;
    }
    char buffer[BUFSIZ];
    for (off_t at = take->from[stream]; at < take->to[stream];) {
        const size_t left = (size_t)(take->to[stream] - at);
        const ssize_t size =
            pread(fileno(spool), buffer, left < sizeof buffer ? left : sizeof buffer, at);
        if (size <= 0) {
            self->spool_errno = size < 0 ? errno : EIO;
            return;
        }
        (void)fwrite(buffer, 1, (size_t)size, self->files[stream]);
        at += size;
    }
    self->spool_errno = ferror(spool) ? ENOSPC : self->spool_errno;
}

static void publish_next(struct show *self)
{
    const struct svl_outcome *outcome = &self->programme->outcomes[self->published];
    for (enum stream stream = 0; stream < STREAM_COUNT; stream++) {
        copy_stream(self, &self->takes[self->published], stream);
    }
    if (!outcome->passed) {
        svl_complain("%s", outcome->failure.message);
    }
    (void)printf("%s %s (%.3f s simulated)\n", outcome->passed ? "PASS" : "FAIL", outcome->path,
                 outcome->simulated_s);
    (void)fflush(stdout);
    self->published++;
}

static void run_stage(void *context, size_t share, size_t shares)
{
    (void)shares;
    struct show *self = context;
    const struct svl_programme *programme = self->programme;
    struct stage *stage = &self->stages[share];
    for (size_t i = 0; (i = self->begun++) < programme->count;) {
        struct take take = {.stage = stage};
        note_places(self, stage, take.from);
        play(stage, &programme->scenarios[i], &programme->outcomes[i]);
        note_places(self, stage, take.to);

        pthread_mutex_lock(&self->lock);
        self->takes[i] = take;
        while (self->published < programme->count && self->takes[self->published].stage != NULL) {
            publish_next(self);
        }
        pthread_mutex_unlock(&self->lock);
    }
}

static bool open_stage(struct show *self, struct stage *stage, struct svl_error *error)
{
    for (size_t i = 0; i < STREAM_COUNT; i++) {
        const bool is_spooled = self->stage_count > 1 && self->files[i] != NULL;
        stage->files[i] = is_spooled ? tmpfile() : self->files[i];
        if (is_spooled && stage->files[i] == NULL) {
            return svl_fail(error, "--jobs needs temporary files: %s", strerror(errno));
        }
    }
    svl_log_init(&stage->log, fileno(stage->files[STREAM_LOG]));
    svl_trace_init(&stage->trace, stage->files[STREAM_TRACE], self->programme->scenarios,
                   self->programme->count);
    return true;
}

static void close_stage(const struct show *self, struct stage *stage)
{
    svl_trace_free(&stage->trace);
    for (size_t i = 0; i < STREAM_COUNT; i++) {
        if (stage->files[i] != NULL && stage->files[i] != self->files[i]) {
            (void)fclose(stage->files[i]);
        }
    }
}

static bool perform(struct show *self, struct svl_error *error)
{
    const struct svl_programme *programme = self->programme;
    for (size_t i = 0; i < self->stage_count; i++) {
        if (!open_stage(self, &self->stages[i], error)) {
            return false;
        }
    }
    struct svl_crew *crew = svl_crew_hire(self->stage_count, error);
    if (crew == NULL) {
        return false;
    }
    if (programme->trace != NULL) {
        svl_trace_head(&self->stages[0].trace, programme->trace);
    }
    if (programme->plot != NULL) {
        svl_plot_begin(programme->plot);
    }
    svl_crew_run(crew, run_stage, self);
    svl_crew_dismiss(crew);
    if (programme->plot != NULL) {
        svl_plot_end(programme->plot);
    }
    return self->spool_errno == 0 ||
           svl_fail(error, "the reports are incomplete, since a temporary file failed: %s",
                    strerror(self->spool_errno));
}

bool svl_programme_play(const struct svl_programme *self, size_t jobs, struct svl_error *error)
{
    struct show show = {
        .programme = self,
        .files = {stderr, self->trace, self->plot},
        .stage_count = jobs < self->count ? jobs : self->count + (self->count == 0),
        .lock = PTHREAD_MUTEX_INITIALIZER,
    };
    show.stages = svl_arena_array(&show.arena, show.stage_count, sizeof *show.stages);
    show.takes = svl_arena_array(&show.arena, self->count, sizeof *show.takes);
    const bool ok = perform(&show, error);
    for (size_t i = 0; i < show.stage_count; i++) {
        close_stage(&show, &show.stages[i]);
    }
    svl_arena_free(&show.arena);
    return ok;
}
