/* The scaler calculator: from an output size and a sequence of fields to register values. */
#ifndef LINELOCK_SCALER_H
#define LINELOCK_SCALER_H

#include <linelock/probe.h>

LL_BEGIN_DECLS

/* How scaled video leaves the chip. */
typedef enum ll_scaler_output {
    LL_SCALER_ALONE,
    LL_SCALER_SEQUENCE,   /* field by field, in turn with unscaled and null fields */
    LL_SCALER_TWO_CLOCKS, /* byte by byte with unscaled video, each with its own 27 MHz clock */
    LL_SCALER_ONE_CLOCK,  /* the same bytes, with a 54 MHz clock */
} ll_scaler_output;

/* How a receiver tells scaled fields from unscaled ones. */
typedef enum ll_scaler_mark {
    LL_MARK_NONE,
    LL_MARK_TOP_BIT,  /* the top bit of SAV and EAV is 0; the protection bits stay as they are */
    LL_MARK_TASK_BIT, /* the same, and the protection bits take it in */
    LL_MARK_PACKET,   /* an ancillary packet after each EAV */
} ll_scaler_mark;

typedef struct ll_scaler_request {
    size_t size;
    ll_standard standard;
    unsigned width, height; /* of a frame; the whole picture is 720 by 487 or 576 */
    unsigned source_width;  /* input pixels that fill the width, from the left; 0 for 720 */
    ll_scaler_output output;
    ll_scaler_mark mark;
    /* With LL_SCALER_SEQUENCE: LL_CONTENT_PICTURE, LL_CONTENT_SCALED or LL_CONTENT_NONE. */
    unsigned sequence_length;
    ll_content sequence[LL_SEQUENCE_MAX];
    bool null_timing; /* null fields keep their timing codes and syncs */
} ll_scaler_request;

/* For ll_write_register(). This struct never grows. */
typedef struct ll_scaler_write {
    ll_space space;
    uint16_t address, value;
    const char *purpose; /* lives as long as the library */
} ll_scaler_write;

enum { LL_SCALER_WRITES_MAX = 32, LL_SCALER_REFUSAL_BYTES = 200 };

typedef struct ll_scaler_setup {
    size_t size;
    /* In order, on a channel that is otherwise at its reset values. They leave starting the chip
     * and enabling its outputs to the model's `quick_start`. */
    size_t write_count;
    ll_scaler_write writes[LL_SCALER_WRITES_MAX];
    unsigned field_lines[2]; /* with output, in a scaled field 1 and 2 */
    unsigned padding_pixels; /* between the last pixel and EAV, where that cannot come sooner */
    char refusal[LL_SCALER_REFUSAL_BYTES]; /* why the chip cannot do it; otherwise empty */
} ll_scaler_setup;

LL_API bool ll_model_has_calculator(const ll_model *model);

/* LL_NOT_FOUND if the model has no calculator. LL_BAD_ARGUMENT if a `size` is not set, or if the
 * chip cannot meet the request: then `refusal` says why. */
LL_API ll_result ll_scaler_calculate(const ll_model *model, const ll_scaler_request *request,
                                     ll_scaler_setup *setup);

LL_END_DECLS

#endif
