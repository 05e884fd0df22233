#include "host/http/body.h"

#include <math.h>
#include <string.h>

#include "host/base/nearest.h"

static bool is_listed(const char *name, const char *const *names)
{
    while (*names != NULL && strcmp(*names, name) != 0) {
        names++;
    }
    return *names != NULL;
}

bool svl_body_check_members(struct svl_exchange *exchange, const char *const *names)
{
    for (const cJSON *member = exchange->body->child; member != NULL; member = member->next) {
        if (names[0] == NULL) {
            return svl_exchange_refuse(exchange, SVL_HTTP_BAD_REQUEST,
                                       "unknown member \"%s\"; this request takes none",
                                       member->string);
        }
        if (!is_listed(member->string, names)) {
            struct svl_nearest nearest = {.wanted = member->string};
            svl_nearest_offer_all(&nearest, names);
            svl_nearest_explain(&nearest, "member", &exchange->error);
            return svl_exchange_fail(exchange, SVL_HTTP_BAD_REQUEST);
        }
        if (svl_body_member(exchange, member->string) != member) {
            return svl_exchange_refuse(exchange, SVL_HTTP_BAD_REQUEST, "\"%s\" is given twice",
                                       member->string);
        }
    }
    return true;
}

bool svl_body_boolean(struct svl_exchange *exchange, const char *name, bool *value)
{
    const cJSON *member = svl_body_member(exchange, name);
    *value = cJSON_IsTrue(member);
    return cJSON_IsBool(member) ||
           svl_exchange_refuse(exchange, SVL_HTTP_BAD_REQUEST,
                               "the body needs \"%s\": true or false", name);
}

bool svl_body_number(struct svl_exchange *exchange, const char *name, double least, double most,
                     double *value)
{
    const cJSON *member = svl_body_member(exchange, name);
    if (!cJSON_IsNumber(member)) {
        return svl_exchange_refuse(exchange, SVL_HTTP_BAD_REQUEST,
                                   "the body needs \"%s\": a number", name);
    }
    *value = member->valuedouble;
    return (*value >= least && *value <= most) ||
           svl_exchange_refuse(exchange, SVL_HTTP_BAD_REQUEST,
                               "\"%s\" is %.10g, outside %.10g to %.10g", name, *value, least,
                               most);
}

bool svl_body_whole_number(struct svl_exchange *exchange, const char *name, double least,
                           double most, double *value)
{
    return svl_body_number(exchange, name, least, most, value) &&
           (*value == floor(*value) || svl_exchange_refuse(exchange, SVL_HTTP_BAD_REQUEST,
                                                           "\"%s\" must be a whole number", name));
}

bool svl_body_optional_boolean(struct svl_exchange *exchange, const char *name, bool *value)
{
    return !svl_body_has(exchange, name) || svl_body_boolean(exchange, name, value);
}

bool svl_body_optional_count(struct svl_exchange *exchange, const char *name, unsigned most,
                             unsigned *value)
{
    double number = *value;
    if (svl_body_has(exchange, name) && !svl_body_whole_number(exchange, name, 0, most, &number)) {
        return false;
    }
    *value = (unsigned)number;
    return true;
}

bool svl_body_optional_number(struct svl_exchange *exchange, const char *name, double least,
                              double most, double *value)
{
    return !svl_body_has(exchange, name) || svl_body_number(exchange, name, least, most, value);
}

bool svl_body_optional_choice(struct svl_exchange *exchange, const char *name,
                              const char *const *names, int *index)
{
    const cJSON *member = svl_body_member(exchange, name);
    if (member != NULL && !cJSON_IsString(member)) {
        return svl_exchange_refuse(exchange, SVL_HTTP_BAD_REQUEST,
                                   "\"%s\" must be a word, such as \"%s\"", name, names[0]);
    }
    return member == NULL ||
           svl_name_choose(member->valuestring, names, name, index, &exchange->error) ||
           svl_exchange_fail(exchange, SVL_HTTP_BAD_REQUEST);
}
