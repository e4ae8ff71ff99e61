#include "frontend/window/source/observer.h"

static ll_status status_of(const observer *self, unsigned channel) {
    ll_status status = {.size = sizeof status};
    ll_channel_status(self->chip, channel, &status);
    return status;
}

static void show_span(observer_tap *tap, const ll_span *span) {
    const observer *self = tap->owner;
    scene *into = self->scene;
    scene_channel *channel = &into->channels[tap->channel - 1];
    if (span->place.line_clock == 0) {
        channel->status = status_of(self, tap->channel);
    }
    buffered_line *line =
        tap->channel == into->channel ? frame_buffer_add(&into->frame, span) : NULL;
    if (line) {
        line->signed_chroma = channel->status.signed_chroma;
        line->fifo_bytes = channel->status.fifo_bytes;
        if (span->pins && span->place.line_clock == 0) {
            ll_input_waveform(self->chip, tap->channel,
                              into->frame.details[span->place.line - 1].millivolts);
        }
    }
    video_line lines[2];
    const size_t count = line_gather(&tap->gatherer, span, lines);
    if (count == 0) {
        return;
    }
    lines[0].signed_chroma = lines[count - 1].signed_chroma = channel->status.signed_chroma;
    screen_add(&channel->screens[0], &lines[0], LL_CONTENT_PICTURE, span->place.clock);
    screen_add(&channel->screens[1], &lines[count - 1], LL_CONTENT_SCALED, span->place.clock);
}

static void take_span(void *user, const ll_span *span) {
    const observer *self = ((observer_tap *)user)->owner;
    if (!self->is_miswired || span->clocks > LL_LINE_CLOCKS_MAX) {
        show_span(user, span);
        return;
    }
    uint8_t bytes[LL_LINE_CLOCKS_MAX];
    ll_span captured = *span;
    for (size_t i = 0; i < span->clocks; i++) {
        bytes[i] = self->miswired[span->bytes[i]];
    }
    captured.bytes = bytes;
    show_span(user, &captured);
}

void observer_set_wiring(observer *self, const uint8_t *wiring) {
    self->is_miswired = wiring;
    for (unsigned byte = 0; wiring && byte <= UINT8_MAX; byte++) {
        const unsigned levels = byte | 1U << VEC_WIRE_HIGH;
        unsigned captured = 0;
        for (unsigned wire = 0; wire < VEC_WIRES; wire++) {
            captured |= (levels >> wiring[wire] & 1) << wire;
        }
        self->miswired[byte] = (uint8_t)captured;
    }
}

static void take_event(void *user, const ll_event *event) {
    journal_add(&((observer *)user)->scene->journal, event);
}

static void remove_taps(observer *self) {
    for (unsigned i = 0; self->chip && i < self->scene->channel_count; i++) {
        ll_tap_remove(self->chip, i + 1, take_span, &self->taps[i]);
    }
}

static void add_taps(observer *self) {
    for (unsigned i = 0; !self->paused && i < self->scene->channel_count; i++) {
        const bool detail = self->focus.detail && i + 1 == self->focus.channel;
        self->taps[i].owner = self;
        self->taps[i].channel = i + 1;
        ll_tap_add(self->chip, i + 1, detail ? LL_TAP_PINS : LL_TAP_BYTES, take_span,
                   &self->taps[i]);
    }
}

static void list_registers(observer *self) {
    scene *into = self->scene;
    into->register_count = 0;
    for (ll_space space = LL_SPACE_DIRECT; space <= LL_SPACE_INDIRECT; space++) {
        for (unsigned address = 0; address < ll_model_space_size(into->model, space); address++) {
            ll_register about = {.size = sizeof about};
            if (into->register_count < SCENE_REGISTERS_MAX &&
                ll_model_register(into->model, space, address, &about)) {
                into->registers[into->register_count++] = (scene_register){
                    about, ll_peek_register(self->chip, into->channel, space, address)};
            }
        }
    }
}

void observer_focus(observer *self, source_focus focus) {
    scene *into = self->scene;
    remove_taps(self);
    const bool moves =
        !self->chip || focus.chip != self->focus.chip || focus.channel != self->focus.channel;
    self->focus = focus;
    into->chip = self->chip = ll_board_chip(runner_board(self->run), focus.chip);
    into->model = ll_chip_model(self->chip);
    into->dialect = ll_dialect_find(ll_model_describe(into->model)->name);
    into->channel_count = ll_model_describe(into->model)->channels;
    into->channel = focus.channel;
    if (moves) {
        frame_buffer_clear(&into->frame);
        list_registers(self);
    }
    add_taps(self);
}

void observer_set_paused(observer *self, bool paused) {
    if (paused == self->paused) {
        return;
    }
    remove_taps(self);
    self->paused = paused;
    add_taps(self);
}

void observer_start(observer *self, runner *run, scene *into) {
    *self = (observer){.run = run, .scene = into};
    into->chip_count = (unsigned)runner_vector(run)->chip_count;
    for (unsigned i = 0; i < into->chip_count; i++) {
        into->models[i] = runner_vector(run)->chips[i].model;
    }
    ll_observer_add(runner_board(run), take_event, self);
    observer_focus(self, (source_focus){.channel = 1});
    observer_update(self);
}

void observer_stop(observer *self) {
    remove_taps(self);
    ll_observer_remove(runner_board(self->run), take_event, self);
}

static void list_notes(const observer *self) {
    scene *into = self->scene;
    into->note_count = 0;
    const run_diagnostic *said;
    for (size_t i = 0; (said = runner_diagnostic(self->run, i)); i++) {
        const note_weight weight = said->kind == LL_DRIVER_ERROR ? NOTE_FAULT
                                   : said->kind == LL_ADVICE     ? NOTE_ADVICE
                                                                 : NOTE_REMARK;
        scene_add_note(into,
                       (scene_note){weight, said->id, ll_diagnostic_kind_name(said->kind),
                                    said->place, said->count},
                       said->text);
    }
    const run_failure *failure;
    for (size_t i = 0; (failure = runner_failure(self->run, i)); i++) {
        scene_add_note(into, (scene_note){NOTE_FAULT, "expectation", "failed", failure->place, 1},
                       failure->text);
    }
}

void observer_update(observer *self) {
    scene *into = self->scene;
    into->clock = ll_board_clock(runner_board(self->run));
    into->revision++;
    for (unsigned i = 0; i < into->channel_count; i++) {
        into->channels[i].status = status_of(self, i + 1);
        into->channels[i].floating = (ll_next_pins(self->chip, i + 1) & LL_DATA_FLOATS) != 0;
    }
    into->frame.frame_lines = ll_standard_lines(scene_status(into)->standard);
    into->frame.line_clocks = ll_standard_line_clocks(scene_status(into)->standard);
    for (scene_register *reg = into->registers; reg < into->registers + into->register_count;
         reg++) {
        const uint16_t value =
            ll_peek_register(self->chip, into->channel, reg->about.space, reg->about.address);
        if (value != reg->value) {
            *reg = (scene_register){reg->about, value, value ^ reg->value, into->clock};
        }
    }
    list_notes(self);
}

const vec_input *observer_input(const observer *self) {
    return runner_input(self->run, self->focus.chip, self->focus.channel,
                        scene_status(self->scene)->connector);
}
