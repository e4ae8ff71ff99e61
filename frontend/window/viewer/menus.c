/* What the menus offer, and the changes of signal that one of them makes. */
#include "frontend/engine/input/source.h"
#include "frontend/window/viewer/viewer.h"

#include <string.h>

enum { NOISE_MV = 30 };

static size_t list_sources(const viewer *self, menu_item *items) {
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
    if (self->lessons.count == 0) {
        lessons_find(&self->lessons);
    }
    size_t count = 0;
    items[count++] = (menu_item){self->lessons.count ? "Lessons" : "No lessons are installed"};
    for (size_t i = 0; i < self->lessons.count && count < MENU_ITEMS_MAX; i++) {
        const char *name = self->lessons.items[i].name;
        items[count++] =
            (menu_item){name, NULL, ACT_LESSON, (int)i, strcmp(name, self->source->title) == 0};
    }
    return count;
}

size_t viewer_menu_items(viewer *self, menu_item items[MENU_ITEMS_MAX]) {
    static const char *const search_keys[] = {"P", "W", "I", "X"};
    size_t count = 0;
    switch (self->menu) {
    case MENU_LESSONS:
        return list_lessons(self, items);
    case MENU_SOURCE:
        return list_sources(self, items);
    case MENU_SAVE:
        items[count++] = (menu_item){"Save in this folder"};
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

/* Paused, there would be nothing to see. */
static void connect_input(viewer *self, const char *json) {
    io_error error;
    if (viewer_check(self, self->source->ops->connect(self->source, json, &error), &error)) {
        self->playing = true;
    }
}

void viewer_act_on_signal(viewer *self, action act, int argument) {
    const vec_input *input = self->source->input;
    if (act == ACT_PLUG && input) {
        self->unplugged = input;
        connect_input(self, NULL);
        return;
    }
    input = input ? input : self->unplugged;
    input = input && (act == ACT_PLUG || !input->composite_path) ? input : NULL;
    cJSON *json = input ? input_to_json(input) : cJSON_CreateObject();
    change(json, input ? &input->signal : &(ll_signal){0}, act, argument);
    char *text = cJSON_PrintUnformatted(json);
    connect_input(self, text);
    cJSON_free(text);
    cJSON_Delete(json);
}
