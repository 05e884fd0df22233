#include "host/serve/child.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "host/cli/status.h"

enum {
    STATUS_CANNOT_RUN = 126,
    STATUS_NOT_FOUND = 127,
};

/* Runs between fork and exec, where other threads may have left any lock taken. */
static _Noreturn void become(const struct svl_child *self, char **command, pid_t parent, int report)
{
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    (void)signal(SIGPIPE, SIG_DFL);
    (void)signal(SIGXFSZ, SIG_DFL);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() == parent && (self->output == 0 || dup2(self->output, STDOUT_FILENO) >= 0) &&
        (self->errors == 0 || dup2(self->errors, STDERR_FILENO) >= 0)) {
        execvp(command[0], command);
    }
    const int cause = errno;
    (void)!write(report, &cause, sizeof cause);
    _exit(STATUS_CANNOT_RUN);
}

/* Returns 0, or the errno of the failure. The pipe closes without a word if exec succeeds. */
static int spawn(struct svl_child *self, char **command)
{
    int report[2];
    if (pipe2(report, O_CLOEXEC) != 0) {
        return errno;
    }
    const pid_t parent = getpid();
    const pid_t pid = fork();
    if (pid == 0) {
        become(self, command, parent, report[1]);
    }
    int cause = pid < 0 ? errno : 0;
    close(report[1]);
    if (pid > 0 && read(report[0], &cause, sizeof cause) > 0) {
        waitpid(pid, NULL, 0);
    }
    close(report[0]);
    self->pid = cause == 0 ? pid : 0;
    return cause;
}

bool svl_child_start(struct svl_child *self, char **command, struct svl_error *error)
{
    /* A process group would take the terminal from a debugger. So we adopt its orphans instead. */
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    const int cause = spawn(self, command);
    if (cause != 0) {
        self->status = cause == ENOENT ? STATUS_NOT_FOUND : STATUS_CANNOT_RUN;
        return svl_fail(error, "cannot run %s: %s", command[0], strerror(cause));
    }
    return true;
}

static bool note_end(struct svl_child *self, pid_t pid, int status)
{
    if (pid != self->pid) {
        return false;
    }
    self->pid = 0;
    self->status = WIFEXITED(status) ? WEXITSTATUS(status) : SVL_EXIT_SIGNALLED + WTERMSIG(status);
    return true;
}

bool svl_child_reap(struct svl_child *self)
{
    bool ended = false;
    int status = 0;
    for (pid_t pid = 0; (pid = waitpid(-1, &status, WNOHANG)) > 0;) {
        ended = note_end(self, pid, status) || ended;
    }
    return ended;
}

void svl_child_signal(const struct svl_child *self, int signal_number)
{
    if (self->pid > 0) {
        kill(self->pid, signal_number);
    }
}

/* 0 if there is none. */
static pid_t first_orphan(void)
{
    char text[32] = "";
    const int list = open("/proc/thread-self/children", O_RDONLY | O_CLOEXEC);
    if (list >= 0) {
        (void)!read(list, text, sizeof text - 1);
        close(list);
    }
    return (pid_t)strtol(text, NULL, 10);
}

void svl_child_kill_all(struct svl_child *self)
{
    for (;;) {
        const pid_t pid = self->pid > 0 ? self->pid : first_orphan();
        int status = 0;
        /* The first wait proves that the number is that of a child of ours. */
        const pid_t found = pid > 0 ? waitpid(pid, &status, WNOHANG) : -1;
        if (found < 0 ||
            (found == 0 && (kill(pid, SIGKILL) != 0 || waitpid(pid, &status, 0) < 0))) {
            return;
        }
        note_end(self, pid, status);
    }
}
