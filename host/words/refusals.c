/* Why a write was refused, and what to do about it. */
#include <inttypes.h>

#include "firmware/dictionary/binding.h"
#include "host/words/bus.h"
#include "host/words/names.h"

static struct svl_words choices_words(const struct svl_parameter *row, int64_t raw)
{
    struct svl_words words = {"it takes only"};
    for (size_t i = 0; i < row->binding_count; i++) {
        const struct svl_binding *binding = &row->bindings[i];
        if (binding->choices == NULL || binding->choices->open ||
            svl_binding_choice(binding, raw) != NULL) {
            continue;
        }
        if (binding->width != 0) {
            words = svl_words_format("its bits %u to %u take only", binding->shift,
                                     binding->shift + binding->width - 1u);
        }
        for (size_t j = 0; j < binding->choices->count; j++) {
            words = svl_words_format("%s%s %" PRId32, words.text, j > 0 ? "," : "",
                                     binding->choices->list[j].raw);
        }
        break;
    }
    return words;
}

static struct svl_words cause_words(const struct svl_model *model, const struct svl_parameter *row,
                                    enum svl_refusal refusal, int64_t raw)
{
    const char *password =
        svl_key_of_member(model, SVL_AREA_DRIVE, offsetof(struct svl_drive_settings, password));
    const char *automatic =
        svl_key_of_member(model, SVL_AREA_AXIS, offsetof(struct svl_axis_settings, gain.automatic));
    if (svl_bus_refusal_text(refusal) != NULL) {
        return svl_words_format("%s", svl_bus_refusal_text(refusal));
    }
    switch (refusal) {
    case SVL_REFUSED_READ_ONLY:
        return svl_words_format("it is read-only");
    case SVL_REFUSED_WRITE_ONLY:
        return svl_words_format("it is write-only");
    case SVL_REFUSED_NOT_A_CHOICE:
        return choices_words(row, raw);
    case SVL_REFUSED_WHILE_ENABLED:
        return svl_words_format("the servo is enabled; switch the enable off first");
    case SVL_REFUSED_WHILE_MOVING:
        return svl_words_format("the motor is turning; stop it first");
    case SVL_REFUSED_AUTOMATIC:
        return svl_words_format("automatic tuning sets it; write %s = 0 first",
                                automatic != NULL ? automatic : "its mode");
    case SVL_REFUSED_LOCKED:
        return svl_words_format("it needs the maker's password; write %s = %" PRId32 " first",
                                password != NULL ? password : "the password", model->password);
    default:
        return svl_words_format("its range is %s to %s",
                                svl_value_words(row, svl_type_widen(row->type, row->minimum)).text,
                                svl_value_words(row, svl_type_widen(row->type, row->maximum)).text);
    }
}

struct svl_words svl_refusal_words(const struct svl_model *model, struct svl_entry entry,
                                   enum svl_refusal refusal, int64_t raw)
{
    return svl_words_format("%s = %s is refused: %s", svl_entry_key(model, entry).text,
                            svl_value_words(entry.row, raw).text,
                            cause_words(model, entry.row, refusal, raw).text);
}
