#include "models/adv7180/registers/registers.h"

#include "models/adv7180/messages.h"

#define REGISTER LL_REGISTER_ROW
#define FIELD LL_FIELD_ROW
#define FIXED(reg, high, low) \
    FIELD(reg, RESERVED, high, low, "Keep the reset value", .access = LL_ACCESS_FIXED)
#define UNDEFINED(reg, high, low) FIELD(reg, UNDEFINED, high, low, "Without a function")

/* clang-format off */
#define PAGE(page) .evidence = {{0, LL_GRADE_DOCUMENTED, "ADV7180 Rev. D p." #page}}
#define ONLY_IN_SCRIPTS .evidence = {{0, LL_GRADE_ASSUMED, "ADV7180 Rev. D p.105 only writes it"}}
/* clang-format on */
#define ON_OFF .values = "0=off|1=on"
#define NO_YES .values = "0=no|1=yes"
#define STATUS .access = LL_ACCESS_READ_ONLY
#define ACTION .access = LL_ACCESS_WRITE_ONLY
#define CLEARED .access = LL_ACCESS_WRITE_1_CLEARS
#define COMPOSITE .effect = LL_EFFECT_COMPOSITE
#define STORED .effect = LL_EFFECT_NOT_MODELLED
#define WAITS_FOR(address) .latch = LL_LATCH_ON_WRITE, .latch_address = (address)
#define ASSUMING(name) .assumption = ADV_ASSUMES(name)

static const ll_row main_rows[] = {
#include "models/adv7180/registers/main.def"
};

static const ll_row sub_rows[] = {
#include "models/adv7180/registers/sub.def"
};

const ll_table ll_adv_main_table = {main_rows, LL_COUNT(main_rows)};
const ll_table ll_adv_sub_table = {sub_rows, LL_COUNT(sub_rows)};
