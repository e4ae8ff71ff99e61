/* The curves with WCF set are fitted to SLES209E figures 3-2 to 3-4, whose points are in
 * tests/emu/composite/plots.txt. No figure shows those without it: they are the same curves,
 * drooped until they are 3 dB down where the table on p.48 says. */
#include "models/tvp515x/core/filters.h"

#include "models/tvp515x/core/core.h"

enum { POINTS = 12, STEP_KHZ = 250 };

/* By WCF, then by notch. */
static const int16_t chroma_gains[2][4][POINTS] = {
    {{1000, 1021, 1050, 1020, 892, 681, 448, 250, 117, 45, 13, 2},
     {1000, 996, 951, 815, 592, 349, 158, 48, 4, -5, -3, -1},
     {1000, 978, 884, 688, 419, 161, -9, -73, -67, -36, -13, -2},
     {1000, 931, 706, 354, 20, -154, -155, -80, -21, -2, -1, -1}},
    {{1000, 1033, 1102, 1133, 1061, 875, 623, 375, 188, 76, 23, 4},
     {1000, 1012, 1010, 927, 732, 473, 235, 78, 7, -9, -6, -1},
     {1000, 994, 942, 787, 522, 220, -13, -120, -119, -70, -26, -5},
     {1000, 954, 775, 431, 27, -240, -273, -157, -52, -9, 4, 1}},
};

static const int16_t trap_gains[2][4][POINTS] = {
    {{1000, 1024, 1060, 1033, 899, 681, 441, 239, 102, 30, 4, -1},
     {1000, 996, 953, 816, 589, 341, 151, 49, 15, 8, 6, 2},
     {1000, 980, 890, 688, 407, 148, -11, -62, -52, -27, -9, -2},
     {1000, 930, 706, 357, 26, -143, -144, -82, -44, -36, -27, -10}},
    {{1000, 1027, 1072, 1059, 938, 725, 481, 266, 117, 35, 4, -1},
     {1000, 1004, 982, 872, 658, 400, 187, 65, 20, 12, 8, 3},
     {1000, 990, 926, 749, 470, 182, -14, -87, -77, -42, -15, -3},
     {1000, 944, 748, 404, 32, -192, -211, -131, -76, -66, -52, -21}},
};

/* Figure 3-3 draws PAL's traps a twelfth wider than NTSC's, and about 4.5 MHz. */
enum { PAL_STEP_KHZ = 271, PAL_OFFSET_KHZ = 68 };

/* SLES043A figure 3-6 is 1 + gain x sin(w)^2 x cos(w / 2)^2. At 13.5 MHz that peaks at the 2.6 MHz
 * of SLES209E p.37. By gains of 0.5, 1 and 2. */
enum { PEAKING_STEP_KHZ = 750 };
static const int16_t peaking_gains[3][10] = {
    {1000, 1057, 1182, 1281, 1285, 1200, 1094, 1024, 1002, 1000},
    {1000, 1113, 1365, 1563, 1569, 1401, 1188, 1048, 1004, 1000},
    {1000, 1227, 1730, 2125, 2138, 1801, 1375, 1097, 1007, 1000},
};

void ll_tvp_choose_filters(const ll_registers *registers, ll_input_config *config) {
    const unsigned wide = ll_get(registers, TVP_WIDEBAND);
    const unsigned peaking = ll_get(registers, TVP_PEAKING);
    const int16_t *trap = trap_gains[wide][ll_get(registers, TVP_TRAP_WIDTH)];
    config->trap[0] = (ll_response){trap, POINTS, STEP_KHZ};
    config->trap[1] = (ll_response){trap, POINTS, PAL_STEP_KHZ, PAL_OFFSET_KHZ};
    config->chroma =
        (ll_response){chroma_gains[wide][ll_get(registers, TVP_CHROMA_WIDTH)], POINTS, STEP_KHZ};
    if (peaking != 0) {
        config->luma =
            (ll_response){peaking_gains[peaking - 1], LL_COUNT(*peaking_gains), PEAKING_STEP_KHZ};
    }
}
