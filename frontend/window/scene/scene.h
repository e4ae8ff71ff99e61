/* All that the views show of one chip or capture, as plain data: drawing never touches a board. */
#ifndef WINDOW_SCENE_SCENE_H
#define WINDOW_SCENE_SCENE_H

#include "frontend/video/screen.h"
#include "frontend/window/scene/frame_buffer.h"
#include "frontend/window/scene/journal.h"

enum { SCENE_REGISTERS_MAX = 1024, SCENE_NOTES_MAX = 64 };

typedef struct scene_register {
    ll_register about;
    uint16_t value;
    uint16_t changed_bits; /* by its last change */
    uint64_t changed_clock;
} scene_register;

typedef enum note_weight { NOTE_REMARK, NOTE_ADVICE, NOTE_FAULT } note_weight;

/* A diagnostic, a failed expectation or a fault in a capture. */
typedef struct scene_note {
    note_weight weight;
    const char *id, *kind;
    ll_place place;
    uint64_t count;
    char text[400];
} scene_note;

typedef struct scene_channel {
    ll_status status;
    bool floating;
    screen screens[2]; /* unscaled, scaled */
} scene_channel;

/* Some 30 MB, of which only what is used is touched. */
typedef struct scene {
    const ll_model *model; /* NULL for a capture */
    const ll_chip *chip;   /* only to pick out its journal entries */
    const ll_dialect *dialect;
    unsigned chip_count, channel_count;
    const ll_model *models[LL_CHIPS_MAX];
    unsigned channel; /* that the frame buffer and the registers are of */
    uint64_t clock;
    uint64_t revision; /* changes whenever anything else does */
    size_t register_count, note_count;
    scene_register registers[SCENE_REGISTERS_MAX];
    scene_note notes[SCENE_NOTES_MAX];
    scene_channel channels[LL_CHANNELS_MAX];
    frame_buffer frame;
    journal journal;
} scene;

scene *scene_create(void); /* release it with free() */

/* Forgets the frame buffer and the screens. */
void scene_clear_video(scene *self);
void scene_copy(scene *to, const scene *from);

/* Keeps the latest, once there are too many. */
void scene_add_note(scene *self, scene_note note, const char *text);

const ll_status *scene_status(const scene *self); /* of `channel` */
uint64_t scene_frame_clocks(const scene *self);

/* A channel's picture, while it is still being sent. `field` is as for screen_image_of(). */
screen_image scene_image(const scene *self, unsigned channel, bool scaled, unsigned field);

/* The picture's width over its height: 16:9 while sliced WSS or CGMS-A says that it is anamorphic.
 */
double scene_aspect(const scene *self, unsigned channel);

/* Why a receiver shows nothing or only black, in a few words; NULL if all is well. */
const char *scene_trouble(const scene *self, unsigned channel);

/* The index of a register, or -1. */
int scene_find_register(const scene *self, ll_space space, unsigned address);
bool scene_register_is_fresh(const scene *self, const scene_register *reg);

bool scene_owns_packet(const scene *self, const journal_packet *packet);
/* What was sliced from that line during the last frame, or NULL. */
const journal_packet *scene_packet_of(const scene *self, int line);

typedef enum trigger { TRIGGER_PACKET, TRIGGER_WRITE, TRIGGER_INTERRUPT, TRIGGER_FAULT } trigger;

/* The place of the first such thing from `clock` on, or NULL. */
const ll_place *scene_find(const scene *self, trigger what, uint64_t clock);

#endif
