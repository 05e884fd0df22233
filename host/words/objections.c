/* Why an EtherCAT slave refuses a state, or falls out of one, and what to do about it. */
#include "host/words/bus.h"

static struct svl_words request_words(struct svl_objection objection)
{
    switch (objection.reason) {
    case SVL_AL_NO_SUCH_CHANGE:
        return svl_words_format("there is no way from %s to %s; go up by Init, PreOP, SafeOP, OP",
                                svl_al_state_name(objection.wanted),
                                svl_al_state_name(objection.found));
    case SVL_AL_NO_SUCH_STATE:
        return svl_words_format("there is no state %d; request 1, 2, 4 or 8", objection.found);
    default:
        return svl_words_format("this drive has no Boot state");
    }
}

static struct svl_words buffer_words(struct svl_objection objection)
{
    const int sm = objection.sync_manager;
    const int found = objection.found;
    const int wanted = objection.wanted;
    switch (objection.reason) {
    case SVL_AL_SM_DISABLED:
        return svl_words_format("SM%d is not enabled; set it up as the SII says", sm);
    case SVL_AL_SM_ADDRESS:
        return svl_words_format("SM%d starts at %04Xh; set it to %04Xh", sm, found, wanted);
    case SVL_AL_SM_CONTROL:
        return svl_words_format("SM%d has the control byte %02Xh; set it to %02Xh", sm, found,
                                wanted);
    case SVL_AL_SM_LENGTH:
        return svl_words_format("SM%d is %d bytes and the %s %d; %s", sm, found,
                                sm < SVL_SM_OUTPUTS ? "mailbox" : "mapping", wanted,
                                sm < SVL_SM_OUTPUTS ? "set it up as the SII says"
                                                    : "map the PDOs first, then size it from them");
    case SVL_AL_BAD_PDO:
        return svl_words_format("%04Xh cannot be used: %s", found, svl_bus_refusal_text(wanted));
    case SVL_AL_SPLIT_BITS:
        return svl_words_format("only some bits of %04Xh are mapped, or not in order; map all of "
                                "them in a row, or none",
                                found);
    case SVL_AL_NO_ROOM:
        return svl_words_format("the PDOs of SM%d have %d bytes, and %d fit; map fewer objects", sm,
                                found, wanted);
    default:
        return svl_words_format("the PDOs of SM%d have %d bytes, and this drive needs an even "
                                "number; add a byte of padding",
                                sm, found);
    }
}

static struct svl_words cycles_words(const struct svl_ethercat_traits *traits)
{
    if (traits->cycles_ns[0] == 0) {
        return svl_words_format("%g to %g us, in steps of %g", traits->min_cycle_ns / 1e3,
                                traits->max_cycle_ns / 1e3, traits->cycle_step_ns / 1e3);
    }
    struct svl_words words = {"one of"};
    for (size_t i = 0; i < SVL_MAX_LISTED_CYCLES && traits->cycles_ns[i] != 0; i++) {
        words =
            svl_words_format("%s%s %g", words.text, i > 0 ? "," : "", traits->cycles_ns[i] / 1e3);
    }
    return svl_words_format("%s us", words.text);
}

static struct svl_words timing_words(const struct svl_model *model, struct svl_objection objection)
{
    const int found = objection.found;
    switch (objection.reason) {
    case SVL_AL_NEEDS_DC:
        return svl_words_format("this drive runs only on distributed clocks; activate SYNC0 in "
                                "PreOP, before the request for SafeOP");
    case SVL_AL_DC_NOT_ACTIVATED:
        return svl_words_format("1C32:01 asks for SYNC0, which is not activated; write 03h to "
                                "register 0981h in PreOP");
    case SVL_AL_BAD_ACTIVATION:
        return svl_words_format("register 0981h is %02Xh; write 03h, for SYNC0 alone", found);
    case SVL_AL_CYCLES_DIFFER:
        return svl_words_format(
            "1C32:02 was set to %u ns, and SYNC0's cycle is %d; make them agree", (unsigned)found,
            objection.wanted);
    case SVL_AL_BAD_SYNC_TYPE:
        return svl_words_format("this drive has no synchronisation type %d; see 1C32:04", found);
    case SVL_AL_BAD_CYCLE:
        return svl_words_format("the cycle is %.10g us; use %s", (uint32_t)found / 1e3,
                                cycles_words(&model->ethercat).text);
    case SVL_AL_WATCHDOG_TOO_SHORT:
        if (found == 0) {
            return svl_words_format("the watchdog is off; set bit 6 of register 0814h, and at "
                                    "least %d us in 0420h",
                                    objection.wanted);
        }
        return svl_words_format("the watchdog's %d us are less than the %d needed; raise register "
                                "0420h",
                                found, objection.wanted);
    case SVL_AL_NO_OUTPUTS:
        return svl_words_format("no outputs came in the %d ms since OP was requested; send process "
                                "data in SafeOP",
                                found);
    case SVL_AL_WATCHDOG:
        return svl_words_format("no outputs came for the watchdog's %g ms; keep the process data "
                                "flowing in OP, or use --clock lockstep",
                                found / 1e3);
    case SVL_AL_NO_SYNC0:
        return svl_words_format("SYNC0 is activated, and gave no pulse in %d ms; its start time "
                                "must be a little ahead of the system time",
                                found);
    case SVL_AL_SYNC0_STOPPED:
        return svl_words_format("SYNC0 stopped in OP; leave OP before switching it off");
    case SVL_AL_BY_MODEL:
        return svl_words_format("the drive's alarm takes it to Init; mend that alarm's cause");
    default:
        return svl_words_format("too many cycles had no outputs (the last %d in a row; the error "
                                "counter's limit is %d); send a frame before each SYNC0, or raise "
                                "--jitter-allowance",
                                found, objection.wanted);
    }
}

struct svl_words svl_objection_words(const struct svl_model *model, const struct svl_event *event)
{
    const struct svl_objection objection = {event->argument[0] & 0xFF, event->argument[1],
                                            event->argument[2], event->argument[0] >> 8};
    const struct svl_words cause = objection.reason < SVL_AL_SM_DISABLED ? request_words(objection)
                                   : objection.reason < SVL_AL_NEEDS_DC
                                       ? buffer_words(objection)
                                       : timing_words(model, objection);
    return svl_words_format("EtherCAT: AL status code %04Xh: %s",
                            svl_objection_code(model, objection), cause.text);
}
