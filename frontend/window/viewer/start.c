/* From flags to a viewer that shows what they ask for. */
#include "frontend/base/number.h"
#include "frontend/base/words.h"
#include "frontend/engine/rig/session.h"
#include "frontend/formats/output/output.h"
#include "frontend/platform/path.h"
#include "frontend/window/viewer/viewer.h"

#include <inttypes.h>
#include <string.h>

static const char *weave_name(size_t index) {
    static const char *const names[] = {"woven", "field-1", "field-2", "both"};
    return index < IO_COUNT(names) ? names[index] : NULL;
}

const flag_spec viewer_options[] = {
    {"lesson", 0, FLAG_TEXT, "NAME", .help = "open a lesson, by its number or a word of its name"},
    {"exercise", 0, FLAG_TEXT, "NAME", .help = "open an exercise, likewise"},
    {"edit", 0, FLAG_TEXT, "CHANGES",
     .help = "then make changes as a user would, as in \"03=09 standard=ntsc\""},
    {"page", 0, FLAG_NUMBER, "N", "go to that page of the lesson", .min = 1, .max = INT_MAX},
    {"at", 0, FLAG_TEXT, "KEY=N,...",
     .help = "stop at that time, by frame (from 0), line (from 1) and clock"},
    {"show", 0, FLAG_TEXT, "VIEW", "the view", .choices = view_name},
    {"point", 0, FLAG_TEXT, "KEY=N,...",
     .help = "zoom in on a place and frame it, by line, lines, clock and clocks; or choose a "
             "register, in hex"},
    {"label", 0, FLAG_TEXT, "TEXT", .help = "a name for that place"},
    {"weave", 0, FLAG_CHOICE, "HOW", "the picture's fields", .choices = weave_name},
    {"channel", 0, FLAG_NUMBER, "N", "the channel to look at", .min = 1, .max = LL_CHANNELS_MAX},
    {"stream", 0, FLAG_CHOICE, "NAME", "which bytes of a 54 MHz mode",
     .choices = output_stream_name},
    {"on", 0, FLAG_NUMBER, "N", "which of a vector's chips", .min = 1, .max = LL_CHIPS_MAX},
    {0},
};

/* ---- The time and the place ---- */

/* Leaves alone the values whose keys are not given. The key "register" is in hex. */
static bool parse_keys(const flag_set *arguments, const char *flag, const char *const *keys,
                       int64_t *values, io_error *error) {
    char *text = io_copy_text(flag_text(arguments, flag, "")), *rest = text;
    bool is_good = true;
    for (char *pair; is_good && (pair = io_next_field(&rest, ",")) && *pair;) {
        const char *key = io_next_field(&pair, "=");
        const int index = io_find_word(key, keys);
        uint64_t value = 0;
        if (index < 0) {
            is_good = io_fail_unknown(error, "key", key, keys);
        } else if (!pair) {
            is_good = io_fail(error, "%s needs a value, as in %s=21", key, key);
        } else if (io_same_word(key, "register")) {
            is_good = io_parse_hex(pair, UINT16_MAX, &value, error);
        } else {
            is_good = io_parse_unsigned(pair, io_starts_with(key, "line"), 1000000, &value, error);
        }
        if (is_good) {
            values[index] = (int64_t)value;
        }
    }
    free(text);
    return is_good || io_fail_in(error, "--%s", flag);
}

static bool fail_as_told(const viewer *shown, io_error *error) {
    return io_fail(error, "%s", shown->notice);
}

static bool go_to_time(viewer *shown, const flag_set *arguments, io_error *error) {
    static const char *const keys[] = {"frame", "line", "clock", NULL};
    const scene *now = shown->scene;
    int64_t at[] = {-1, 1, 0};
    if (!parse_keys(arguments, "at", keys, at, error)) {
        return false;
    }
    if (at[0] < 0 && shown->page == NO_PAGE && !flag_given(arguments, "edit") &&
        !viewer_turn(shown, SIZE_MAX)) {
        return fail_as_told(shown, error);
    }
    const ll_place *beam = &scene_status(now)->place;
    const int64_t frame = at[0] >= 0 ? at[0] : (int64_t)beam->frame + (beam->line > at[1]);
    /* Lines and frames are irregular until lock, so it closes in: by fields, then by lines. */
    while (!shown->source->at_end && (int64_t)beam->frame <= frame) {
        const bool is_near = (int64_t)beam->frame + 1 >= frame;
        if ((int64_t)beam->frame == frame && beam->line >= at[1]) {
            break;
        }
        const uint64_t stride = is_near ? scene_status(now)->line_clocks - beam->line_clock
                                        : scene_frame_clocks(now) / 2;
        if (!viewer_go(shown, now->clock + (stride ? stride : 1))) {
            return fail_as_told(shown, error);
        }
    }
    if ((int64_t)beam->frame != frame || beam->line < at[1] || at[2] >= now->frame.line_clocks) {
        return io_fail(error,
                       "--at: the run has no frame %" PRId64 ", line %" PRId64 ", clock %" PRId64,
                       frame, at[1], at[2]);
    }
    return viewer_go(shown, now->clock - beam->line_clock + (uint64_t)at[2]) ||
           fail_as_told(shown, error);
}

static bool point(viewer *shown, const flag_set *arguments, io_error *error) {
    static const char *const keys[] = {"line", "lines", "clock", "clocks", "register", NULL};
    int64_t at[] = {VEC_ANY, VEC_ANY, VEC_ANY, VEC_ANY, VEC_ANY};
    if (!parse_keys(arguments, "point", keys, at, error)) {
        return false;
    }
    const scene *now = shown->scene;
    vec_lesson place = {flag_text(arguments, "label", NULL),
                        .line = (int)at[0],
                        .lines = (int)at[1],
                        .clock = (int)at[2],
                        .clocks = (int)at[3],
                        .address = (int)at[4]};
    if (at[0] > now->frame.frame_lines || at[2] >= now->frame.line_clocks) {
        return io_fail(error, "--point: the frame has %u lines of %u clocks",
                       now->frame.frame_lines, now->frame.line_clocks);
    }
    if (at[4] >= 0 && scene_find_register(now, place.space, (unsigned)at[4]) < 0 &&
        scene_find_register(now, place.space = LL_SPACE_INDIRECT, (unsigned)at[4]) < 0) {
        return io_fail(error, "--point: there is no register %02" PRIX64 "h", at[4]);
    }
    if (at[4] >= 0 && !flag_given(arguments, "show")) {
        viewer_show(shown, VEC_VIEW_REGISTERS);
    }
    viewer_fit(shown);
    viewer_point(shown, &place);
    return true;
}

/* "scope" is the released name of the Line view. */
static bool choose_focus(viewer *shown, const flag_set *arguments, io_error *error) {
    const unsigned chip = (unsigned)flag_number(arguments, "on", shown->focus.chip + 1) - 1;
    const unsigned channel = (unsigned)flag_number(arguments, "channel", shown->focus.channel);
    if (!shown->scene->model && channel > shown->scene->channel_count) {
        return io_fail(error, "--channel: the capture has no lane %u", channel);
    }
    if (flag_given(arguments, "show")) {
        const char *name = flag_text(arguments, "show", "");
        const int index =
            flag_choose(view_name, "view", io_same_word(name, "scope") ? "line" : name, error);
        if (index < 0) {
            return io_fail_in(error, "--show");
        }
        shown->view = (vec_view)(VEC_VIEW_RASTER + index);
    }
    return viewer_focus(shown, chip, channel) || fail_as_told(shown, error);
}

static bool go_to_start(viewer *shown, const flag_set *arguments, bool runs_to_end,
                        io_error *error) {
    const size_t page = (size_t)flag_number(arguments, "page", 0),
                 pages = shown->source->pages.count;
    if (page > pages) {
        return io_fail(error, "--page: there %s %zu", pages == 1 ? "is" : "are", pages);
    }
    if (page > 0 || flag_given(arguments, "exercise")) {
        viewer_turn(shown, page - (page > 0));
    } else if (flag_given(arguments, "edit")) {
        /* Changes come after the script. */
        shown->playing = viewer_turn(shown, pages ? 0 : SIZE_MAX) && !pages && !runs_to_end;
    } else if (runs_to_end && !flag_given(arguments, "at")) {
        viewer_turn(shown, SIZE_MAX);
    } else if (!flag_given(arguments, "at")) {
        viewer_begin(shown);
    }
    return !shown->notice_is_bad || fail_as_told(shown, error);
}

static bool arrange(viewer *shown, const flag_set *arguments, bool runs_to_end, io_error *error) {
    /* The focus is set before the run so that it need not be run again, and after it because a
     * lesson has its own. */
    if (!choose_focus(shown, arguments, error) ||
        !go_to_start(shown, arguments, runs_to_end, error) ||
        !choose_focus(shown, arguments, error) ||
        (flag_given(arguments, "edit") &&
         !viewer_apply_edits(shown, flag_text(arguments, "edit", ""), error) &&
         !io_fail_in(error, "--edit")) ||
        (flag_given(arguments, "at") && !go_to_time(shown, arguments, error)) ||
        (flag_given(arguments, "point") && !point(shown, arguments, error))) {
        return false;
    }
    shown->weave = (weave)flag_number(arguments, "weave", shown->weave);
    shown->lane = flag_number(arguments, "stream", OUTPUT_ANY) == OUTPUT_SCALED;
    shown->notice[0] = '\0';
    return true;
}

/* ---- What to open ---- */

static char *find_lesson(const char *kind, const char *name, io_error *error) {
    lesson_files found = {0};
    lessons_find(&found);
    uint64_t number = 0;
    const bool is_number =
        io_parse_unsigned(name, 0, UINT_MAX, &number, NULL) && number <= found.count;
    char *path = NULL;
    for (const lesson_file *each = found.items; !path && each < found.items + found.count; each++) {
        if (each->is_exercise == io_same_word(kind, "exercise") &&
            (is_number ? each->number == number : (bool)strcasestr(each->name, name))) {
            path = io_copy_text(each->path);
        }
    }
    if (!path) {
        io_error_set(error, "--%s: there is no %s \"%s\"; --%ss lists them", kind, kind, name,
                     kind);
    }
    lessons_free(&found);
    return path;
}

static bool describes_board(const flag_set *arguments) {
    const flag_group groups[] = {{NULL, session_board_options},
                                 {NULL, session_input_options},
                                 {NULL, session_script_options},
                                 {0}};
    const flag_spec *option;
    for (size_t i = 0; (option = flag_spec_at(groups, i)); i++) {
        if (flag_given(arguments, option->name)) {
            return true;
        }
    }
    return false;
}

static source *open_source(const flag_set *arguments, io_error *error) {
    const char *kind = flag_given(arguments, "exercise") ? "exercise" : "lesson";
    const char *lesson = flag_text(arguments, kind, NULL);
    if (flag_given(arguments, "exercise") && flag_given(arguments, "lesson")) {
        io_error_set(error, "give --lesson or --exercise, not both");
        return NULL;
    }
    if (lesson && arguments->operands[0]) {
        io_error_set(error, "give a file or --%s, not both", kind);
        return NULL;
    }
    char *found = lesson ? find_lesson(kind, lesson, error)
                  : arguments->operands[0] || describes_board(arguments)
                      ? NULL
                      : io_data_path("vectors/lessons/demo.json");
    source *opened =
        lesson && !found
            ? NULL
            : source_open_file(arguments, found ? found : arguments->operands[0], error);
    free(found);
    return opened;
}

viewer *viewer_start(const flag_set *arguments, bool runs_to_end, io_error *error) {
    source *opened = open_source(arguments, error);
    viewer *shown = opened ? viewer_new(opened) : NULL;
    if (shown && !arrange(shown, arguments, runs_to_end, error)) {
        viewer_free(shown);
        return NULL;
    }
    return shown;
}
