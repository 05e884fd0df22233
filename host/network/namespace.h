/*
 * A network of our own, in which an ordinary user may open raw sockets. It holds `lo` and a veth
 * pair, and the kernel removes it with its last process. Sockets opened earlier stay outside.
 */
#pragma once

#include "host/base/error.h"

/*
 * Moves this process there, which must have no other thread yet. It keeps its user, and the
 * programs that it starts inherit the right to use the network.
 */
bool svl_namespace_enter(const char *master_end, struct svl_error *error);

/* The name of the pair's other end. */
const char *svl_namespace_drives_end(const char *master_end);
