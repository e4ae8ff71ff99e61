#include "models/tvp515x/tvp5154/registers.h"

#include "models/tvp515x/parts.h"
#include "models/tvp515x/tvp5154/messages.h"

#define REGISTER LL_REGISTER_ROW
#define FIELD LL_FIELD_ROW
static const ll_row direct_rows[] = {
#include "models/tvp515x/tvp5154/direct.def"
};
static const ll_row indirect_rows[] = {
#include "models/tvp515x/tvp5154/indirect.def"
};

const ll_table ll_quad_direct_table = {direct_rows, LL_COUNT(direct_rows)};
const ll_table ll_quad_indirect_table = {indirect_rows, LL_COUNT(indirect_rows)};
