#include "models/tvp515x/core/registers.h"

#include "models/tvp515x/core/messages.h"
#include "models/tvp515x/parts.h"

#define REGISTER LL_REGISTER_ROW
#define FIELD LL_FIELD_ROW
#define FIELD_ROW LL_FIELD_ROW
static const ll_row rows[] = {
#include "models/tvp515x/core/registers.def"
};

const ll_table ll_tvp_core_table = {rows, LL_COUNT(rows)};
