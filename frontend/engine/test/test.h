/* linelock test. */
#ifndef ENGINE_TEST_TEST_H
#define ENGINE_TEST_TEST_H

#include "frontend/engine/sweep/plan.h"
#include "frontend/engine/tool.h"

extern const flag_spec test_choosing_flags[], test_judging_flags[], test_reporting_flags[];
/* clang-format off */
#define TEST_FLAG_GROUPS                                                   \
    {{"Choosing", test_choosing_flags}, {"Judging", test_judging_flags},   \
     {"With --sweep", sweep_plan_flags}, {"Reporting", test_reporting_flags}}
/* clang-format on */

/* Its operands are files and folders of vectors. */
tool_function test_tool;

#endif
