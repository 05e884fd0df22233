#include "host/network/namespace.h"

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <linux/capability.h>

#include "host/network/ethernet.h"
#include "host/network/netlink.h"
#include "host/network/waiting.h"

static const uint32_t NETWORK_RIGHTS = 1U << CAP_NET_RAW | 1U << CAP_NET_ADMIN;
static const int CARRIER_PATIENCE_MS = 20000;

struct rights {
    struct __user_cap_header_struct header;
    struct __user_cap_data_struct sets[_LINUX_CAPABILITY_U32S_3];
};

static struct rights our_rights(void)
{
    struct rights rights = {.header.version = _LINUX_CAPABILITY_VERSION_3};
    (void)syscall(SYS_capget, &rights.header, rights.sets);
    return rights;
}

/* A program that is not root's keeps only its ambient capabilities. */
static bool bequeath_rights(void)
{
    struct rights rights = our_rights();
    rights.sets[0].inheritable |= NETWORK_RIGHTS;
    return syscall(SYS_capset, &rights.header, rights.sets) == 0 &&
           prctl(PR_CAP_AMBIENT, PR_CAP_AMBIENT_RAISE, CAP_NET_RAW, 0, 0) == 0 &&
           prctl(PR_CAP_AMBIENT, PR_CAP_AMBIENT_RAISE, CAP_NET_ADMIN, 0, 0) == 0;
}

static bool write_text(const char *path, const char *text)
{
    const int file = open(path, O_WRONLY | O_CLOEXEC);
    if (file < 0) {
        return false;
    }
    const int cause = write(file, text, strlen(text)) < 0 ? errno : 0;
    close(file);
    errno = cause;
    return cause == 0;
}

static bool map_to_itself(const char *path, unsigned id)
{
    char line[sizeof "4294967295 4294967295 1"];
    (void)snprintf(line, sizeof line, "%u %u 1", id, id);
    return write_text(path, line);
}

static bool unshare_network(void)
{
    /* Root needs no user namespace, and in one would lose its way into other users' files. */
    const bool is_root =
        geteuid() == 0 && (our_rights().sets[0].effective & NETWORK_RIGHTS) == NETWORK_RIGHTS;
    if (is_root && unshare(CLONE_NEWNET) == 0) {
        return true;
    }
    const uid_t user = geteuid();
    const gid_t group = getegid();
    return unshare(CLONE_NEWUSER | CLONE_NEWNET) == 0 &&
           write_text("/proc/self/setgroups", "deny") &&
           map_to_itself("/proc/self/uid_map", user) &&
           map_to_itself("/proc/self/gid_map", group) && bequeath_rights();
}

/* The kernel notices a carrier in its own time, and drops what is sent before then. */
static void await_carrier(const char *name)
{
    for (int ms = 0; ms < CARRIER_PATIENCE_MS && !svl_ethernet_is_running(name); ms++) {
        svl_pause_ns(SVL_NS_PER_MS);
    }
}

static bool lay_cable(const char *one_end, const char *other_end)
{
    if (!svl_netlink_add_veth(one_end, other_end)) {
        return false;
    }
    svl_netlink_hush(one_end);
    svl_netlink_hush(other_end);
    if (!svl_netlink_raise(one_end) || !svl_netlink_raise(other_end)) {
        return false;
    }
    await_carrier(one_end);
    await_carrier(other_end);
    /* It shows the carrier just before it starts the queue. A request waits until both are done. */
    return svl_netlink_raise(one_end);
}

const char *svl_namespace_drives_end(const char *master_end)
{
    return strcmp(master_end, "drives") != 0 ? "drives" : "drives1";
}

bool svl_namespace_enter(const char *master_end, struct svl_error *error)
{
    if (!unshare_network()) {
        return svl_fail(error,
                        "cannot make a private network for the command: %s; allow user "
                        "namespaces (sysctl user.max_user_namespaces, "
                        "kernel.apparmor_restrict_unprivileged_userns, or the container's "
                        "seccomp profile), or run as root",
                        strerror(errno));
    }
    if (!svl_netlink_raise("lo") || !lay_cable(master_end, svl_namespace_drives_end(master_end))) {
        return svl_fail(error, "cannot make the veth pair %s: %s%s", master_end, strerror(errno),
                        errno == EOPNOTSUPP ? "; load its driver with `modprobe veth`" : "");
    }
    return true;
}
