/* The user's changes as words, which a link or --edit gives back: "03=09 standard=ntsc noisy". */
#include "frontend/base/number.h"
#include "frontend/base/words.h"
#include "frontend/window/viewer/viewer.h"

#include <stdarg.h>
#include <string.h>

enum { SETTLING_FRAMES = 12 /* enough to lock to another standard */, WORDS_MAX = 4096 };

void viewer_note_edit(viewer *self, const char *format, ...) {
    /* A change after going back drops those that lay ahead. */
    while (self->edit_words.count > 0 &&
           self->edit_words.items[self->edit_words.count - 1].clock > self->scene->clock) {
        self->edit_words.count--;
    }
    edit_word *word = IO_PUSH(&self->edit_words);
    *word = (edit_word){self->scene->clock, self->focus};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(word->text, sizeof word->text, format, arguments);
    va_end(arguments);
}

bool viewer_write(viewer *self, ll_space space, unsigned address, uint16_t value) {
    io_error error;
    if (!viewer_check(self, self->source->ops->write(self->source, space, address, value, &error),
                      &error)) {
        return false;
    }
    viewer_note_edit(self, "%s%02X=%02X", space == LL_SPACE_DIRECT ? "" : "indirect:", address,
                     value);
    return true;
}

char *viewer_edits_text(const viewer *self) {
    io_buffer text = {0};
    source_focus target = {.channel = 1};
    io_buffer_clear(&text);
    for (size_t i = 0;
         i < self->edit_words.count && self->edit_words.items[i].clock <= self->scene->clock; i++) {
        const edit_word *word = &self->edit_words.items[i];
        if (word->target.chip != target.chip) {
            io_buffer_print(&text, "on=%u ", word->target.chip + 1);
            target.channel = 1;
        }
        if (word->target.channel != target.channel) {
            io_buffer_print(&text, "channel=%u ", word->target.channel);
        }
        target = word->target;
        io_buffer_print(&text, "%s ", word->text);
    }
    if (self->answer != NO_ANSWER) {
        io_buffer_print(&text, "answer=%d", self->answer + 1);
    }
    io_trim(text.data);
    return text.data;
}

static const char *pattern_name(size_t index) {
    return ll_pattern_name((ll_pattern)index);
}

static bool apply_write(viewer *self, const char *key, const char *value, io_error *error) {
    const char *colon = strchr(key, ':');
    const ll_space space = colon ? LL_SPACE_INDIRECT : LL_SPACE_DIRECT;
    const size_t size = ll_model_space_size(self->scene->model, space);
    uint64_t address = 0, data = 0;
    if (size == 0 || (colon && !io_starts_with(key, "indirect:"))) {
        return io_fail(error, "this chip has no such register space");
    }
    return io_parse_hex(colon ? colon + 1 : key, size - 1, &address, error) &&
           io_parse_hex(value, colon ? UINT16_MAX : UINT8_MAX, &data, error) &&
           (viewer_write(self, space, (unsigned)address, (uint16_t)data) ||
            io_fail(error, "%s", self->notice));
}

static bool apply_word(viewer *self, const char *key, const char *value, io_error *error) {
    static const char *const switches[] = {
        [OPTION_ENCODED] = "composite", "monochrome", "noisy", "plug", NULL};
    static const char *const keys[] = {"picture", "standard", "on", "channel", "answer", NULL};
    static const action acts[] = {ACT_PATTERN, ACT_STANDARD, ACT_CHIP, ACT_CHANNEL, ACT_ANSWER};
    const int index = io_find_word(key, value ? keys : switches);
    if (index < 0) {
        return value ? apply_write(self, key, value, error)
                     : io_fail_unknown(error, "change", key, switches);
    }
    const action act = value ? acts[index] : switches[index + 1] ? ACT_OPTION : ACT_PLUG;
    const vec_exercise *exercise = viewer_exercise(self);
    const size_t most = act == ACT_CHIP      ? self->scene->chip_count
                        : act == ACT_CHANNEL ? self->scene->channel_count
                        : exercise           ? exercise->choices.count
                                             : 0;
    uint64_t number = 0;
    int argument = index;
    if (act == ACT_PATTERN || act == ACT_STANDARD) {
        argument =
            flag_choose(act == ACT_PATTERN ? pattern_name : flag_standard_names, key, value, error);
    } else if (value) {
        const bool is_good = most ? io_parse_unsigned(value, 1, most, &number, error)
                                  : io_fail(error, "this page asks no question");
        argument = is_good ? (int)number - (act != ACT_CHANNEL) : -1;
    }
    if (argument < 0) {
        return false;
    }
    viewer_act(self, act, argument);
    return !self->notice[0] || !self->notice_is_bad || io_fail(error, "%s", self->notice);
}

bool viewer_apply_edits(viewer *self, const char *text, io_error *error) {
    if (!viewer_can(self, ACT_EDIT)) {
        return io_fail(error, "a capture has no chip to change");
    }
    const source_focus focus = self->focus;
    const bool was_playing = self->playing;
    char *copy = io_copy_text(text), *rest = copy;
    bool is_good = viewer_focus(self, 0, 1) || io_fail(error, "%s", self->notice);
    size_t count = 0;
    for (char *word; is_good && (word = io_next_field(&rest, " "));) {
        const char *key = io_next_field(&word, "=");
        is_good =
            ++count <= WORDS_MAX || io_fail(error, "there are more than %d changes", WORDS_MAX);
        is_good = is_good &&
                  (!*key || apply_word(self, key, word, error) || io_fail_in(error, "%.40s", key));
    }
    free(copy);
    self->playing = was_playing;
    is_good = is_good &&
              self->source->ops->seek(
                  self->source,
                  self->scene->clock + SETTLING_FRAMES * scene_frame_clocks(self->scene), error);
    return is_good &&
           (viewer_focus(self, focus.chip, focus.channel) || io_fail(error, "%s", self->notice));
}
