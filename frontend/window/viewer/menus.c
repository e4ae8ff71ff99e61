/* What the menus offer, and the changes of signal that one of them makes. */
#include "frontend/base/json_writer.h"
#include "frontend/engine/input/source.h"
#include "frontend/platform/path.h"
#include "frontend/window/viewer/viewer.h"

#include <string.h>

enum { NOISE_MV = 30 };

static size_t list_inputs(const viewer *self, menu_item *items) {
    const vec_input *input = self->source->input;
    const ll_signal *signal = input && !input->composite_path ? &input->signal : NULL;
    size_t count = 0;
    items[count++] = (menu_item){"Picture"};
    for (ll_pattern i = 0; ll_pattern_name(i); i++) {
        items[count++] = (menu_item){ll_pattern_name(i), NULL, ACT_PATTERN, (int)i,
                                     signal && !input->picture_path && signal->pattern == i};
    }
    items[count++] = (menu_item){"Standard"};
    for (ll_standard i = 0; ll_standard_name(i); i++) {
        items[count++] = (menu_item){ll_standard_name(i), NULL, ACT_STANDARD, (int)i,
                                     signal && signal->standard == i};
    }
    items[count++] = (menu_item){"Signal"};
    items[count++] = (menu_item){"plugged in", "U", ACT_PLUG, 0, input};
    items[count++] = (menu_item){"composite", NULL, ACT_OPTION, OPTION_ENCODED,
                                 signal && signal->path == LL_SIGNAL_ENCODED};
    items[count++] = (menu_item){"monochrome", NULL, ACT_OPTION, OPTION_MONOCHROME,
                                 signal && signal->monochrome};
    items[count++] =
        (menu_item){"noisy", NULL, ACT_OPTION, OPTION_NOISY, signal && signal->noise_mv > 0};
    return count;
}

static size_t list_lessons(viewer *self, menu_item *items) {
    lessons_find(&self->lessons);
    const lesson_file *open = viewer_lesson_file(self);
    size_t count = 0;
    items[count++] = (menu_item){self->lessons.count ? "Lessons" : "No lessons are installed"};
    for (size_t i = 0; i < self->lessons.count && count + 1 < MENU_ITEMS_MAX; i++) {
        const lesson_file *each = &self->lessons.items[i];
        if (each->is_exercise && each->number == 1) {
            items[count++] = (menu_item){"Exercises"};
        }
        items[count++] = (menu_item){each->name, NULL, ACT_LESSON, (int)i, each == open};
    }
    return count;
}

size_t viewer_menu_items(viewer *self, menu_item items[MENU_ITEMS_MAX]) {
    static const char *const search_keys[] = {"P", "W", "I", "X"};
    size_t count = 0;
    switch (self->menu) {
    case MENU_LESSONS:
        return list_lessons(self, items);
    case MENU_INPUT:
        return list_inputs(self, items);
    case MENU_SAVE:
        items[count++] = (menu_item){self->is_in_browser ? "Download" : "Save in this folder"};
        items[count++] = (menu_item){"a screenshot", "S", ACT_SCREENSHOT};
        items[count++] = (menu_item){"what was done, as a vector", "V", ACT_SAVE};
        return count;
    case MENU_SPEED:
        items[count++] = (menu_item){"Speed"};
        for (size_t i = 0; speed_name(i); i++) {
            items[count++] = (menu_item){speed_name(i), NULL, ACT_SPEED, (int)i, self->speed == i};
        }
        return count;
    case MENU_SEARCH:
        items[count++] = (menu_item){"Run to the next"};
        for (trigger i = TRIGGER_PACKET; i <= TRIGGER_FAULT; i++) {
            items[count++] = (menu_item){trigger_name(i), search_keys[i], ACT_SEARCH, (int)i};
        }
        return count;
    default:
        return 0;
    }
}

/* ---- Changing the signal ---- */

/* NULL only removes the key. */
static void set(cJSON *json, const char *key, cJSON *value) {
    cJSON_Delete(cJSON_DetachItemViaPointer(json, (cJSON *)json_member(json, key)));
    if (value) {
        cJSON_AddItemToObject(json, key, value);
    }
}

static void change(cJSON *json, const ll_signal *had, action act, int argument) {
    if (act == ACT_PATTERN) {
        set(json, "colour", NULL);
        set(json, "picture", cJSON_CreateString(ll_pattern_name((ll_pattern)argument)));
    } else if (act == ACT_STANDARD) {
        if (ll_standard_lines(had->standard) != ll_standard_lines((ll_standard)argument)) {
            set(json, "vbi", NULL); /* its services and lines belong to the other system */
        }
        set(json, "standard", cJSON_CreateString(ll_standard_name((ll_standard)argument)));
    } else if (act == ACT_OPTION && argument == OPTION_ENCODED) {
        set(json, "s_video", NULL);
        set(json, "encoded", cJSON_CreateBool(had->path != LL_SIGNAL_ENCODED));
    } else if (act == ACT_OPTION && argument == OPTION_MONOCHROME) {
        set(json, "monochrome", cJSON_CreateBool(!had->monochrome));
    } else if (act == ACT_OPTION) {
        set(json, "noise_mv", cJSON_CreateNumber(had->noise_mv ? 0 : NOISE_MV));
    }
}

/* Paused, there would be nothing to see. Takes over `json`; NULL pulls the plug. */
static bool connect_input(viewer *self, cJSON *json) {
    io_error error;
    char *text = json ? json_to_text(json) : NULL;
    const bool is_done =
        viewer_check(self, self->source->ops->connect(self->source, text, &error), &error);
    self->playing |= is_done;
    free(text);
    cJSON_Delete(json);
    return is_done;
}

/* The input to start a change from, or NULL for the default. Samples have no settings to keep. */
static const vec_input *input_to_change(const viewer *self, action act) {
    const vec_input *input = self->source->input ? self->source->input : self->unplugged;
    return input && (act == ACT_PLUG || !input->composite_path) ? input : NULL;
}

void viewer_act_on_signal(viewer *self, action act, int argument) {
    static const char *const options[] = {"composite", "monochrome", "noisy"};
    const vec_input *input = input_to_change(self, act);
    cJSON *json = NULL;
    if (act == ACT_PLUG && self->source->input) {
        self->unplugged = input;
    } else {
        json = input ? input_to_json(input) : cJSON_CreateObject();
        change(json, input ? &input->signal : &(ll_signal){0}, act, argument);
    }
    if (!connect_input(self, json)) {
        return;
    }
    if (act == ACT_PATTERN) {
        viewer_note_edit(self, "picture=%s", ll_pattern_name((ll_pattern)argument));
    } else if (act == ACT_STANDARD) {
        viewer_note_edit(self, "standard=%s", ll_standard_name((ll_standard)argument));
    } else {
        viewer_note_edit(self, "%s", act == ACT_PLUG ? "plug" : options[argument]);
    }
}

void viewer_play_film(viewer *self, const char *path) {
    const vec_input *input = input_to_change(self, ACT_PATTERN);
    cJSON *json = input ? input_to_json(input) : cJSON_CreateObject();
    set(json, "colour", NULL);
    set(json, "picture", cJSON_CreateString(path));
    if (connect_input(self, json)) {
        viewer_show(self, VEC_VIEW_PICTURE);
        return;
    }
    /* The message begins with a place in JSON that the user never saw. */
    const char *cause = strstr(self->notice, io_path_name(path));
    if (cause) {
        memmove(self->notice, cause, strlen(cause) + 1);
    }
}
