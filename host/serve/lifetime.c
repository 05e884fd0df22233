#include "host/serve/lifetime.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "host/base/monotonic.h"

/* How long the command has, after a signal, to bring its axes to rest and leave. */
static const int64_t GRACE_NS = 3 * SVL_NS_PER_S;

void svl_lifetime_init(struct svl_lifetime *self)
{
    *self = (struct svl_lifetime){.signals = -1, .end_ns = SVL_NEVER};
}

bool svl_lifetime_catch_signals(struct svl_lifetime *self, struct svl_error *error)
{
    sigset_t caught;
    sigemptyset(&caught);
    sigaddset(&caught, SIGINT);
    sigaddset(&caught, SIGTERM);
    sigaddset(&caught, SIGCHLD);
    const bool under_nohup = signal(SIGHUP, SIG_IGN) == SIG_IGN;
    if (!under_nohup) {
        (void)signal(SIGHUP, SIG_DFL);
        sigaddset(&caught, SIGHUP);
    }
    (void)signal(SIGCHLD, SIG_DFL); /* if it were ignored, the command's status would be lost */
    sigprocmask(SIG_BLOCK, &caught, NULL);
    self->signals = signalfd(-1, &caught, SFD_NONBLOCK | SFD_CLOEXEC);
    return self->signals >= 0 || svl_fail(error, "cannot wait for signals: %s", strerror(errno));
}

int svl_lifetime_take_early_signal(const struct svl_lifetime *self)
{
    struct signalfd_siginfo signal;
    while (read(self->signals, &signal, sizeof signal) == sizeof signal) {
        if (signal.ssi_signo != SIGCHLD) {
            return (int)signal.ssi_signo;
        }
    }
    return 0;
}

static void take_signal(struct svl_lifetime *self, const struct signalfd_siginfo *signal)
{
    if (signal->ssi_signo == SIGCHLD) {
        self->end_ns = svl_child_reap(&self->child) ? 0 : self->end_ns;
        return;
    }
    const bool insists = self->signalled;
    self->signalled = true;
    if (self->child.pid == 0) {
        self->end_ns = 0;
    } else if (signal->ssi_signo == SIGINT && signal->ssi_code == SI_KERNEL) {
        /* Ctrl-C has reached the command too, and a debugger takes it for a pause. */
    } else {
        svl_child_signal(&self->child, (int)signal->ssi_signo);
        self->end_ns = insists && self->end_ns != SVL_NEVER ? 0 : svl_monotonic_ns() + GRACE_NS;
    }
}

void svl_lifetime_watch(const struct svl_lifetime *self, struct svl_watch *watch)
{
    svl_watch_add(watch, self->signals, POLLIN);
    svl_watch_until(watch, self->end_ns);
}

void svl_lifetime_tend(struct svl_lifetime *self, const struct svl_watch *watch)
{
    struct signalfd_siginfo signal;
    if (svl_watch_events(watch, self->signals) != 0 &&
        read(self->signals, &signal, sizeof signal) == sizeof signal) {
        take_signal(self, &signal);
    }
}

bool svl_lifetime_is_over(const struct svl_lifetime *self)
{
    return svl_monotonic_ns() >= self->end_ns;
}

void svl_lifetime_close(struct svl_lifetime *self)
{
    if (self->signals >= 0) {
        close(self->signals);
    }
}
