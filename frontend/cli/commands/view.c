/* linelock view */
#include "frontend/base/number.h"
#include "frontend/base/words.h"
#include "frontend/cli/command.h"
#include "frontend/engine/rig/session.h"
#include "frontend/platform/path.h"
#include "frontend/window/sdl/window.h"

enum { SIZE_LEAST = 200, SIZE_MOST = 8192 };

static const flag_spec options[] = {
    {"screenshot", 0, FLAG_PATH, "FILE", .help = "draw one picture into a .png file, and exit",
     .writes = true},
    {"lessons", .help = "list the lessons"},
    {"exercises", .help = "list the exercises"},
    {"size", 0, FLAG_TEXT, "WxH", .help = "in pixels; 1280x800 times the scale by default"},
    {"scale", 0, FLAG_REAL, "N", "how large text is: 2 suits a dense screen", .min = 1, .max = 6},
    {"bare", .help = "with --screenshot, only the view: no bars and no lesson text"},
    {"font", 0, FLAG_PATH, "FILE", .help = "a monospace .ttf font, in place of the system's"},
    {0},
};

static bool parse_window(const flag_set *arguments, window_options *wanted, io_error *error) {
    *wanted = (window_options){.scale = flag_real(arguments, "scale", 0),
                               .font = flag_text(arguments, "font", NULL)};
    if (!flag_given(arguments, "size")) {
        return true;
    }
    char *text = io_copy_text(flag_text(arguments, "size", "")), *rest = text;
    const char *first = io_next_field(&rest, "xX");
    uint64_t width = 0, height = 0;
    const bool is_good = rest && io_parse_unsigned(first, SIZE_LEAST, SIZE_MOST, &width, NULL) &&
                         io_parse_unsigned(rest, SIZE_LEAST, SIZE_MOST, &height, NULL);
    free(text);
    wanted->width = (int)width;
    wanted->height = (int)height;
    return is_good ||
           io_fail(error, "--size: give a width and a height from %d to %d, as in 1920x1080",
                   SIZE_LEAST, SIZE_MOST);
}

static int list_lessons(bool exercises) {
    lesson_files found = {0};
    lessons_find(&found);
    for (size_t i = 0; i < found.count; i++) {
        if (found.items[i].is_exercise == exercises) {
            printf("%2u  %s\n", found.items[i].number, found.items[i].name);
        }
    }
    const size_t count = found.count;
    lessons_free(&found);
    return count ? STATUS_OK : cli_report(&(io_error){"no lessons are installed"});
}

static int view(const flag_set *arguments) {
    if (flag_given(arguments, "lessons") || flag_given(arguments, "exercises")) {
        return list_lessons(flag_given(arguments, "exercises"));
    }
    const char *path = flag_text(arguments, "screenshot", NULL);
    if (path && !io_is_dash(path) && !io_ends_with(path, ".png")) {
        return cli_usage_error(arguments, "--screenshot: %s does not end in .png", path);
    }
    io_error error;
    window_options wanted;
    viewer *shown =
        parse_window(arguments, &wanted, &error) ? viewer_start(arguments, path, &error) : NULL;
    if (!shown) {
        return cli_report(&error);
    }
    shown->bare = path && flag_given(arguments, "bare");
    const bool is_shown = path ? view_screenshot(shown, &wanted, path, &error)
                               : view_window_run(shown, &wanted, &error);
    viewer_free(shown);
    return is_shown ? STATUS_OK : cli_report(&error);
}

const cli_command view_command = {
    .name = "view",
    .summary = "open the window on a vector, a capture or a lesson",
    .description =
        "Shows the raster, the picture, the waveform and pins, the registers and the VBI data, and "
        "steps through time in both directions. Press ? in the window for the keys.\n\n"
        "It opens a vector, a capture, the board that the flags describe, or with none of these a "
        "demonstration. --screenshot needs no display: it runs to the end, unless --page or --at "
        "says otherwise, and draws one picture.",
    .operands = "[VECTOR or CAPTURE]",
    .max_operands = 1,
    .groups = {{"Window", options},
               {"What to show", viewer_options},
               {"Board", session_board_options},
               {"Input", session_input_options},
               {"Script", session_script_options},
               {"Capture", capture_flags + 1}}, /* --format is taken */
    .examples =
        {
            {"view", "Look around."},
            {"view --lesson 1", "Take the first lesson."},
            {"view --exercise 1", "Bring up a dead board."},
            {"view -s ntsc -p zone-plate --encoded", "Watch a chip decode composite video."},
            {"view capture.656", "Step through a capture from hardware."},
            {"view --show line --point line=22 --bare --screenshot cc.png",
             "Make a figure of a caption's waveform."},
        },
    .run = view,
};
