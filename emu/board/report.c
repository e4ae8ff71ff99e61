/* Telling the user: diagnostics, events, and the assumptions that a run depended on. */
#include "emu/board/board.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static ll_place place_of(const ll_board *board, const ll_chip *chip, unsigned channel) {
    if (board->output_count == 0) {
        return (ll_place){.clock = board->clock};
    }
    const ll_output *output =
        chip ? ll_chip_output(chip, channel != 0 ? channel : 1) : board->outputs[0];
    return ll_output_place(output, ll_board_clock(board));
}

void ll_on_diagnostic(ll_board *board, ll_diagnostic_fn *callback, void *user) {
    board->on_diagnostic = callback;
    board->diagnostic_user = user;
}

static void tell(const ll_chip *chip, unsigned channel, const ll_diagnostic_type *type,
                 const char *text) {
    const ll_diagnostic diagnostic = {
        .size = sizeof diagnostic,
        .id = type->id,
        .kind = type->kind,
        .chip = chip,
        .channel = channel,
        .place = place_of(chip->board, chip, channel),
        .text = text,
    };
    chip->board->on_diagnostic(chip->board->diagnostic_user, &diagnostic);
}

static bool hold(ll_board *board, const ll_held_diagnostic *raised) {
    for (ll_held_diagnostic *held = board->held; held < board->held + board->held_count; held++) {
        if (held->type == raised->type && strcmp(held->text, raised->text) == 0) {
            held->channels |= raised->channels;
            return true;
        }
    }
    if (board->held_count == LL_HELD_DIAGNOSTICS_MAX) {
        return false;
    }
    board->held[board->held_count++] = *raised;
    return true;
}

void ll_diagnose(ll_chip *chip, unsigned channel, const ll_diagnostic_type *type,
                 const char *format, ...) {
    if (!chip->board->on_diagnostic) {
        return;
    }
    ll_held_diagnostic raised = {.type = type, .channel = channel, .channels = 1U << channel};
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(raised.text, sizeof raised.text, format, arguments);
    va_end(arguments);
    if (chip->board->gathering != chip || chip->model->info.channels == 1 || channel == 0 ||
        !hold(chip->board, &raised)) {
        tell(chip, channel, type, raised.text);
    }
}

static void tell_of_several(const ll_chip *chip, const ll_held_diagnostic *held) {
    char text[sizeof "channels 1, 2, 3, 4: " + LL_DIAGNOSTIC_BYTES_MAX];
    size_t length = (size_t)snprintf(text, sizeof text, "channels %u", held->channel);
    for (unsigned channel = 1; channel <= LL_CHANNELS_MAX; channel++) {
        if (channel != held->channel && (held->channels >> channel & 1U) != 0) {
            length += (size_t)snprintf(text + length, sizeof text - length, ", %u", channel);
        }
    }
    (void)snprintf(text + length, sizeof text - length, ": %s", held->text);
    tell(chip, 0, held->type, text);
}

void ll_tell_held_diagnostics(ll_chip *chip) {
    ll_board *board = chip->board;
    for (const ll_held_diagnostic *held = board->held; held < board->held + board->held_count;
         held++) {
        if (held->channels == 1U << held->channel) {
            tell(chip, held->channel, held->type, held->text);
        } else {
            tell_of_several(chip, held);
        }
    }
    board->held_count = 0;
}

ll_result ll_observer_add(ll_board *board, ll_event_fn *callback, void *user) {
    if (!callback) {
        return LL_BAD_ARGUMENT;
    }
    if (board->observer_count == LL_OBSERVERS_MAX) {
        return LL_NO_ROOM;
    }
    board->observers[board->observer_count++] = (ll_observer){callback, user};
    return LL_OK;
}

void ll_observer_remove(ll_board *board, ll_event_fn *callback, void *user) {
    size_t kept = 0;
    for (size_t i = 0; i < board->observer_count; i++) {
        if (board->observers[i].callback != callback || board->observers[i].user != user) {
            board->observers[kept++] = board->observers[i];
        }
    }
    board->observer_count = kept;
}

void ll_board_announce(ll_board *board, const ll_chip *chip, unsigned channel, ll_event event) {
    if (board->observer_count == 0) {
        return;
    }
    event.size = sizeof event;
    event.chip = chip;
    event.channel = channel;
    event.place = place_of(board, chip, channel);
    for (size_t i = 0; i < board->observer_count; i++) {
        board->observers[i].callback(board->observers[i].user, &event);
    }
}

void ll_announce(ll_chip *chip, unsigned channel, ll_event event) {
    ll_board_announce(chip->board, chip, channel, event);
}

void ll_channel_interrupt(ll_channel *channel, bool active) {
    ll_output *output = ll_chip_output(channel->chip, channel->number);
    if (output->interrupt != active) {
        output->interrupt = active;
        ll_announce(channel->chip, channel->number,
                    (ll_event){.kind = LL_EVENT_INTERRUPT, .value = active});
    }
}

void ll_assume(ll_chip *chip, const ll_assumption *assumption) {
    for (size_t i = 0; i < LL_ASSUMPTIONS_MAX; i++) {
        const ll_assumption *entry = ll_model_assumption(chip->model, i);
        if (!entry || entry == assumption) {
            chip->assumed[i] = entry;
            return;
        }
    }
}

bool ll_leaned_on(const ll_chip *chip, size_t index) {
    return index < LL_ASSUMPTIONS_MAX && chip->assumed[index];
}
