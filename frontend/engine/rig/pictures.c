/* The last whole picture of a channel. */
#include "frontend/engine/rig/internal.h"

#include "frontend/formats/output/output.h"
#include "frontend/video/weaver.h"

#include <string.h>

enum { UNSCALED, SCALED, STREAMS };

struct picture_keeper {
    ll_chip *chip;
    unsigned channel;
    line_gatherer gatherer;
    bool signed_chroma;
    weaver *weavers[STREAMS];
    ll_rig_frame last[STREAMS];
};

static void keep(void *user, const woven_frame *frame) {
    ll_rig_frame *last = user;
    *last = (ll_rig_frame){sizeof *last, last->count + 1, frame->width, frame->height,
                           frame->y,     frame->cb,       frame->cr};
}

static void take_span(void *user, const ll_span *span) {
    picture_keeper *keeper = user;
    video_line lines[2];
    const size_t count = line_gather(&keeper->gatherer, span, lines);
    if (count > 0 && lines[0].number == 1) {
        ll_status status = {.size = sizeof status};
        ll_channel_status(keeper->chip, keeper->channel, &status);
        keeper->signed_chroma = status.signed_chroma;
    }
    for (size_t i = 0; count > 0 && i < STREAMS; i++) {
        video_line *line = &lines[i < count ? i : 0];
        line->signed_chroma = keeper->signed_chroma;
        weaver_add(keeper->weavers[i], line);
    }
}

static unsigned chosen_channel(const ll_rig *rig, unsigned channel) {
    return channel ? channel : (unsigned)flag_number(rig->arguments, "channel", 1);
}

static void free_keeper(picture_keeper *keeper) {
    for (size_t i = 0; keeper && i < STREAMS; i++) {
        weaver_free(keeper->weavers[i]);
    }
    free(keeper);
}

static void start_weaving(picture_keeper *keeper) {
    keeper->gatherer = (line_gatherer){0};
    for (size_t i = 0; i < STREAMS; i++) {
        weaver_free(keeper->weavers[i]);
        keeper->last[i] = (ll_rig_frame){0};
        keeper->weavers[i] = weaver_new(i == SCALED, keep, &keeper->last[i]);
    }
}

void rig_forget_pictures(ll_rig *rig) {
    for (size_t i = 0; i < LL_CHANNELS_MAX; i++) {
        if (rig->keepers[i]) {
            start_weaving(rig->keepers[i]);
        }
    }
}

static void add_keeper(ll_rig *rig, void *user) {
    picture_keeper *keeper = io_alloc(1, sizeof *keeper);
    keeper->chip = rig->chip;
    keeper->channel = *(const unsigned *)user;
    start_weaving(keeper);
    if (ll_tap_add(rig->chip, keeper->channel, LL_TAP_BYTES, take_span, keeper) == LL_OK) {
        rig->keepers[keeper->channel - 1] = keeper;
    } else {
        free_keeper(keeper);
    }
}

ll_result ll_rig_keep_pictures(ll_rig *rig, unsigned channel) {
    channel = chosen_channel(rig, channel);
    if (channel > ll_model_describe(ll_chip_model(rig->chip))->channels) {
        return LL_BAD_ARGUMENT;
    }
    if (!rig->keepers[channel - 1]) {
        rig_guarded(rig, add_keeper, &channel);
    }
    return rig->keepers[channel - 1] ? LL_OK : LL_NO_ROOM;
}

bool ll_rig_picture(const ll_rig *rig, unsigned channel, ll_rig_frame *frame) {
    channel = chosen_channel(rig, channel);
    const picture_keeper *keeper = channel <= LL_CHANNELS_MAX ? rig->keepers[channel - 1] : NULL;
    if (!keeper || frame->size < sizeof frame->size) {
        return false;
    }
    const output_stream stream = (output_stream)flag_number(rig->arguments, "stream", OUTPUT_ANY);
    const bool scaled =
        stream == OUTPUT_SCALED || (stream == OUTPUT_ANY && keeper->last[UNSCALED].count == 0);
    ll_rig_frame last = keeper->last[scaled ? SCALED : UNSCALED];
    last.size = frame->size;
    memcpy(frame, &last, last.size < sizeof last ? last.size : sizeof last);
    return last.count > 0;
}

/* After the board, whose taps point here. */
void rig_free_pictures(ll_rig *rig) {
    for (size_t i = 0; i < LL_CHANNELS_MAX; i++) {
        free_keeper(rig->keepers[i]);
    }
}
