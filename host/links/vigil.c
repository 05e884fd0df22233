#include "host/links/vigil.h"

#include "firmware/base/timebase.h"
#include "sim/ethercat/memory.h"

static const int64_t SHORTEST_PAUSE_NS = 200000; /* between two cycles */
static const int64_t LONGEST_VIGIL_NS = 250000;

void svl_vigil_note(struct svl_vigil *self, int64_t arrival_ns)
{
    if (arrival_ns - self->last_frame_ns >= SHORTEST_PAUSE_NS) {
        self->cycles_ns[2] = self->cycles_ns[1];
        self->cycles_ns[1] = self->cycles_ns[0];
        self->cycles_ns[0] = arrival_ns - self->cycle_began_ns;
        self->cycle_began_ns = arrival_ns;
    }
    self->last_frame_ns = arrival_ns;
}

int64_t svl_vigil_begins_ns(const struct svl_vigil *self, int64_t now_ns)
{
    const int64_t *cycles_ns = self->cycles_ns;
    const int64_t median_ns =
        svl_later(svl_earlier(cycles_ns[0], cycles_ns[1]),
                  svl_earlier(svl_later(cycles_ns[0], cycles_ns[1]), cycles_ns[2]));
    const int64_t vigil_ns = svl_earlier(median_ns / 4, LONGEST_VIGIL_NS);
    /* More of it comes before the frame than after, since the timer that begins it is late too. */
    const int64_t begins_ns = self->cycle_began_ns + median_ns - vigil_ns * 2 / 3;
    return now_ns < begins_ns + vigil_ns ? begins_ns : SVL_NEVER;
}
