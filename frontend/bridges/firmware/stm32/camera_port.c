/* The camera port itself: from the chip's pins to words for the DMA stream. RM0090, chapter 15.
 *
 *   pins -> hardware or embedded sync -> frame rate -> crop -> line and byte select -> FIFO -> DMA
 *
 * Where the manual is silent, docs/camera-port.md says what is assumed. */
#include "frontend/bridges/firmware/stm32/stm32.h"

#include <inttypes.h>
#include <linelock/probe.h>
#include <string.h>

enum {
    WORD_BYTES = 4,
    FIFO_BYTES = 8 * WORD_BYTES,
    PREAMBLE_BYTES = 3,
    ANY_CODE = 0xFF,
    CROP_MASK = 0x3FFF,
    /* The longest that an interrupt may come late: less than a line's blanking. */
    QUIET_CLOCKS = 216,
};

/* In the order of their bytes in ESCR and ESUR. */
enum { FRAME_START = 1, LINE_START = 2, LINE_END = 4, FRAME_END = 8 };

DCMI_TypeDef ll_stm32_dcmi;

static DCMI_HandleTypeDef *owner;
static ll_pins hsync_wire, vsync_wire;

static struct port_state {
    bool is_on, has_pins; /* it has a tap, and one with every pin */
    bool is_on_wrong_edge;
    uint8_t last_byte;
    uint32_t noise;

    bool was_blanking; /* it has seen the end of a frame, so the next start is a real one */
    bool in_frame, in_line, is_capturing;
    unsigned preamble; /* bytes of FF 00 00 so far */
    uint32_t frames_offered, line, column, selected;
    uint8_t fifo[FIFO_BYTES + 2 * LL_LINE_CLOCKS_MAX + WORD_BYTES];
    size_t fifo_bytes;
} port;

/* What the reason at the limit is made from. */
static struct {
    uint64_t frames, lines, bytes; /* the last two of the last frame */
    uint64_t sync_errors, overruns, codes;
    ll_pins floating;
} seen;

static void tell(uint32_t flag) {
    DCMI->RISR |= flag;
    if (flag != DCMI_IT_LINE) {
        mcu_wake();
    }
}

/* ---- The FIFO ---- */

/* An overrun empties it, and the rest of the frame is lost. */
static void drain(void) {
    const size_t taken = stm32_dma_take(port.fifo, port.fifo_bytes / WORD_BYTES) * WORD_BYTES;
    port.fifo_bytes -= taken;
    memmove(port.fifo, port.fifo + taken, port.fifo_bytes);
    if (port.fifo_bytes >= FIFO_BYTES + WORD_BYTES) {
        port.fifo_bytes = 0;
        port.is_capturing = false;
        seen.overruns++;
        tell(DCMI_IT_OVR);
    }
}

static void end_capture(void) {
    if (!port.is_capturing) {
        return;
    }
    while (port.fifo_bytes % WORD_BYTES != 0) {
        port.fifo[port.fifo_bytes++] = 0;
    }
    drain();
    if (port.is_capturing) {
        port.is_capturing = false;
        DCMI->CR &= DCMI->CR & DCMI_CR_CM ? ~DCMI_CR_CAPTURE : UINT32_MAX;
        seen.frames++;
        tell(DCMI_IT_FRAME);
    }
}

/* ---- Lines and frames ---- */

static void take_data(const uint8_t *bytes, size_t count) {
    /* Which of every four bytes each setting of BSM keeps, without and with OEBS. */
    static const uint8_t kept_bytes[4][2] = {{0xF, 0xF}, {0x5, 0xA}, {0x1, 0x2}, {0x3, 0x6}};
    const uint32_t control = DCMI->CR, first_column = port.column;
    uint32_t line = port.line;
    size_t first = 0, end = count;
    port.column += (uint32_t)count;
    if (control & DCMI_CR_CROP) {
        const uint32_t left = DCMI->CWSTRTR & CROP_MASK, top = DCMI->CWSTRTR >> 16 & CROP_MASK;
        const uint32_t right = left + (DCMI->CWSIZER & CROP_MASK) + 1;
        first = left > first_column ? left - first_column : 0;
        end = line >= top && right > first_column ? mcu_least(count, right - first_column) : 0;
        line -= top;
    }
    if (!port.is_capturing || first >= end ||
        (control & DCMI_CR_LSM && line % 2 != ((control & DCMI_CR_OELS) != 0))) {
        return;
    }
    const unsigned kept = kept_bytes[(control & DCMI_CR_BSM) >> 16][(control & DCMI_CR_OEBS) != 0];
    const size_t before = port.fifo_bytes;
    if (!(control & (DCMI_CR_BSM | DCMI_CR_EDM))) {
        memcpy(port.fifo + before, bytes + first, end - first);
        port.fifo_bytes += end - first;
        first = end;
    }
    for (size_t i = first; i < end; i++) {
        if (control & DCMI_CR_EDM) {
            port.fifo[port.fifo_bytes++] = bytes[i];
            port.fifo[port.fifo_bytes++] = 0;
        } else if (kept >> port.selected++ % 4 & 1) {
            port.fifo[port.fifo_bytes++] = bytes[i];
        }
    }
    seen.bytes += port.fifo_bytes - before;
    drain();
}

static void begin_line(void) {
    port.in_line = true;
    port.column = port.selected = 0;
}

static void end_line(void) {
    if (!port.in_line) {
        return;
    }
    port.in_line = false;
    port.line++;
    seen.lines += port.is_capturing;
    tell(DCMI_IT_LINE);
    const uint32_t last_line =
        (DCMI->CWSTRTR >> 16 & CROP_MASK) + (DCMI->CWSIZER >> 16 & CROP_MASK);
    if (DCMI->CR & DCMI_CR_CROP && port.line > last_line) {
        end_capture();
    }
}

static void begin_frame(void) {
    const uint32_t control = DCMI->CR;
    const uint32_t one_in = control & DCMI_CR_CM ? 1 : 1U << ((control & DCMI_CR_FCRC) >> 8);
    port.in_frame = true;
    port.line = 0;
    port.is_capturing = control & DCMI_CR_CAPTURE && port.frames_offered++ % one_in == 0;
    if (port.is_capturing) {
        seen.lines = seen.bytes = 0;
    }
}

/* Where the blanking lines' SAV and EAV are the frame's delimiters, each of those lines makes a
 * frame with nothing in it. */
static void end_frame(void) {
    end_line();
    if (!port.has_pins && port.in_frame && port.line == 0) {
        port.frames_offered -= port.frames_offered > 0;
        port.is_capturing = false;
    }
    end_capture();
    if (port.in_frame || !port.was_blanking) {
        tell(DCMI_IT_VSYNC);
    }
    port.in_frame = false;
    port.was_blanking = true;
}

/* ---- Hardware sync. Data is taken while both signals are away from their blanking level. ---- */

static void take_pins(const ll_pins *pins, const uint8_t *bytes, size_t count) {
    const ll_pins both = hsync_wire | vsync_wire;
    const ll_pins active_high =
        (DCMI->CR & DCMI_CR_HSPOL ? 0 : hsync_wire) | (DCMI->CR & DCMI_CR_VSPOL ? 0 : vsync_wire);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && ((pins[end] ^ pins[first]) & both) == 0) {
            end++;
        }
        const ll_pins blanking = pins[first] ^ active_high;
        if (blanking & vsync_wire) {
            end_frame();
            continue;
        }
        if (!port.in_frame && port.was_blanking) {
            begin_frame();
        }
        if (blanking & hsync_wire) {
            end_line();
            continue;
        }
        if (!port.in_line) {
            begin_line();
        }
        take_data(bytes + first, end - first);
    }
}

/* ---- Embedded sync ---- */

/* FFh as the frame start means that there is none, and as the frame end, every code that is left.
 */
static unsigned delimiters_of(uint8_t code) {
    unsigned found = 0;
    for (unsigned i = 0; i < 4; i++) {
        const unsigned wanted = DCMI->ESCR >> 8 * i & 0xFF, mask = DCMI->ESUR >> 8 * i & 0xFF;
        const bool is_special = wanted == ANY_CODE && (1U << i & (FRAME_START | FRAME_END));
        found |= !is_special && ((code ^ wanted) & mask) == 0 ? 1U << i : 0;
    }
    return found == 0 && DCMI->ESCR >> 24 == ANY_CODE ? FRAME_END : found;
}

static void take_code(uint8_t code) {
    const unsigned found = delimiters_of(code);
    const bool is_ambiguous = (found & (found - 1)) != 0;
    seen.codes++;
    if (is_ambiguous || (found == LINE_START && port.in_line) ||
        (found == FRAME_START && port.in_frame && (port.in_line || port.line > 0))) {
        mcu_note("the camera port has a sync error: the code %02Xh %s (ESCR %08" PRIX32
                 "h, ESUR %08" PRIX32 "h)",
                 code,
                 is_ambiguous ? "matches several delimiters"
                              : "is a start, and the last one had no end",
                 DCMI->ESCR, DCMI->ESUR);
        port.in_frame = port.in_line = port.is_capturing = port.was_blanking = false;
        seen.sync_errors++;
        tell(DCMI_IT_ERR);
    } else if (found == FRAME_END) {
        end_frame();
    } else if (found == LINE_END) {
        end_line();
    } else if (found != 0) {
        const bool starts_frame = found == FRAME_START || (DCMI->ESCR & 0xFF) == ANY_CODE;
        if (starts_frame && !port.in_frame && port.was_blanking) {
            begin_frame();
        }
        if (found == LINE_START && port.in_frame) {
            begin_line();
        }
    }
}

static void take_stream(const uint8_t *bytes, size_t count) {
    static const uint8_t preamble[PREAMBLE_BYTES] = {0xFF, 0x00, 0x00};
    for (size_t i = 0; i < count;) {
        if (port.preamble == PREAMBLE_BYTES) {
            port.preamble = 0;
            take_code(bytes[i++]);
        } else if (bytes[i] == preamble[port.preamble]) {
            port.preamble++;
            i++;
        } else if (port.preamble > 0) {
            take_data(preamble, port.in_line ? port.preamble : 0);
            port.preamble = 0;
        } else {
            const uint8_t *next = memchr(bytes + i, preamble[0], count - i);
            const size_t plain = next ? (size_t)(next - bytes) - i : count - i;
            take_data(bytes + i, port.in_line ? plain : 0);
            i += plain;
        }
    }
}

/* ---- Following the chip ---- */

/* On the edge where the data changes, each bit that changes is caught either before or after. */
static void blur(uint8_t *to, const uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        port.noise = port.noise * 1664525 + 1013904223;
        to[i] = (uint8_t)(bytes[i] ^ ((bytes[i] ^ port.last_byte) & port.noise >> 24));
        port.last_byte = bytes[i];
    }
}

static void take_span(void *user, const ll_span *span) {
    (void)user;
    uint8_t blurred[LL_LINE_CLOCKS_MAX];
    seen.floating = span->port;
    if (span->port & LL_FLOATS(LL_PIN_CLK)) {
        return;
    }
    if (port.is_on_wrong_edge) {
        blur(blurred, span->bytes, span->clocks);
    }
    const uint8_t *bytes = port.is_on_wrong_edge ? blurred : span->bytes;
    if (port.has_pins) {
        take_pins(span->pins, bytes, span->clocks);
    } else {
        take_stream(bytes, span->clocks);
    }
}

static uint64_t quiet_clocks(void) {
    if (!port.is_on) {
        return MCU_NEVER;
    }
    mcu_sync();
    const ll_pins word = ll_next_pins(mcu()->chip, mcu()->channel);
    const bool rises = !(word & LL_PIN_CLK) && word & LL_SECOND_HALF(LL_PIN_CLK);
    const bool falls = word & LL_PIN_CLK && !(word & LL_SECOND_HALF(LL_PIN_CLK));
    port.is_on_wrong_edge = DCMI->CR & DCMI_CR_PCKPOL ? falls : rises;
    if (port.is_on_wrong_edge) {
        mcu_note("the camera port samples on the clock's %s edge, where the chip changes its data",
                 rises ? "falling" : "rising");
    }
    if (word & (LL_PORT_54_MHZ | LL_PORT_16_BIT)) {
        mcu_note(
            "the camera port here takes a byte on each 27 MHz clock, which is not the chip's mode");
    }
    stm32_settle_camera_port();
    return mcu_least(QUIET_CLOCKS, stm32_dma_quiet_words() * WORD_BYTES);
}

static void serve(void *user) {
    HAL_DCMI_IRQHandler(user);
}

void ll_stm32_clear_dcmi_flags(uint32_t flags) {
    DCMI->RISR &= ~flags;
    DCMI->MISR = DCMI->RISR & DCMI->IER;
}

void stm32_settle_camera_port(void) {
    const bool is_on = owner && DCMI->CR & DCMI_CR_ENABLE, has_pins = !(DCMI->CR & DCMI_CR_ESS);
    if (is_on != port.is_on || (is_on && has_pins != port.has_pins)) {
        const mcu_machine *machine = mcu();
        mcu_sync();
        ll_tap_remove(machine->chip, machine->channel, take_span, NULL);
        port = (struct port_state){is_on, has_pins};
        if (is_on && ll_tap_add(machine->chip, machine->channel,
                                has_pins ? LL_TAP_PINS : LL_TAP_BYTES, take_span, NULL) != LL_OK) {
            mcu_fail(LL_RIG_ERROR, "the channel has too many outputs for the camera port to join");
        }
    }
    ll_stm32_clear_dcmi_flags(DCMI->ICR);
    DCMI->ICR = 0;
    if (DCMI->MISR != 0 && !mcu_in_interrupt()) {
        stm32_raise(DCMI_IRQn, serve, owner);
    }
}

bool stm32_is_capturing(void) {
    return port.is_capturing;
}

void stm32_explain_camera_port(FILE *to) {
    if (!port.is_on) {
        return;
    }
    fprintf(to,
            "  The camera port has taken %" PRIu64 " frames, with %" PRIu64
            " sync errors and %" PRIu64 " overruns. The last had %" PRIu64 " bytes in %" PRIu64
            " lines.\n",
            seen.frames, seen.sync_errors, seen.overruns, seen.bytes, seen.lines);
    stm32_explain_dma(to);
    const char *missing = seen.floating & LL_FLOATS(LL_PIN_CLK) ? "driving its clock"
                          : seen.floating & LL_DATA_FLOATS      ? "driving its data port"
                          : !port.has_pins ? (seen.codes == 0 ? "sending timing codes" : NULL)
                          : seen.floating & LL_FLOATS(hsync_wire | vsync_wire) ? "driving its syncs"
                                                                               : NULL;
    if (missing) {
        fprintf(to, "  The chip is not %s.\n", missing);
    }
}

/* The chip's output that --pin puts on one of the pins that can carry this input. */
static ll_pins wire_among(const char *pins, ll_pins otherwise) {
    for (; *pins; pins += 2) {
        const ll_pins wire = mcu_wire_at((pins[0] - 'A') * MCU_PORT_PINS + pins[1] - '0');
        if (wire >= LL_PIN_HSYNC && wire <= LL_PIN_AUX) {
            return wire;
        }
    }
    return otherwise;
}

void stm32_use_camera_port(DCMI_HandleTypeDef *dcmi) {
    owner = dcmi;
    hsync_wire = wire_among("A4H8", LL_PIN_HSYNC);
    vsync_wire = wire_among("B7I5G9", LL_PIN_VSYNC);
    mcu_kit.quiet_clocks = quiet_clocks;
}
