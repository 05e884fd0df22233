#include "host/serve/spread.h"

#include "sim/abreast.h"

struct stretch {
    struct svl_machine *machine;
    int64_t end_ns;
};

static void run_share(void *context, size_t share, size_t shares)
{
    const struct stretch *stretch = context;
    const size_t count = stretch->machine->node_count;
    const size_t first = count * share / shares;
    svl_nodes_run_until(stretch->machine->nodes + first, count * (share + 1) / shares - first,
                        stretch->end_ns);
}

static void run_until(void *context, struct svl_machine *machine, int64_t time_ns)
{
    svl_crew_run(context, run_share, &(struct stretch){machine, time_ns});
}

void svl_machine_spread(struct svl_machine *machine, struct svl_crew *crew)
{
    machine->runner = (struct svl_runner){crew, run_until};
}
