#include "frontend/window/scene/captions.h"

#include "frontend/base/utf8.h"
#include "frontend/base/words.h"
#include "frontend/formats/vbi/captions.h"

#include <stdio.h>
#include <string.h>

/* First bytes, for a field's first channel. */
enum { MID_ROW = 0x11, COMMAND = 0x14, COMMAND_FIELD_2 = 0x15, TAB = 0x17, SECOND_CHANNEL = 0x08 };

/* Second bytes of commands. */
enum {
    RESUME_LOADING = 0x20,
    BACKSPACE = 0x21,
    DELETE_TO_END = 0x24,
    ROLL_UP_2 = 0x25,
    ROLL_UP_4 = 0x27,
    RESUME_DIRECT = 0x29,
    TEXT_RESTART = 0x2A,
    RESUME_TEXT = 0x2B,
    ERASE_DISPLAYED = 0x2C,
    CARRIAGE_RETURN = 0x2D,
    ERASE_HIDDEN = 0x2E,
    END_OF_CAPTION = 0x2F,
};

static caption_row *cursor_row(caption_channel *self) {
    return &self->memories[self->displayed ^ (self->style == CAPTION_POP_ON)][self->row];
}

static void erase(caption_channel *self, unsigned memory) {
    memset(self->memories[memory], 0, sizeof self->memories[memory]);
}

/* Beyond the last column, each letter replaces the one before. */
static void put_letters(caption_channel *self, const char *letters) {
    uint32_t code;
    for (size_t bytes;
         self->style != CAPTION_OFF && *letters && (bytes = io_utf8_character(letters, &code));
         letters += bytes) {
        self->column -= self->column == CAPTION_COLUMNS;
        char *cell = cursor_row(self)->letters[self->column++];
        snprintf(cell, sizeof cursor_row(self)->letters[0], "%.*s", (int)bytes, letters);
    }
}

/* Moves the rolling rows so that they end at `last`, and clears all others. */
static void move_window(caption_channel *self, unsigned last, unsigned rows) {
    caption_row old[CAPTION_SCREEN_ROWS], *shown = self->memories[self->displayed];
    memcpy(old, shown, sizeof old);
    erase(self, self->displayed);
    for (unsigned i = 0; i < rows && i <= last && i <= self->row; i++) {
        shown[last - i] = old[self->row - i];
    }
}

static void roll_up(caption_channel *self, unsigned rows) {
    if (self->style != CAPTION_ROLL_UP) {
        erase(self, 0);
        erase(self, 1);
        self->row = CAPTION_SCREEN_ROWS - 1;
        self->column = 0;
    }
    self->style = CAPTION_ROLL_UP;
    self->rolling_rows = rows;
    move_window(self, self->row, rows);
}

static void obey(caption_channel *self, unsigned command) {
    if (command == RESUME_LOADING || command == END_OF_CAPTION) {
        self->style = CAPTION_POP_ON;
        self->displayed ^= command == END_OF_CAPTION;
    } else if (command == RESUME_DIRECT) {
        self->style = CAPTION_PAINT_ON;
    } else if (command >= ROLL_UP_2 && command <= ROLL_UP_4) {
        roll_up(self, command - ROLL_UP_2 + 2);
    } else if (command == ERASE_DISPLAYED || command == ERASE_HIDDEN) {
        erase(self, self->displayed ^ (command == ERASE_HIDDEN));
    } else if (command == BACKSPACE && self->column > 0) {
        cursor_row(self)->letters[--self->column][0] = '\0';
    } else if (command == DELETE_TO_END) {
        for (unsigned i = self->column; i < CAPTION_COLUMNS; i++) {
            cursor_row(self)->letters[i][0] = '\0';
        }
    } else if (command == CARRIAGE_RETURN && self->style == CAPTION_ROLL_UP) {
        move_window(self, self->row - (self->row > 0), self->row > 0 ? self->rolling_rows - 1 : 0);
        self->column = 0;
    }
}

/* A preamble address code gives the row in four scattered bits, and may indent by fours. */
static void go_to_address(caption_channel *self, unsigned first, unsigned second) {
    static const uint8_t rows[] = {10, 10, 0, 1, 2, 3, 11, 12, 13, 14, 4, 5, 6, 7, 8, 9};
    const unsigned row = rows[(first & 7) << 1 | (second >> 5 & 1)];
    if (self->style == CAPTION_ROLL_UP) {
        move_window(self, row, self->rolling_rows);
    }
    self->row = row;
    self->column = second & 0x10 ? (second & 0x0E) * 2 : 0;
}

static void take_code(caption_channel *self, unsigned first, unsigned second,
                      const vbi_caption_meaning *meaning) {
    if (second >= 0x40) {
        go_to_address(self, first, second);
    } else if (meaning->letters[0]) {
        self->column -= meaning->replaces_last && self->column > 0;
        put_letters(self, meaning->letters);
    } else if (first == MID_ROW) {
        put_letters(self, " ");
    } else if (first == TAB && second > 0x20 && second <= 0x23 &&
               self->column + (second & 3) < CAPTION_COLUMNS) {
        self->column += second & 3;
    } else if (first == COMMAND || first == COMMAND_FIELD_2) {
        obey(self, second);
    }
}

void captions_add(caption_decoder *self, bool second_field, const uint8_t pair[2]) {
    struct caption_field *field = &self->fields[second_field];
    const unsigned first = pair[0] & 0x7FU, second = pair[1] & 0x7FU, code = first << 8 | second;
    const bool is_code = first >= 0x10 && first < 0x20,
               is_repeat = is_code && code == field->last_code;
    const bool is_intact = ll_parity_holds(pair[0]) && ll_parity_holds(pair[1]);
    field->last_code = is_code && is_intact && !is_repeat ? code : 0;
    if (is_repeat || (is_code && !is_intact) || code == 0) {
        return;
    }
    const unsigned group = first & ~(unsigned)SECOND_CHANNEL;
    if (is_code) {
        field->channel = first != group;
    }
    /* Extended data and the text channels have the field until a command resumes captions. */
    if ((group == COMMAND || group == COMMAND_FIELD_2) && second < 0x40) {
        const bool resumes = second == RESUME_LOADING || second == RESUME_DIRECT ||
                             second == END_OF_CAPTION ||
                             (second >= ROLL_UP_2 && second <= ROLL_UP_4);
        field->is_other_data =
            !resumes && (field->is_other_data || second == TEXT_RESTART || second == RESUME_TEXT);
    }
    field->is_other_data |= first > 0 && first < 0x10;
    if (field->is_other_data) {
        return;
    }
    caption_channel *channel = &self->channels[2 * second_field + field->channel];
    const vbi_caption_meaning meaning = vbi_caption_decode(pair);
    channel->has_come = true;
    if (is_code) {
        take_code(channel, group, second, &meaning);
    } else {
        put_letters(channel, meaning.letters);
    }
}

size_t captions_text(const caption_channel *channel, char rows[CAPTION_ROWS][CAPTION_BYTES]) {
    size_t count = 0;
    for (size_t row = 0; row < CAPTION_SCREEN_ROWS && count < CAPTION_ROWS; row++) {
        char text[CAPTION_BYTES], *end = text;
        for (size_t column = 0; column < CAPTION_COLUMNS; column++) {
            const char *letter = channel->memories[channel->displayed][row].letters[column];
            end = stpcpy(end, *letter ? letter : " ");
        }
        const char *trimmed = io_trim(text);
        if (*trimmed) {
            snprintf(rows[count++], CAPTION_BYTES, "%s", trimmed);
        }
    }
    return count;
}
