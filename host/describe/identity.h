/* The members of CiA 301's identity object, 1018h. */
#pragma once

#include "firmware/dictionary/objects.h"

enum svl_identity_sub {
    SVL_IDENTITY_VENDOR_ID = 1,
    SVL_IDENTITY_PRODUCT_CODE = 2,
    SVL_IDENTITY_REVISION = 3,
};

/* 0 if the model lacks it. */
static inline uint32_t svl_identity_of(const struct svl_model *model, enum svl_identity_sub sub)
{
    return svl_object_default(model, SVL_IDENTITY_INDEX, (uint8_t)sub);
}
