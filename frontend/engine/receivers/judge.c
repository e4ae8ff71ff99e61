#include "frontend/engine/receivers/judge.h"

#include "frontend/base/memory.h"
#include "frontend/video/line.h"

#include <string.h>

enum {
    LINES_MAX = 512,
    LATENCY_LINES = 8, /* a field is judged this far into the blanking after it */
    PICTURE_BYTES = 2 * LL_ACTIVE_PIXELS,
    CODE_BYTES = 4,
    CODE_F = 0x40,
    CODE_V = 0x20,
    CODE_H = 0x10,
};

/* What followed an SAV with V = 0. */
typedef struct sent_line {
    unsigned number, length;
    bool is_picture; /* one of the 576 or 480, which no receiver may drop */
    uint8_t bytes[LL_LINE_CLOCKS_MAX];
} sent_line;

typedef struct stored_line {
    unsigned length;                   /* up to the last byte that was handed over */
    int16_t bytes[LL_LINE_CLOCKS_MAX]; /* -1 in a gap */
} stored_line;

struct receiver_judge {
    line_gatherer gatherer;
    bool is_on;
    unsigned fields;
    char *fault;

    /* The present field: */
    bool is_judged;
    unsigned f, sent_count, blank_lines;
    sent_line sent[LINES_MAX];
    stored_line store[2][LINES_MAX];
    char *stray; /* about a byte that fits nowhere in the store */
};

/* ---- Verdicts ---- */

/* The first byte that is wrong, missing or too many; -1 if the line is right. */
static int first_difference(const stored_line *got, const sent_line *sent) {
    const unsigned needed = sent->length < PICTURE_BYTES ? sent->length : PICTURE_BYTES;
    for (unsigned x = 0; x < needed || x < got->length; x++) {
        if (x >= got->length || x >= sent->length || got->bytes[x] != sent->bytes[x]) {
            return (int)x;
        }
    }
    return -1;
}

/* As which line of that field the receiver has it, whatever follows its end; or -1. */
static int find_line(const receiver_judge *judge, unsigned field, const sent_line *sent) {
    for (int line = 0; line < LINES_MAX; line++) {
        const int x = first_difference(&judge->store[field][line], sent);
        if (x < 0 || x >= (int)sent->length) {
            return line;
        }
    }
    return -1;
}

static char *explain(const receiver_judge *judge, const sent_line *sent, unsigned line) {
    const stored_line *got = &judge->store[judge->f][line];
    const unsigned x = (unsigned)first_difference(got, sent);
    const int same_field = find_line(judge, judge->f, sent);
    if (same_field >= 0 && same_field != (int)line) {
        return io_format("came as line %d of its field, not as line %u", same_field, line);
    }
    if (find_line(judge, !judge->f, sent) >= 0) {
        return io_format("came with field = %u, but its F bit was %u", !judge->f, judge->f);
    }
    if (got->length == 0) {
        return io_format("is missing; the field had %u lines with V = 0", judge->sent_count);
    }
    for (const sent_line *other = judge->sent; other < judge->sent + judge->sent_count; other++) {
        if (other->is_picture && first_difference(got, other) < 0) {
            return io_format("belongs in line %u, where frame line %u came", line, other->number);
        }
    }
    if (x >= sent->length) {
        return io_format("had %u bytes between SAV and EAV, but %u came", sent->length,
                         got->length);
    }
    if (x >= got->length || got->bytes[x] < 0) {
        return io_format("lacks column %u", x);
    }
    return io_format("has %02Xh in column %u, where %02Xh was sent", (unsigned)got->bytes[x], x,
                     sent->bytes[x]);
}

/* A receiver may leave out the lines before the picture, and then counts from a later one. */
static unsigned dropped_lines(const receiver_judge *judge) {
    unsigned first = 0;
    while (first + 1 < judge->sent_count && !judge->sent[first].is_picture) {
        first++;
    }
    const int found = find_line(judge, judge->f, &judge->sent[first]);
    return found >= 0 && found <= (int)first ? first - (unsigned)found : 0;
}

/* NULL if the field was received well. */
static char *find_fault(const receiver_judge *judge) {
    const unsigned dropped = dropped_lines(judge);
    for (unsigned i = dropped; i < judge->sent_count; i++) {
        const sent_line *sent = &judge->sent[i];
        if (sent->is_picture && first_difference(&judge->store[judge->f][i - dropped], sent) >= 0) {
            char *how = explain(judge, sent, i - dropped);
            char *fault = io_format("frame line %u %s", sent->number, how);
            free(how);
            return fault;
        }
    }
    for (unsigned line = 0; line < LINES_MAX; line++) {
        if (judge->store[!judge->f][line].length != 0) {
            return io_format("line %u came with field = %u, while the F bit was %u", line,
                             !judge->f, judge->f);
        }
        if (judge->store[judge->f][line].length != 0 && line + dropped >= judge->sent_count) {
            return io_format("a line %u came, but the field had only %u lines with V = 0", line,
                             judge->sent_count);
        }
    }
    return judge->stray ? io_copy_text(judge->stray) : NULL;
}

static void end_field(receiver_judge *judge) {
    if (judge->is_judged && !judge->fault) {
        judge->fault = find_fault(judge);
    }
    judge->fields += judge->is_judged;
    judge->is_judged = false;
    judge->sent_count = 0;
    for (size_t line = 0; line < LINES_MAX; line++) {
        judge->store[0][line].length = judge->store[1][line].length = 0;
    }
    free(judge->stray);
    judge->stray = NULL;
}

/* ---- What was sent ---- */

/* The code within one bit of a byte, or 0. BT.656-4 table 3. */
static unsigned corrected(unsigned byte) {
    static const uint8_t codes[] = {0x80, 0x9D, 0xAB, 0xB6, 0xC7, 0xDA, 0xEC, 0xF1};
    for (size_t i = 0; i < IO_COUNT(codes); i++) {
        if (__builtin_popcount(byte ^ codes[i]) <= 1) {
            return codes[i];
        }
    }
    return 0;
}

/* Gives the line's SAV, and in `after` where the next byte is; or 0. */
static unsigned find_sav(const video_line *line, unsigned *after) {
    for (*after = CODE_BYTES; *after <= line->length; ++*after) {
        const uint8_t *at = line->bytes + *after - CODE_BYTES;
        const unsigned code = at[0] == 0xFF && at[1] == 0 && at[2] == 0 ? corrected(at[3]) : 0;
        if (code != 0 && !(code & CODE_H)) {
            return code;
        }
    }
    return 0;
}

static void take_span(void *user, const ll_span *span) {
    receiver_judge *judge = user;
    video_line lines[2];
    if (line_gather(&judge->gatherer, span, lines) == 0) {
        return;
    }
    unsigned after;
    const unsigned code = find_sav(lines, &after);
    if (code == 0 || code & CODE_V) {
        if (++judge->blank_lines == LATENCY_LINES) {
            end_field(judge);
        }
        return;
    }
    if (judge->sent_count == 0) {
        judge->is_judged = judge->is_on && judge->blank_lines != 0;
        judge->f = (code & CODE_F) != 0;
    }
    judge->blank_lines = 0;
    if (judge->sent_count == LINES_MAX) {
        end_field(judge); /* a stream without vertical blanking must not keep the judge waiting */
        return;
    }
    sent_line *sent = &judge->sent[judge->sent_count++];
    sent->number = lines->number;
    sent->length = lines->length - after;
    sent->is_picture = ll_picture_row(lines->frame_lines == 625 ? 576 : 480, lines->number) >= 0;
    memcpy(sent->bytes, lines->bytes + after, sent->length);
}

/* ---- The judge ---- */

receiver_judge *judge_new(ll_chip *chip) {
    receiver_judge *judge = io_alloc(1, sizeof *judge);
    ll_tap_add(chip, 1, LL_TAP_BYTES, take_span, judge);
    return judge;
}

void judge_free(receiver_judge *judge) {
    if (judge) {
        free(judge->fault);
        free(judge->stray);
    }
    free(judge);
}

void judge_set_on(receiver_judge *judge, bool on) {
    judge->is_on = on;
}

void judge_receive(receiver_judge *judge, unsigned field, unsigned line, unsigned column,
                   uint8_t sample) {
    if (field > 1 || line >= LINES_MAX || column >= LL_LINE_CLOCKS_MAX) {
        if (!judge->stray) {
            judge->stray = io_format("a byte came for field %d, line %d, column %d, which no "
                                     "stream has",
                                     (int)field, (int)line, (int)column);
        }
        return;
    }
    stored_line *stored = &judge->store[field][line];
    while (stored->length <= column) {
        stored->bytes[stored->length++] = -1;
    }
    stored->bytes[column] = sample;
}

bool judge_is_waiting(const receiver_judge *judge) {
    return judge->is_judged;
}

unsigned judge_fields(const receiver_judge *judge) {
    return judge->fields;
}

const char *judge_fault(const receiver_judge *judge) {
    return judge->fault;
}
