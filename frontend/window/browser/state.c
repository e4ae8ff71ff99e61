/* The viewer in words, for the page around the pixels. */
#include "frontend/base/json_writer.h"
#include "frontend/window/browser/shell.h"

#include <inttypes.h>
#include <stdarg.h>

enum { LINKED_FRAMES_MAX = 500 }; /* a link to a later moment would be slow to follow */

static const char *hand_out(browser_window *self, cJSON *value) {
    free(self->json);
    self->json = json_to_text(value);
    cJSON_Delete(value);
    return self->json;
}

static void add_box(cJSON *object, const char *key, box area, double scale) {
    const int pixels[] = {(int)(area.x * scale), (int)(area.y * scale), (int)(area.w * scale),
                          (int)(area.h * scale)};
    cJSON_AddItemToObject(object, key, cJSON_CreateIntArray(pixels, IO_COUNT(pixels)));
}

/* Under a menu, only its own items can be reached. */
static void add_controls(cJSON *list, const viewer *shown, double scale) {
    size_t first = 0;
    for (size_t i = 0; i < shown->hotspots.count; i++) {
        const hotspot *each = &shown->hotspots.items[i];
        first = each->act == ACT_MENU && each->argument == MENU_NONE ? i : first;
    }
    for (size_t i = first; i < shown->hotspots.count; i++) {
        const hotspot *each = &shown->hotspots.items[i];
        if (each->label[0]) {
            cJSON *control = json_add_object(list);
            json_add_text(control, "label", each->label);
            cJSON_AddNumberToObject(control, "act", each->act);
            cJSON_AddNumberToObject(control, "argument", each->argument);
            cJSON_AddBoolToObject(control, "on", each->is_on);
            add_box(control, "box", each->area, scale);
        }
    }
}

static void add_paragraphs(cJSON *list, const viewer *shown) {
    static const char *const kinds[] = {
        [PARAGRAPH_TITLE] = "title",  [PARAGRAPH_TEXT] = "text",       [PARAGRAPH_MET] = "met",
        [PARAGRAPH_UNMET] = "unmet",  [PARAGRAPH_FINDING] = "finding", [PARAGRAPH_HINT] = "hint",
        [PARAGRAPH_SOLVED] = "solved"};
    paragraph paragraphs[PARAGRAPHS_MAX];
    const size_t count = viewer_paragraphs(shown, paragraphs);
    for (size_t i = 0; i < count; i++) {
        cJSON *item = json_add_object(list);
        json_add_text(item, "kind", kinds[paragraphs[i].kind]);
        json_add_text(item, "text", paragraphs[i].text);
    }
}

/* ---- The flags that lead back to what is shown ---- */

IO_PRINTF(3, 4) static void add_flag(cJSON *flags, const char *name, const char *format, ...) {
    char text[200];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    json_add_text(flags, name, text);
}

static void add_point(cJSON *flags, const viewer *shown) {
    const vec_lesson *page = viewer_lesson(shown), *point = &shown->point;
    const bool is_at_point = point->view == shown->view && point->line == shown->line &&
                             (point->clock == shown->clock || point->clock < 0);
    if (shown->view == VEC_VIEW_REGISTERS && shown->scene->register_count > 0) {
        const int address = shown->scene->registers[shown->selected].about.address;
        if (!page || page->address != address) {
            add_flag(flags, "point", "register=%02X", (unsigned)address);
        }
    } else if (is_at_point && !(page && page->title == point->title)) {
        const int lines = point->lines > 0 ? point->lines : 1,
                  clocks = point->clocks > 0 ? point->clocks : 1;
        if (point->clock < 0) {
            add_flag(flags, "point", "line=%d,lines=%d", point->line, lines);
        } else {
            add_flag(flags, "point", "line=%d,lines=%d,clock=%d,clocks=%d", point->line, lines,
                     point->clock, clocks);
        }
        if (point->title) {
            json_add_text(flags, "label", point->title);
        }
    } else if (!is_at_point && shown->has_placed_cursor && shown->view != VEC_VIEW_PICTURE &&
               shown->view <= VEC_VIEW_FIELD) {
        add_flag(flags, "point", "line=%d,clock=%d", shown->line, shown->clock);
    }
}

static void add_flags(cJSON *flags, viewer *shown) {
    const lesson_file *lesson = viewer_lesson_file(shown);
    const ll_place *beam = &scene_status(shown->scene)->place;
    char *edits = viewer_edits_text(shown);
    if (lesson) {
        add_flag(flags, lesson->is_exercise ? "exercise" : "lesson", "%u", lesson->number);
    }
    if (shown->page > 0) {
        add_flag(flags, "page", "%d", shown->page + 1);
    }
    if (*edits) {
        json_add_text(flags, "edit", edits);
    } else if (shown->page == NO_PAGE && !shown->playing && beam->frame <= LINKED_FRAMES_MAX &&
               beam->line > 0) {
        add_flag(flags, "at", "frame=%" PRIu64 ",line=%u,clock=%u", beam->frame, beam->line,
                 beam->line_clock);
    }
    if (shown->view != viewer_page_view(shown)) {
        json_add_text(flags, "show", view_name(shown->view - VEC_VIEW_RASTER));
    }
    if (shown->focus.chip > 0) {
        add_flag(flags, "on", "%u", shown->focus.chip + 1);
    }
    if (shown->focus.channel > 1) {
        add_flag(flags, "channel", "%u", shown->focus.channel);
    }
    add_point(flags, shown);
    free(edits);
}

const char *browser_state(browser_window *self) {
    viewer *shown = self->viewer;
    const double scale = renderer_scale(self->renderer);
    const hotspot *under = viewer_hotspot(shown);
    const ll_model *model = shown->scene->model;
    cJSON *state = cJSON_CreateObject();
    json_add_text(state, "title", shown->source->title);
    json_add_text(state, "chip", model ? ll_model_describe(model)->name : NULL);
    json_add_text(state, "notice", shown->notice);
    json_add_text(state, "status", renderer_status(self->renderer));
    json_add_count(state, "rows", shown->scene->frame.frame_lines == 525 ? 480 : 576);
    cJSON_AddNumberToObject(state, "seconds", (double)shown->scene->clock / LL_CLOCK_HZ);
    cJSON_AddNumberToObject(state, "scale", scale);
    cJSON_AddBoolToObject(state, "failed", shown->notice[0] && shown->notice_is_bad);
    cJSON_AddBoolToObject(state, "playing", shown->playing);
    cJSON_AddBoolToObject(state, "editing", shown->editing);
    cJSON_AddBoolToObject(state, "menu", shown->menu != MENU_NONE);
    cJSON_AddBoolToObject(state, "clickable",
                          under && under->act != ACT_NOTHING && under->act < ACT_PLOT);
    add_box(state, "textBox", renderer_text_area(self->renderer), scale);
    add_paragraphs(cJSON_AddArrayToObject(state, "paragraphs"), shown);
    add_controls(cJSON_AddArrayToObject(state, "controls"), shown, scale);
    add_flags(cJSON_AddObjectToObject(state, "flags"), shown);
    return hand_out(self, state);
}

const char *browser_chips(browser_window *self) {
    cJSON *names = cJSON_CreateArray();
    for (size_t i = 0; flag_chip_names(i); i++) {
        cJSON_AddItemToArray(names, cJSON_CreateString(flag_chip_names(i)));
    }
    return hand_out(self, names);
}
