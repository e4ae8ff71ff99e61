/* Lesson steps: a page, what it points at, and its exercise. */
#include "frontend/base/words.h"
#include "frontend/engine/vector/parser.h"

enum { POINT_LINES_MAX = 625 };

static const char *parse_paragraphs(parser *p, const cJSON *node) {
    if (!cJSON_IsArray(node)) {
        return parse_text(p, node, "");
    }
    io_buffer text = {0};
    for (const cJSON *item = node->child; item && !p->failed; item = item->next) {
        io_buffer_print(&text, "%s%s", text.size ? "\n\n" : "", parse_text(p, item, ""));
    }
    const char *kept = parse_keep(p, text.data, text.size);
    io_buffer_free(&text);
    return kept;
}

static const char *parse_field_name(parser *p, const cJSON *node, const vec_lesson *lesson) {
    const char *name = parse_text(p, node, NULL);
    ll_field field = {.size = sizeof field};
    for (size_t i = 0;
         name && lesson->address != VEC_ANY &&
         ll_model_field(parse_model(p), lesson->space, (unsigned)lesson->address, i, &field);
         i++) {
        if (io_same_word(field.name, name)) {
            return field.name;
        }
    }
    if (name) {
        parse_fail(p, node, "\"%.40s\" is not a field of the \"register\" given", name);
    }
    return NULL;
}

static void parse_point(parser *p, const cJSON *node, vec_lesson *lesson) {
    parse_object(p, node,
                 KEYS("line", "lines", "clock", "clocks", "pin", "register", "space", "field"),
                 NULL);
    lesson->line = (int)parse_integer(p, json_member(node, "line"), 1, POINT_LINES_MAX, VEC_ANY);
    lesson->lines = (int)parse_integer(p, json_member(node, "lines"), 1, POINT_LINES_MAX, VEC_ANY);
    lesson->clock =
        (int)parse_integer(p, json_member(node, "clock"), 0, LL_LINE_CLOCKS_MAX - 1, VEC_ANY);
    lesson->clocks =
        (int)parse_integer(p, json_member(node, "clocks"), 1, LL_LINE_CLOCKS_MAX, VEC_ANY);
    const cJSON *pin = json_member(node, "pin"), *address = json_member(node, "register");
    lesson->pin = parse_output_pin(p, pin, parse_text(p, pin, NULL));
    lesson->space = parse_space(p, json_member(node, "space"));
    lesson->address = address ? (int)parse_register(p, address, NULL, lesson->space) : VEC_ANY;
    lesson->field = parse_field_name(p, json_member(node, "field"), lesson);
}

static vec_texts parse_texts(parser *p, const cJSON *node) {
    const size_t count = parse_list(p, node);
    const char **items = parse_alloc(p, count, sizeof *items);
    const cJSON *item = count ? node->child : NULL;
    for (size_t i = 0; item; i++, item = item->next) {
        items[i] = parse_text(p, item, "");
    }
    return (vec_texts){count, items};
}

static const uint8_t *parse_wiring(parser *p, const cJSON *node) {
    if (parse_list(p, node) != VEC_WIRES) {
        parse_fail(p, node, "expected a list of %d wires, from D0", VEC_WIRES);
        return NULL;
    }
    uint8_t *wires = parse_alloc(p, VEC_WIRES, 1), *next = wires;
    for (const cJSON *item = node->child; item; item = item->next) {
        *next++ = (uint8_t)(cJSON_IsString(item) ? VEC_WIRE_LOW + parse_word(p, item, "level",
                                                                             KEYS("low", "high"), 0)
                                                 : parse_integer(p, item, 0, VEC_WIRES - 1, 0));
    }
    return wires;
}

static const vec_exercise *parse_exercise(parser *p, const cJSON *node) {
    if (!node || !parse_object(p, node, KEYS("hints", "choices", "answer", "wiring"), NULL)) {
        return NULL;
    }
    const cJSON *choices = json_member(node, "choices"), *wiring = json_member(node, "wiring");
    vec_exercise *exercise = parse_alloc(p, 1, sizeof *exercise);
    exercise->hints = parse_texts(p, json_member(node, "hints"));
    exercise->wiring = wiring ? parse_wiring(p, wiring) : NULL;
    if (choices || json_member(node, "answer")) {
        exercise->choices = parse_texts(p, parse_need(p, node, "choices"));
        const int64_t count = (int64_t)exercise->choices.count;
        if (count < 2 || count > VEC_CHOICES_MAX) {
            parse_fail(p, choices ? choices : node, "expected 2 to %d choices", VEC_CHOICES_MAX);
        }
        exercise->answer = (size_t)parse_integer(p, parse_need(p, node, "answer"), 1, count, 1) - 1;
    }
    return exercise;
}

void parse_lesson(parser *p, const cJSON *step, const cJSON *value) {
    if (!parse_step_keys(p, step, KEYS("lesson", "text", "view", "point", "exercise"))) {
        return;
    }
    vec_lesson *lesson = parse_alloc(p, 1, sizeof *lesson);
    lesson->title = parse_text(p, value, "");
    lesson->text = parse_paragraphs(p, json_member(step, "text"));
    int view = parse_word(
        p, json_member(step, "view"), "view",
        KEYS("raster", "picture", "line", "field", "registers", "vbi", "i2c", "scope"), -1);
    /* The last is the released name of the Line view. */
    lesson->view =
        VEC_VIEW_RASTER + view > VEC_VIEW_I2C ? VEC_VIEW_LINE : (vec_view)(VEC_VIEW_RASTER + view);
    parse_point(p, json_member(step, "point"), lesson);
    lesson->exercise = parse_exercise(p, json_member(step, "exercise"));
    parse_add(p, VEC_LESSON)->lesson = lesson;
}
