#include "frontend/formats/vbi/captions.h"

#include <string.h>

enum {
    COLUMNS = 32,
    ROWS = 15,
    CAPTION_ROWS = 4,
    HOLD_FRAMES = 60,
    /* First bytes, for data channel 1: */
    SPECIAL = 0x11,
    EXTENDED = 0x12,
    COMMAND = 0x14,
    COMMAND_FIELD_2 = 0x15,
    TAB = 0x17,
    CHANNEL_2 = 0x08,
    /* Second bytes of commands: */
    RESUME_LOADING = 0x20,
    ERASE_HIDDEN = 0x2E,
    END_OF_CAPTION = 0x2F,
};

/* CTA-608-E tables 49, 50 and 5-10, from codes 20h, 1130h, 1220h and 1320h. */
static const char basic_set[] = " !\"#$%&'()á+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[é]íó"
                                "úabcdefghijklmnopqrstuvwxyzç÷Ññ█";
static const char special_set[] = "®°½¿™¢£♪à èâêîôû";
static const char extended_set[] = "ÁÉÓÚÜü‘¡*’—©℠•“”ÀÂÇÈÊËëÎÏïÔÙùÛ«»"
                                   "ÃãÍÌìÒòÕõ{}\\^_|~ÄäÖöß¥¤│ÅåØø┌┐└┘";

/* The two bytes that put the cursor at the start of each row, from row 1. */
static const uint16_t row_addresses[ROWS] = {0x1140, 0x1160, 0x1240, 0x1260, 0x1540,
                                             0x1560, 0x1640, 0x1660, 0x1740, 0x1760,
                                             0x1040, 0x1340, 0x1360, 0x1440, 0x1460};

static size_t letter_bytes(const char *text) {
    size_t bytes = 1;
    while ((text[bytes] & 0xC0) == 0x80) {
        bytes++;
    }
    return bytes;
}

static int find_letter(const char *set, const char *letter) {
    const size_t bytes = letter_bytes(letter);
    for (int index = 0; *set != '\0'; index++, set += letter_bytes(set)) {
        if (letter_bytes(set) == bytes && memcmp(set, letter, bytes) == 0) {
            return index;
        }
    }
    return -1;
}

static void add_letter(char *letters, const char *set, unsigned index) {
    for (; index > 0; index--) {
        set += letter_bytes(set);
    }
    strncat(letters, set, letter_bytes(set));
}

/* ---- Sending ---- */

void vbi_captions_send(vbi_captions *captions, uint8_t first, uint8_t second) {
    *IO_PUSH(&captions->cues) = (vbi_cue){captions->frames++, {first, second}};
}

static void send_code(vbi_captions *captions, unsigned first, unsigned second) {
    for (int copy = 0; copy < 2; copy++) {
        vbi_captions_send(captions, ll_parity_add((uint8_t)first), ll_parity_add((uint8_t)second));
    }
}

static void send_basic(vbi_captions *captions, int index) {
    const uint8_t byte = ll_parity_add((uint8_t)(' ' + index));
    vbi_cue *last = &captions->cues.items[captions->cues.count - 1];
    if (last->pair[1] == VBI_CAPTION_NULL) {
        last->pair[1] = byte;
    } else {
        vbi_captions_send(captions, byte, VBI_CAPTION_NULL);
    }
}

static bool send_letter(vbi_captions *captions, const char *letter, io_error *error) {
    int index = find_letter(basic_set, letter);
    if (index >= 0) {
        send_basic(captions, index);
    } else if ((index = find_letter(special_set, letter)) >= 0) {
        send_code(captions, SPECIAL, 0x30 + (unsigned)index);
    } else if ((index = find_letter(extended_set, letter)) >= 0) {
        send_basic(captions, '?' - ' '); /* what an older decoder shows */
        send_code(captions, EXTENDED + (unsigned)index / 32, 0x20 + (unsigned)index % 32);
    } else {
        return io_fail(error, "captions have no character \"%.*s\"", (int)letter_bytes(letter),
                       letter);
    }
    return true;
}

/* Where the row that starts here ends: at a newline, or at the last space that fits. */
static const char *end_of_row(const char *text) {
    const char *space = NULL;
    for (unsigned column = 0; *text != '\0' && *text != '\n';
         column++, text += letter_bytes(text)) {
        space = *text == ' ' ? text : space;
        if (column == COLUMNS) {
            return space ? space : text;
        }
    }
    return text;
}

static const char *next_row(const char *text) {
    const char *end = end_of_row(text);
    return end + (*end == ' ' || *end == '\n');
}

bool vbi_captions_add_text(vbi_captions *captions, const char *text, bool second_field,
                           io_error *error) {
    unsigned rows = 0;
    for (const char *row = text; *row != '\0' && rows <= CAPTION_ROWS; row = next_row(row)) {
        rows++;
    }
    if (rows > CAPTION_ROWS) {
        return io_fail(error, "a caption holds %d rows of %d characters; give a list of captions",
                       CAPTION_ROWS, COLUMNS);
    }
    const unsigned command = second_field ? COMMAND_FIELD_2 : COMMAND;
    send_code(captions, command, RESUME_LOADING);
    send_code(captions, command, ERASE_HIDDEN);
    for (; rows > 0; rows--, text = next_row(text)) {
        send_code(captions, row_addresses[ROWS - rows] >> 8U, row_addresses[ROWS - rows] & 0xFFU);
        for (const char *letter = text, *end = end_of_row(text); letter < end;
             letter += letter_bytes(letter)) {
            if (!send_letter(captions, letter, error)) {
                return false;
            }
        }
    }
    send_code(captions, command, END_OF_CAPTION);
    captions->frames += HOLD_FRAMES;
    return true;
}

static int compare_frames(const void *frame, const void *cue) {
    const uint32_t wanted = *(const uint32_t *)frame;
    const uint32_t found = ((const vbi_cue *)cue)->frame;
    return (wanted > found) - (wanted < found);
}

void vbi_captions_at(const vbi_captions *captions, uint64_t frame, uint8_t pair[2]) {
    const uint32_t wanted = (uint32_t)(frame % captions->frames);
    const vbi_cue *cue = bsearch(&wanted, captions->cues.items, captions->cues.count,
                                 sizeof(vbi_cue), compare_frames);
    pair[0] = cue ? cue->pair[0] : VBI_CAPTION_NULL;
    pair[1] = cue ? cue->pair[1] : VBI_CAPTION_NULL;
}

/* ---- Reading ---- */

static void name_command(unsigned first, unsigned second, vbi_caption_meaning *meaning) {
    static const char *const commands[16] = {"resume caption loading",
                                             "backspace",
                                             "alarm off",
                                             "alarm on",
                                             "delete to end of row",
                                             "roll up 2 rows",
                                             "roll up 3 rows",
                                             "roll up 4 rows",
                                             "flash on",
                                             "resume direct captioning",
                                             "text restart",
                                             "resume text display",
                                             "erase displayed memory",
                                             "carriage return",
                                             "erase non-displayed memory",
                                             "end of caption"};
    const char *name = "control code";
    if ((first == COMMAND || first == COMMAND_FIELD_2) && second >> 4 == 2) {
        name = commands[second & 15];
    } else if (first == SPECIAL && second >> 4 == 2) {
        name = "mid-row style";
    } else if (first == TAB && second > 0x20 && second < 0x24) {
        name = "tab";
    }
    snprintf(meaning->command, sizeof meaning->command, "%s", name);
    for (unsigned row = 0; row < ROWS; row++) {
        if ((first << 8 | (second & 0x60)) == row_addresses[row]) {
            snprintf(meaning->command, sizeof meaning->command, "go to row %u", row + 1);
        }
    }
}

vbi_caption_meaning vbi_caption_decode(const uint8_t pair[2]) {
    const unsigned first = pair[0] & 0x7FU;
    const unsigned second = pair[1] & 0x7FU;
    const unsigned code = first & ~(unsigned)CHANNEL_2;
    vbi_caption_meaning meaning = {.is_control = first >> 4 == 1};
    if (code == SPECIAL && second >> 4 == 3) {
        add_letter(meaning.letters, special_set, second & 15);
    } else if (code >> 1 == EXTENDED >> 1 && second >> 5 == 1) {
        add_letter(meaning.letters, extended_set, 32 * (code & 1) + (second & 31));
        meaning.replaces_last = true;
    } else if (meaning.is_control) {
        name_command(code, second, &meaning);
    } else if (first != 0 && first < ' ') {
        snprintf(meaning.command, sizeof meaning.command, "extended data service");
    } else if (first < ' ' && second < ' ') {
        snprintf(meaning.command, sizeof meaning.command, "null");
    } else {
        for (size_t i = 0; i < 2; i++) {
            if ((pair[i] & 0x7F) >= ' ') {
                add_letter(meaning.letters, basic_set, (pair[i] & 0x7FU) - ' ');
            }
        }
    }
    return meaning;
}
