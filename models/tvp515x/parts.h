/* The parts that share the TVP515x decoder core, and their manuals, for the register tables. */
#ifndef LL_TVP515X_PARTS_H
#define LL_TVP515X_PARTS_H

enum {
    TVP_5150A = 1,
    TVP_5150AM1 = 2,
    TVP_5154 = 4,
    TVP_5154A = 8,
    TVP_5031 = 16, /* borrows the core, but has its own VBI processor */
    TVP_5151 = 32,

    TVP_5150S = TVP_5150A | TVP_5150AM1,
    TVP_SINGLES = TVP_5150S | TVP_5151,
    TVP_LIKE_AM1 = TVP_5150AM1 | TVP_5151,
    TVP_QUADS = TVP_5154 | TVP_5154A,
    TVP_LIKE_A = TVP_5150A | TVP_5031,
    TVP_ONE_CORE = TVP_SINGLES | TVP_5031,
};

/* Entries of a row's `evidence`. */
/* clang-format off */
#define IN_AM1(page) {TVP_5150AM1, LL_GRADE_DOCUMENTED, "SLES209E p." #page}
#define IN_5150A(page) {TVP_5150A, LL_GRADE_DOCUMENTED, "SLES087 p." #page}
#define IN_5154(page) {TVP_5154, LL_GRADE_DOCUMENTED, "SLES163A p." #page}
#define IN_5154A(page) {TVP_5154A, LL_GRADE_DOCUMENTED, "SLES214C p." #page}
#define OBSERVED(parts, source) {parts, LL_GRADE_OBSERVED, source}
#define ASSUMED(source) {0, LL_GRADE_ASSUMED, source}
/* clang-format on */

#endif
