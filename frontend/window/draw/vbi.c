/* The VBI view: packets, the FIFO, captions and the teletext page. */
#include "frontend/formats/vbi/words.h"
#include "frontend/window/draw/parts.h"

#include <inttypes.h>
#include <math.h>

enum { PACKETS_LISTED = 512, FIFO = 132, CAPTIONS = 104, FRAMES_FROM = 420 };

/* ---- Packets ---- */

static void draw_route(renderer *self, box row, unsigned flags) {
    if (flags & LL_PACKET_LOST) {
        draw_badge(self, &row, BAD, "lost");
    } else if (flags & LL_PACKET_HAS_ERROR) {
        draw_badge(self, &row, BAD, "error");
    } else {
        paint_text(&self->paint, row, (style){FONT_SMALL, INK_SOFT}, "%s",
                   flags & LL_PACKET_TO_FIFO        ? "FIFO"
                   : flags & LL_PACKET_TO_STREAM    ? "stream"
                   : flags & LL_PACKET_TO_REGISTERS ? "register"
                                                    : "");
    }
}

static const double columns[] = {44, 34, 76, 52};

static void draw_packet(renderer *self, box row, const journal_packet *packet) {
    painter *paint = &self->paint;
    const ll_vbi_line data = journal_packet_data(packet);
    const bool is_pointed = is_pointing(self) && self->viewer->point.line == (int)packet->line;
    const bool is_under = add_hotspot(self, row, ACT_SHOW_LINE, (int)packet->line, self->hint);
    if (is_under || is_pointed) {
        paint_round(paint, inset(row, 0, 1), 4, is_under ? RAISED : CHOSEN);
    }
    if (is_under) {
        int length = snprintf(self->hint, sizeof self->hint, "Click for its waveform. Payload:");
        for (size_t i = 0; i < data.count; i++) {
            length += snprintf(self->hint + length, sizeof self->hint - (size_t)length, " %02X",
                               data.data[i]);
        }
    }
    row = inset(row, 4, 0);
    if (row.w >= FRAMES_FROM) {
        paint_text(paint, cut_left(&row, columns[0]), (style){FONT_TINY_MONO, INK_DIM}, "%" PRIu64,
                   packet->place.frame);
    }
    paint_text(paint, cut_left(&row, columns[1]), (style){FONT_MONO, INK}, "%u", packet->line);
    paint_text(paint, cut_left(&row, columns[2]), (style){FONT_BODY, GOOD}, "%s",
               ll_service_name(data.service));
    draw_route(self, cut_left(&row, columns[3]), packet->flags);
    paint_text(paint, row, (style){FONT_BODY, INK}, "%s", vbi_describe(&data).text);
}

static void draw_packets(renderer *self, box area) {
    static const char *const titles[] = {"frame", "line", "service", "to", "says"};
    const journal *past = &self->scene->journal;
    const journal_packet *latest[PACKETS_LISTED];
    int count = 0;
    for (uint64_t i = past->end.packets; i-- > past->first.packets && count < PACKETS_LISTED;) {
        if (scene_owns_packet(self->scene, journal_packet_at(past, i))) {
            latest[count++] = journal_packet_at(past, i);
        }
    }
    box inside = draw_panel(self, area, "Packets", NULL);
    if (count == 0) {
        draw_empty(self, inside, "No packets so far",
                   self->scene->model ? "The source must send VBI data, and the chip's slicer must "
                                        "be set up for its lines. Two of the lessons show how."
                                      : NULL);
        return;
    }
    box heads = inset(cut_top(&inside, 18), 4, 0);
    for (size_t i = heads.w < FRAMES_FROM; i < IO_COUNT(titles); i++) {
        paint_text(&self->paint, i < IO_COUNT(columns) ? cut_left(&heads, columns[i]) : heads,
                   (style){FONT_SMALL, INK_DIM}, "%s", titles[i]);
    }
    inside.h = ROW * floor(inside.h / ROW);
    pixel_box old;
    const box all = begin_list(self, inside, LIST_PACKETS, count * ROW, true, &old);
    for (int i = (int)((inside.y - all.y) / ROW);
         i < count && all.y + i * ROW < inside.y + inside.h; i++) {
        draw_packet(self, (box){all.x, all.y + i * ROW, all.w, ROW}, latest[count - 1 - i]);
    }
    self->paint.clip = old;
}

/* ---- The FIFO, line by line over the last frame ---- */

static void draw_fifo(renderer *self, box area) {
    painter *paint = &self->paint;
    const ll_status *status = scene_status(self->scene);
    const frame_buffer *from = &self->scene->frame;
    box header, plot = draw_panel(self, area, "FIFO", &header);
    const bool is_tight = 8 * status->fifo_bytes > 7 * status->fifo_capacity_bytes;
    paint_text(paint, header, (style){FONT_MONO, is_tight ? BAD : INK, ALIGN_RIGHT},
               "%u of %u bytes", status->fifo_bytes, status->fifo_capacity_bytes);
    const box axis = cut_bottom(&plot, 16);
    paint_text(paint, axis, (style){FONT_SMALL, INK_DIM}, "a frame ago");
    paint_text(paint, axis, (style){FONT_SMALL, INK_DIM, ALIGN_RIGHT}, "now");
    paint_fill(paint, plot, WELL);
    paint_fill(paint, (box){plot.x, plot.y + 3, plot.w, paint_hair(paint)}, RULE);
    const pixel_box to = paint_pixels(paint, plot);
    const int lines = (int)from->frame_lines, width = to.right - to.left;
    for (int x = 0; x < width; x++) {
        const buffered_line *line =
            frame_buffer_line_at(from, (status->place.line + x * (lines - 1) / width) % lines + 1);
        if (!line) {
            continue;
        }
        const double bottom = plot.y + plot.h;
        const double top =
            bottom - 1.5 - (plot.h - 4.5) * line->fifo_bytes / status->fifo_capacity_bytes;
        paint_column(paint, to.left + x, top, bottom, GOOD, 60);
        paint_column(paint, to.left + x, top, top + 1.5, GOOD, OPAQUE);
    }
}

/* ---- Captions and teletext ---- */

/* The chosen channel, or else the first that has had anything. */
static unsigned caption_channel_shown(const viewer *shown, const caption_decoder *captions) {
    for (unsigned i = 0; !shown->caption_channel && i < CAPTION_CHANNELS; i++) {
        if (captions->channels[i].has_come) {
            return i;
        }
    }
    return shown->caption_channel ? shown->caption_channel - 1 : 0;
}

/* Over the picture, if there is room for one. */
static void draw_captions(renderer *self, box area, const page_view *page) {
    static const char *const names[] = {"CC1", "CC2", "CC3", "CC4"};
    static const char *const hints[] = {
        "The first channel of field 1 (K)", "The second channel of field 1 (K)",
        "The first channel of field 2 (K)", "The second channel of field 2 (K)"};
    painter *paint = &self->paint;
    const unsigned chosen = caption_channel_shown(self->viewer, &page->captions);
    char text[CAPTION_ROWS][CAPTION_BYTES];
    const size_t row_count = captions_text(&page->captions.channels[chosen], text);
    box header, inside = draw_panel(self, area, "Captions", &header);
    button list[CAPTION_CHANNELS];
    for (unsigned i = 0; i < CAPTION_CHANNELS; i++) {
        list[i] =
            (button){names[i], ACT_CAPTIONS, (int)i + 1,
                     hints[i], i == chosen,  i != chosen && !page->captions.channels[i].has_come};
    }
    if (page->has_captions && !self->viewer->bare && header.w > 200) {
        buttons_right(self, &header, list, CAPTION_CHANNELS);
    }
    paint_text(paint, header, (style){FONT_SMALL, INK_SOFT}, "%s, field %u%s", names[chosen],
               chosen / 2 + 1, row_count ? "" : ": none");
    const double count = (double)row_count;
    const font size = inside.w > 420 && inside.h >= 26 * count ? FONT_LARGE_MONO : FONT_MONO;
    const double pitch = fmin(font_points(size) + 7, inside.h / fmax(count, 1));
    box rows = centred(inside, inside.w, pitch * count);
    if (area.h > CAPTIONS) {
        draw_monitor(self, inside);
        const box shown = fitted(inside, scene_aspect(self->scene, self->scene->channel));
        rows.y = shown.y + shown.h * 0.92 - rows.h;
    }
    for (size_t i = 0; i < row_count; i++) {
        const double width = fmin(text_width(paint, size, text[i]) + 12, rows.w);
        const box row = centred(cut_top(&rows, pitch), width, pitch);
        paint_fill(paint, row, 0);
        paint_text(paint, row, (style){size, INK_BRIGHT, ALIGN_CENTRE}, "%s", text[i]);
    }
}

static void draw_cell(painter *paint, box area, const page_cell *cell) {
    if (cell->paper) {
        paint_fill(paint, area, cell->paper);
    }
    if (cell->character == ' ') {
        return;
    }
    const pixel_box old = paint_clip(paint, inset(area, -1, 0));
    const int tall = cell->half ? 2 : 1;
    const box whole = {area.x, area.y - (cell->half == 2 ? area.h : 0), area.w, area.h * tall};
    if (cell->character) {
        paint_character(paint, whole, (style){FONT_CELL, cell->ink}, cell->character, tall);
    }
    for (int i = 0; i < 6; i++) {
        const int column = i % 2, row = i / 2;
        const box block = {whole.x + column * whole.w / 2, whole.y + row * whole.h / 3, whole.w / 2,
                           whole.h / 3};
        if (cell->mosaic >> i & 1) {
            paint_fill(paint, cell->separated ? inset(block, 0.7, 0.7) : block, cell->ink);
        }
    }
    paint->clip = old;
}

static void draw_teletext(renderer *self, box area, const page_view *page) {
    painter *paint = &self->paint;
    const button turns[] = {{"↑", ACT_TELETEXT, -1, "The page before (↑)"},
                            {"↓", ACT_TELETEXT, 1, "The next page (↓)"}};
    box header;
    const box inside = draw_panel(self, area, "Teletext", &header);
    if (!page->number) {
        paint_text(paint, header, (style){FONT_SMALL, INK_SOFT}, "no whole page yet");
        return;
    }
    if (page->page_count > 1 && !self->viewer->bare) {
        buttons_right(self, &header, turns, IO_COUNT(turns));
    }
    paint_text(paint, header, (style){FONT_SMALL, INK_SOFT}, "page %X; %u received", page->number,
               page->page_count);
    /* Whole pixels a cell, so that letters are evenly spaced and mosaics join. */
    const box room = fitted(inside, 1.0);
    const double width =
        floor(fmin(inside.w, room.h * 1.1) * paint->scale / PAGE_COLUMNS) / paint->scale;
    const double height =
        floor(fmin(inside.h / PAGE_ROWS, width * 1.9) * paint->scale) / paint->scale;
    const box all = centred(inside, width * PAGE_COLUMNS, height * PAGE_ROWS);
    fonts_set_cell_pixels(paint->fonts,
                          (int)fmax(fmin(width / 0.6, height * 0.86) * paint->scale, 1));
    paint_round(paint, inside, 4, 0);
    for (int row = 0; row < PAGE_ROWS; row++) {
        for (int column = 0; column < PAGE_COLUMNS; column++) {
            draw_cell(paint, (box){all.x + column * width, all.y + row * height, width, height},
                      &page->cells[row][column]);
        }
    }
}

void draw_vbi(renderer *self, box area) {
    const page_view *page =
        pages_look(self->viewer->pages, self->scene, self->viewer->teletext_page);
    const bool has_teletext = page->number;
    box side = cut_right(&area, round(area.w * (has_teletext ? 0.45 : 0.4)));
    cut_right(&area, GAP);
    if (scene_status(self->scene)->fifo_capacity_bytes > 0) {
        draw_fifo(self, cut_bottom(&area, fmin(FIFO, area.h / 3)));
        cut_bottom(&area, GAP);
    }
    draw_packets(self, area);
    /* Once there are captions their panel stays, so that the page does not jump. */
    const double captions = !has_teletext        ? side.h - TOOLBAR - GAP
                            : page->has_captions ? CAPTIONS
                                                 : TOOLBAR;
    draw_captions(self, cut_bottom(&side, captions), page);
    cut_bottom(&side, GAP);
    draw_teletext(self, side, page);
}
