/* What fills a scene: a vector, a capture or a live board. */
#ifndef WINDOW_SOURCE_SOURCE_H
#define WINDOW_SOURCE_SOURCE_H

#include "frontend/bridges/live/live.h"
#include "frontend/formats/capture/capture.h"
#include "frontend/window/scene/scene.h"

typedef struct source source;

typedef struct source_focus {
    unsigned chip; /* an index */
    unsigned channel;
    bool detail; /* pins and waveform too, which cost time */
} source_focus;

/* One thing that an exercise asks for. */
typedef struct goal {
    const char *title;
    bool is_met;
    char finding[320]; /* what was found instead */
} goal;

typedef IO_ARRAY(goal) goal_list;

/* After each, the scene is up to date. Those that a source cannot do are NULL. */
typedef struct source_ops {
    void (*free)(source *self);
    bool (*focus)(source *self, source_focus focus, io_error *error);
    /* To that clock, earlier or later; or as near as a transfer or the end of the data allows. */
    bool (*seek)(source *self, uint64_t clock, io_error *error);
    /* For a source whose time is not ours: takes its present state, or keeps what it had. */
    void (*follow)(source *self, bool frozen);
    /* To a lesson's page, from 0, forgetting what the user has done; past the last, to the end. */
    bool (*turn)(source *self, size_t page, io_error *error);
    bool (*write)(source *self, ll_space space, unsigned address, uint16_t value, io_error *error);
    /* An input as a vector has it, for the channel in focus; NULL pulls the plug. */
    bool (*connect)(source *self, const char *json, io_error *error);
    bool (*save)(source *self, const char *path, io_error *error);
} source_ops;

struct source {
    const source_ops *ops;
    scene *scene;
    char *path; /* of a vector's file, or ""; NULL for other sources */
    char title[200];
    char remark[600];                 /* such as why a capture shows nothing; may be empty */
    const vec_input *input;           /* on the selected connector, or NULL */
    bool at_end;                      /* time cannot go on */
    IO_ARRAY(const vec_step *) pages; /* its lesson steps */
    goal_list goals;                  /* of the page's exercise, with the edits so far */
};

/* `path` is NULL to go by the flags alone. `arguments` must outlast the source. */
source *source_of_vector(const flag_set *arguments, const char *path, io_error *error);
source *source_of_capture(const char *path, const capture_options *options,
                          const ll_dialect *dialect, io_error *error);
source *source_of_live(live *board, const char *title);

#endif
