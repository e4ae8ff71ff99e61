/* Vector files (docs/vectors.md), checked and turned into plain structs.
 *
 * Blocks are written out, `writes` is split up and `at` becomes a wait, so a vector's steps are one
 * flat list. Everything here belongs to the vec_file that it came from. */
#ifndef ENGINE_VECTOR_VECTOR_H
#define ENGINE_VECTOR_VECTOR_H

#include "frontend/base/json_reader.h"
#include "frontend/platform/path.h"

#include <linelock/faults.h>
#include <linelock/probe.h>

enum {
    VEC_FORMAT = 1,
    VEC_ANY = -1,
};

/* ---- Values ---- */

/* Where something was written. */
typedef struct vec_origin {
    const json_document *document;
    const cJSON *node;
} vec_origin;

typedef struct vec_range {
    bool given; /* otherwise anything is within it */
    uint64_t min, max;
} vec_range;

/* The sum of these. */
typedef struct vec_duration {
    double frames, lines, clocks;
} vec_duration;

/* Each is VEC_ANY if it does not matter. */
typedef struct vec_place {
    int field, line, clock;
} vec_place;

/* Bytes, or the words of an indirect space. */
typedef struct vec_values {
    size_t count;
    const uint16_t *items;
    const uint16_t *masks; /* of an expectation: the bits of each that must match */
} vec_values;

typedef enum vec_level { VEC_LOW, VEC_HIGH, VEC_FLOATING } vec_level;

bool vec_within(vec_range range, uint64_t value);
uint64_t vec_clocks(vec_duration duration, ll_standard standard);

/* ---- Inputs ---- */

typedef struct vec_input {
    vec_origin origin;
    const char *folder;                                      /* that its files are relative to */
    ll_signal signal;                                        /* without its callbacks */
    bool gives_standard;                                     /* sampled video need not */
    const char *picture_path, *composite_path, *chroma_path; /* each may be NULL */
    const char *sample_format;                               /* or NULL */
    bool loops;                                              /* the samples repeat */
    const cJSON *vbi;                                        /* the list, or NULL */
} vec_input;

/* Whether a `picture` names one of the built-in patterns. */
bool vec_is_pattern(const char *name);
/* The files that it names, for io_paths_free(). */
io_paths vec_input_files(const vec_input *input);

/* ---- Steps ---- */

typedef enum vec_nack { VEC_ACK, VEC_NACK_ANY, VEC_NACK_ADDRESS, VEC_NACK_DATA } vec_nack;

/* Any step on the bus or the host port, and a peek. */
typedef struct vec_access {
    int bus_address; /* or VEC_ANY for the chip's own */
    ll_space space;
    unsigned address;  /* subaddress, word address or host port */
    vec_values values; /* to write, or to expect */
    size_t count;      /* to read */
    vec_nack nack;
    ll_direction direction; /* of a START */
    bool more;              /* acknowledge the last byte received */
    bool polls;             /* until `values` match */
    vec_duration every;
} vec_access;

typedef struct vec_drain {
    unsigned port, level_address, level_mask;
    unsigned unit_bytes, burst_bytes;
    vec_duration every;
    vec_values expect;
    vec_range count;
} vec_drain;

/* Pin words for which (word & mask) == levels. */
typedef struct vec_pins {
    ll_pins levels, mask;
} vec_pins;

typedef struct vec_status_key {
    const char *name;
    enum { VEC_FLAG, VEC_NUMBER, VEC_STANDARD } type;
} vec_status_key;

/* The keys of a status expectation, and then NULL; and what a status has for one of them. */
const vec_status_key *vec_status_key_at(size_t index);
uint64_t vec_status_value(const ll_status *status, size_t index);

typedef struct vec_status {
    const vec_range *ranges; /* one for each key */
} vec_status;

typedef enum vec_wait_kind {
    VEC_WAIT_PLACE,
    VEC_WAIT_FIELD, /* the start of field `place.field` */
    VEC_WAIT_PINS,
    VEC_WAIT_STATUS,
    VEC_WAIT_END,
} vec_wait_kind;

typedef struct vec_wait {
    vec_wait_kind kind;
    const char *what; /* for messages, such as "lock" */
    vec_place place;
    vec_pins pins;
    vec_status status;
} vec_wait;

typedef struct vec_edge {
    int to; /* a vec_level or VEC_ANY */
    vec_range line, clock;
} vec_edge;

typedef struct vec_pulses {
    vec_level level;
    vec_range count, width, line, clock;
} vec_pulses;

typedef struct vec_pixels {
    unsigned x, count;
    int colour[3]; /* Y, Cb, Cr; each may be VEC_ANY */
} vec_pixels;

typedef enum vec_measure {
    VEC_FIELD_NUMBER,
    VEC_FIELD_LINES,
    VEC_FIELD_LINE_CLOCKS,
    VEC_FIELD_PICTURE_LINES,
    VEC_FIELD_PICTURE_WIDTH,
    VEC_FIELD_CODED_LINES,
    VEC_FIELD_ACTIVE_LINES,
    VEC_FIELD_WIDTH,
    VEC_MEASURES,
} vec_measure;

const char *vec_measure_name(vec_measure measure);
/* "none", "picture", "scaled", "raw" or "vbi-data". */
const char *vec_content_name(ll_content content);

typedef struct vec_field {
    vec_range measures[VEC_MEASURES];
    int content; /* an ll_content or VEC_ANY */
} vec_field;

typedef struct vec_packet {
    int service; /* an ll_service or VEC_ANY */
    int error;   /* 0, 1 or VEC_ANY */
    vec_range line;
    vec_values data, bytes;
    const char *text; /* or NULL */
} vec_packet;

typedef struct vec_diagnostic {
    const char *name; /* an id or a kind */
    vec_range count;
} vec_diagnostic;

typedef enum vec_check_kind {
    VEC_CHECK_BYTES,
    VEC_CHECK_PINS,
    VEC_CHECK_EDGES,
    VEC_CHECK_PULSES,
    VEC_CHECK_PIXELS,
    VEC_CHECK_FIELDS,
    VEC_CHECK_PACKETS,
    VEC_CHECK_STREAM,
    VEC_CHECK_HASH,
    VEC_CHECK_STATUS,
    VEC_CHECK_DIAGNOSTICS,
} vec_check_kind;

typedef struct vec_check {
    vec_check_kind kind;
    bool second_lane;
    ll_pins pin;  /* of edges and pulses */
    size_t count; /* of the entries in whichever list follows */
    union {
        vec_values bytes;
        vec_pins pins;
        const vec_edge *edges;
        vec_pulses pulses;
        struct {
            const vec_pixels *runs;
            unsigned tolerance;
        } pixels;
        const vec_field *fields;
        struct {
            const vec_packet *list;
            int service; /* that `total` counts, or VEC_ANY */
            vec_range total;
        } packets;
        struct {
            vec_range faults, lines;
        } stream;
        struct {
            const cJSON *node; /* the string that holds it */
            bool recorded, of_pins;
            uint64_t value;
        } hash;
        vec_status status;
        const vec_diagnostic *diagnostics;
    };
} vec_check;

typedef enum vec_view {
    VEC_VIEW_SAME, /* none was given */
    VEC_VIEW_RASTER,
    VEC_VIEW_PICTURE,
    VEC_VIEW_LINE,
    VEC_VIEW_FIELD,
    VEC_VIEW_REGISTERS,
    VEC_VIEW_VBI,
    VEC_VIEW_I2C,
} vec_view;

typedef struct vec_texts {
    size_t count;
    const char *const *items;
} vec_texts;

enum { VEC_WIRES = 8, VEC_WIRE_LOW = VEC_WIRES, VEC_WIRE_HIGH, VEC_CHOICES_MAX = 6 };

/* What makes a page an exercise. Its solution and its goal are the steps up to the next page. */
typedef struct vec_exercise {
    vec_texts hints, choices;
    size_t answer; /* an index into the choices, if there are any */
    /* For each data wire of the capture, the port's bit that it carries, or a stuck level. NULL if
     * the wiring is straight. */
    const uint8_t *wiring;
} vec_exercise;

typedef struct vec_lesson {
    const char *title;
    const char *text; /* "\n\n" parts its paragraphs */
    vec_view view;
    /* What to point at. The numbers may be VEC_ANY, `pin` 0 and `field` NULL. */
    int line, lines, clock, clocks;
    ll_pins pin;
    ll_space space;
    int address;
    const char *field;
    const vec_exercise *exercise; /* or NULL */
} vec_lesson;

typedef struct vec_parameter {
    const char *name;
    int32_t value;
} vec_parameter;

typedef struct vec_parameters {
    size_t count;
    const vec_parameter *items;
} vec_parameters;

typedef enum vec_action {
    VEC_NOTE,
    /* With `access`: */
    VEC_WRITE,
    VEC_READ,
    VEC_MODIFY,
    VEC_PEEK,
    VEC_HOST_WRITE,
    VEC_HOST_READ,
    VEC_START,
    VEC_SEND,
    VEC_RECEIVE,
    VEC_STOP,
    /* With the member of the same name, if there is one: */
    VEC_BUS,
    VEC_DRAIN,
    VEC_RUN,
    VEC_WAIT,
    VEC_CHECK,
    VEC_INPUT,
    VEC_PINS,
    VEC_PARAMETERS,
    VEC_FAULT,
    VEC_RECORD,
    VEC_LESSON,
    VEC_LOOP,     /* the steps up to `loop.partner` run `loop.count` times */
    VEC_LOOP_END, /* of the loop that begins at `loop.partner` */
} vec_action;

typedef struct vec_step {
    vec_action action;
    vec_origin origin;
    const char *note, *basis; /* or NULL */
    unsigned chip;            /* index into the vector's chips */
    unsigned channel;         /* 0 if none was given */
    vec_duration duration;    /* of a run, drain, check or fault; the time-out of a wait or poll */
    bool optional;            /* a time-out is no failure */
    bool continues;           /* the step before came from the same JSON step */
    union {
        const vec_access *access;
        struct {
            uint32_t rate_hz;
            bool waits_for_stretch;
        } bus;
        const vec_drain *drain;
        const vec_wait *wait;
        const vec_check *check;
        struct {
            const vec_input *signal; /* NULL pulls the plug */
            unsigned connector;      /* or LL_ALL */
        } input;
        vec_pins pins;
        vec_parameters parameters;
        const ll_fault *fault; /* without its channel and clocks */
        bool record;
        const vec_lesson *lesson;
        struct {
            uint64_t count;
            size_t partner;
        } loop;
    };
} vec_step;

/* ---- Vectors and files ---- */

typedef struct vec_chip {
    const ll_model *model;
    uint8_t address;
    const char *name; /* or NULL */
    vec_parameters parameters;
} vec_chip;

typedef struct vec_vector {
    vec_origin origin;
    const char *name; /* its own, or else made from the file's */
    const char *basis, *note;
    size_t chip_count;
    vec_chip chips[LL_CHIPS_MAX];
    const vec_input *input; /* NULL for no signal */
    size_t step_count;
    const vec_step *steps;
    const vec_step *last_check; /* of the whole run's diagnostics, or NULL */
    size_t warning_count;
    const char *const
        *warnings;         /* "place: text" of each expectation that cannot fail or is ignored */
    bool marks_recording;  /* a step turns recording on */
    uint64_t usual_clocks; /* roughly how long it runs; 0 if that cannot be told */
} vec_vector;

typedef struct vec_file vec_file;

vec_file *vec_load(const char *path, io_error *error);
/* `name` is for messages, and files are relative to its folder. */
vec_file *vec_parse(const char *name, const void *bytes, size_t size, io_error *error);
/* Takes over a tree that stands for command-line flags. Files are relative to the present folder.
 */
vec_file *vec_adopt(cJSON *root, io_error *error);
void vec_free(vec_file *file); /* takes NULL */

/* NULL past the last. A file that only has blocks has no vectors. */
const vec_vector *vec_at(const vec_file *file, size_t index);
/* By name, by a part of a name that only one has, or by number from 1. NULL chooses the only one.
 */
const vec_vector *vec_choose(const vec_file *file, const char *name, io_error *error);

/* Whether the path is the file itself, one that it includes, or one that an input of it names. */
bool vec_reads_file(const vec_file *file, const char *path);

/* An input from JSON text, such as "{\"standard\": \"ntsc\"}", that lives as long as `file`. */
const vec_input *vec_parse_input(vec_file *file, const char *json, io_error *error);

/* More steps for the chips of a vector of `file`: one step, a list, or an object with `steps`. They
 * live as long as `file`, which takes the document over. */
const vec_vector *vec_parse_steps(vec_file *file, const vec_vector *board, json_document *document,
                                  io_error *error);

/* Adds `chip`, `address` and `parameters`, or `chips`, to a vector's JSON. */
void vec_add_chips(cJSON *vector, const vec_chip *chips, size_t count);
/* Adds `pins` with the inputs under the mask. False if a step cannot set any of them. */
bool vec_add_pins(cJSON *step, const ll_model *model, vec_pins pins);
/* Adds a step's `on` and `channel` to its JSON, where they are needed. */
void vec_add_target(cJSON *json, const vec_step *step);

/* A space's values are written as bytes or as words: 8 or 16. */
static inline unsigned vec_value_bits(const ll_model *model, ll_space space) {
    return ll_model_space_bits(model, space) > 8 ? 16 : 8;
}

/* A step's JSON on one line, shortened to fit. */
void vec_step_text(const vec_step *step, char *text, size_t capacity);

#endif
