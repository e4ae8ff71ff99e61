/* The filters against the manuals' plots and tables. With LINELOCK_DRAW=FILE, the last test draws
 * them there: that is how docs/filters.svg is made. */
#include "frontend/base/memory.h"
#include "tests/emu/composite/responses.h"
#include "tests/support/test.h"

#include <math.h>
#include <stdio.h>

/* The middle of the deepest tones, since several may be rounded to nothing. */
static double null_near(const responses *measured, unsigned choice, double mhz) {
    double least = 0;
    double first = 0;
    double last = 0;
    for (size_t i = 0; i < TONES; i++) {
        const double db =
            fabs(measured->mhz[i] - mhz) < 0.25 ? fmax(measured->db[choice][i], -60) : 1;
        first = db < least ? measured->mhz[i] : first;
        last = db <= least ? measured->mhz[i] : last;
        least = fmin(least, db);
    }
    return (first + last) / 2;
}

static const double db_least[CURVES] = {-40, -40, -40, -2};
static const double db_most[CURVES] = {5, 5, 5, 8};

static double across(curve curve, double mhz) {
    return 50 + 440 * (curve % 2) + 370 * mhz / (curve == CHROMA ? 3.5 : 7);
}

static double down(curve curve, double db) {
    const int row = (int)curve / 2;
    return 30 + 290 * row +
           220 * (db_most[curve] - fmax(db, db_least[curve])) / (db_most[curve] - db_least[curve]);
}

static void draw_axes(io_buffer *svg, curve curve) {
    static const char *const titles[CURVES] = {
        "NTSC traps (0Eh): SLES209E figure 3-2", "PAL traps (0Eh): SLES209E figure 3-3",
        "Chroma filters (1Bh): SLES209E figure 3-4", "Peaking (08h): SLES043A figure 3-6"};
    const double mhz_step = curve == CHROMA ? 0.5 : 1;
    io_buffer_print(svg, "<text x='%.0f' y='%.0f' font-weight='bold'>%s</text>\n", across(curve, 0),
                    down(curve, db_most[curve]) - 10, titles[curve]);
    for (int i = 0; i <= 7; i++) {
        const double x = across(curve, i * mhz_step);
        io_buffer_print(svg,
                        "<path d='M%.0f %.0fv220' stroke='#ddd'/><text x='%.0f' y='%.0f' "
                        "text-anchor='middle'>%g%s</text>\n",
                        x, down(curve, db_most[curve]), x, down(curve, db_least[curve]) + 16,
                        i * mhz_step, i == 7 ? " MHz" : "");
    }
    for (int db = (int)db_least[curve]; db <= (int)db_most[curve];
         db += curve == PEAKING ? 2 : 10) {
        io_buffer_print(svg,
                        "<path d='M%.0f %.0fh370' stroke='#ddd'/><text x='%.0f' y='%.0f' "
                        "text-anchor='end'>%d dB</text>\n",
                        across(curve, 0), down(curve, db), across(curve, 0) - 4,
                        down(curve, db) + 4, db);
    }
}

static void draw(io_buffer *svg, curve curve, const responses *measured, const plot_point *points,
                 size_t count) {
    static const char *const colours[CHOICES] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7"};
    draw_axes(svg, curve);
    for (unsigned choice = 0; choice < CHOICES; choice++) {
        io_buffer_print(svg, "<polyline fill='none' stroke='%s' points='", colours[choice]);
        for (size_t i = 0; i < TONES; i += 2) {
            io_buffer_print(svg, "%.0f,%.1f ", across(curve, measured->mhz[i]),
                            down(curve, measured->db[choice][i]));
        }
        io_buffer_print(svg, "'/>\n<text x='%.0f' y='%.0f' fill='%s'>code %u</text>\n",
                        across(curve, 0) + 6,
                        down(curve, db_most[curve]) + (curve == PEAKING ? 14 : 164) + 15 * choice,
                        colours[choice], choice);
    }
    for (const plot_point *point = points; point < points + count; point++) {
        if (point->curve == curve) {
            io_buffer_print(svg, "<circle cx='%.1f' cy='%.1f' r='2' fill='%s'/>\n",
                            across(curve, point->mhz),
                            down(curve, point->is_null ? -99 : point->db), colours[point->choice]);
        }
    }
}

/* SLES209E p.48. */
TEST_EACH(the_chroma_filters_are_3_db_down_where_the_table_says, 2) {
    static const double widths_mhz[2][CHOICES] = {{1.2214, 0.8782, 0.7297, 0.4986},
                                                  {1.4170, 1.0303, 0.8438, 0.5537}};
    static responses measured;
    measure_responses(CHROMA, _i != 0, &measured);
    for (unsigned choice = 0; choice < CHOICES; choice++) {
        ck_assert_double_eq_tol(response_at(&measured, choice, widths_mhz[_i][choice]), -3, 0.3);
    }
}

/* Above 6.5 MHz a tone is too near half the pixel rate to be measured, or to follow a plot that
 * goes on to 7 MHz. */
TEST(responses_are_within_1_db_of_the_plots_and_nulls_within_100_khz) {
    static plot_point points[PLOT_POINTS_MAX];
    static responses measured;
    const size_t count = read_plots(points);
    ck_assert(count > 190 && count < PLOT_POINTS_MAX);
    io_buffer svg = {0};
    io_buffer_print(
        &svg,
        "<svg xmlns='http://www.w3.org/2000/svg' width='890' height='570' font-family='sans-serif' "
        "font-size='11'>\n<rect width='890' height='570' fill='white'/>\n");
    double worst_db = 0;
    double worst_mhz = 0;
    for (curve each = 0; each < CURVES; each++) {
        measure_responses(each, true, &measured);
        draw(&svg, each, &measured, points, count);
        for (const plot_point *point = points; point < points + count; point++) {
            if (point->curve != each || point->mhz > 6.5 || point->db < -11) {
                continue;
            }
            const double error = fabs(
                point->is_null ? null_near(&measured, point->choice, point->mhz) - point->mhz
                               : response_at(&measured, point->choice, point->mhz) - point->db);
            ck_assert_msg(error < (point->is_null ? 0.1 : 1),
                          "curve %d, code %u, at %.3f MHz: out by %.2f", each, point->choice,
                          point->mhz, error);
            double *worst = point->is_null ? &worst_mhz : &worst_db;
            *worst = fmax(*worst, error);
        }
    }
    io_buffer_print(&svg, "</svg>\n");
    if (getenv("LINELOCK_DRAW")) {
        test_write_file(getenv("LINELOCK_DRAW"), svg.data, svg.size);
        fprintf(stderr, "at worst %.2f dB, and nulls %.2f MHz\n", worst_db, worst_mhz);
    }
    io_buffer_free(&svg);
}
