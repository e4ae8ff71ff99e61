#include "frontend/formats/film/ffmpeg.h"

#include "frontend/base/memory.h"
#include "frontend/base/number.h"
#include "frontend/base/text.h"
#include "frontend/base/words.h"
#include "frontend/video/picture.h"

#include <errno.h>
#include <linelock/types.h>
#include <string.h>
#include <unistd.h>

/* Formats that hold their own pictures. Playlists, concat scripts, image sequences, SVG and filter
 * graphs name other files or hosts, and are left out. Those of sound are here to be told
 * that they have no video. */
static const char formats[] =
    "mov,matroska,avi,mpeg,mpegts,mpegvideo,h264,hevc,m4v,obu,ivf,flv,ogg,asf,dv,mxf,nut,gif,apng,"
    "wav,mp3,flac,aac,mjpeg,png_pipe,jpeg_pipe,jpegls_pipe,j2k_pipe,bmp_pipe,tiff_pipe,webp_pipe,"
    "gif_pipe,ppm_pipe,"
    "pgm_pipe,pbm_pipe,pam_pipe,pcx_pipe,sgi_pipe,dpx_pipe,exr_pipe,qoi_pipe";

enum { ARGUMENTS_MAX = 24 };

#define URL_START "file:/dev/fd/"

/* Formats of a picture that is not video, whose colours are those of JPEG whatever its size. */
static const char *const stills[] = {"mjpeg", "webp", "tiff", "jpeg2000", NULL};

/* The program gets a descriptor, so nothing in the name can act as a protocol, pattern or option.
 * `rest` ends with NULL. */
static bool start_on(io_child *child, const char *program, const char *const *rest, FILE *file,
                     const char *name, io_error *error) {
    const int inherited = dup(fileno(file));
    if (inherited < 0 || lseek(inherited, 0, SEEK_SET) < 0) {
        return io_fail_errno(error, name);
    }
    char url[32];
    snprintf(url, sizeof url, URL_START "%d", inherited);
    const char *arguments[ARGUMENTS_MAX] = {
        program, "-loglevel", "error", "-protocol_whitelist", "file", "-format_whitelist",
        formats, "-i",        url};
    for (const char **to = arguments; *rest; to++) {
        *to = *to ? *to : *rest++;
    }
    const bool started = io_child_start_source(child, arguments, error);
    const bool missing = !started && errno == ENOENT;
    close(inherited);
    if (missing) {
        return io_fail(error, "%s: only Y4M can be read without ffmpeg; install the package ffmpeg",
                       name);
    }
    return started || io_fail_in(error, "%s", name);
}

static const char *matrix_named(const char *space) {
    static const char *const names[][2] = {
        {"bt709", "bt709"},         {"bt470bg", "bt601"},   {"smpte170m", "bt601"}, {"fcc", "fcc"},
        {"smpte240m", "smpte240m"}, {"bt2020nc", "bt2020"}, {"bt2020c", "bt2020"}};
    for (size_t i = 0; i < IO_COUNT(names); i++) {
        if (strcmp(space, names[i][0]) == 0) {
            return names[i][1];
        }
    }
    return NULL;
}

static bool may_have_alpha(const char *pixels) {
    static const char *const marks[] = {"yuva", "gbrap", "rgba", "bgra", "argb",
                                        "abgr", "ya8",   "ya16", "pal8"};
    bool may = false;
    for (size_t i = 0; i < IO_COUNT(marks); i++) {
        may |= io_starts_with(pixels, marks[i]);
    }
    return may;
}

bool ffmpeg_probe(FILE *file, const char *name, ffmpeg_facts *facts, io_error *error) {
    static const char *const question[] = {"-select_streams",
                                           "v:0",
                                           "-show_entries",
                                           "stream=codec_name,width,height,pix_fmt,color_space",
                                           "-of",
                                           "default=noprint_wrappers=1",
                                           NULL};
    io_child child;
    if (!start_on(&child, "ffprobe", question, file, name, error)) {
        return false;
    }
    *facts = (ffmpeg_facts){0};
    uint64_t width = 0, rows = 0;
    bool has_video = false, is_still = false;
    io_text *answer = io_text_from_stream("ffprobe", child.output);
    for (char *value; (value = io_text_line(answer));) {
        const char *key = io_next_field(&value, "=");
        if (!value) {
            continue;
        }
        has_video = true;
        if (strcmp(key, "width") == 0 || strcmp(key, "height") == 0) {
            io_parse_unsigned(value, 0, UINT32_MAX, *key == 'w' ? &width : &rows, NULL);
        }
        is_still |= strcmp(key, "codec_name") == 0 && io_find_word(value, stills) >= 0;
        facts->has_alpha |= strcmp(key, "pix_fmt") == 0 && may_have_alpha(value);
        facts->matrix = strcmp(key, "color_space") == 0 ? matrix_named(value) : facts->matrix;
    }
    io_text_close(answer);
    if (!facts->matrix) {
        facts->matrix =
            !is_still && picture_is_hd((unsigned)width, (unsigned)rows) ? "bt709" : "bt601";
    }
    return ffmpeg_finish(&child, name, NULL, error) &&
           (has_video || io_fail(error, "%s: it has no video", name));
}

bool ffmpeg_start(io_child *child, FILE *file, const char *name, const ffmpeg_facts *facts,
                  unsigned frame_lines, io_error *error) {
    static const char exact[] = "interl=-1:flags=bicubic+accurate_rnd+bitexact+full_chroma_int";
    const bool is_625 = frame_lines == ll_standard_lines(LL_PAL);
    io_buffer filters = {0};
    io_buffer_print(&filters, "fps=%s:eof_action=pass,", is_625 ? "25" : "30000/1001");
    /* Other colours go by way of RGB, since not every ffmpeg turns one matrix into another. */
    if (facts->has_alpha || strcmp(facts->matrix, "bt601") != 0) {
        io_buffer_print(&filters, "scale=in_color_matrix=%s:%s,%s,", facts->matrix, exact,
                        facts->has_alpha ? "format=gbrap,premultiply=inplace=1" : "format=gbrp");
    }
    io_buffer_print(&filters, "scale=720:%s:out_color_matrix=bt601:out_range=tv:%s,format=yuv422p",
                    is_625 ? "576" : "'if(eq(ih,486),486,480)'", exact);
    const char *const work[] = {"-nostdin", "-map",         "0:v:0",  "-vf", filters.data,
                                "-f",       "yuv4mpegpipe", "pipe:1", NULL};
    const bool started = start_on(child, "ffmpeg", work, file, name, error);
    io_buffer_free(&filters);
    return started;
}

/* ffmpeg knows the file only by its descriptor, and its parts by their addresses. */
static const char *without_place(const char *message) {
    const char *mark = io_starts_with(message, URL_START) ? ": " : *message == '[' ? "] " : NULL;
    const char *end = mark ? strstr(message, mark) : NULL;
    return end ? end + strlen(mark) : message;
}

bool ffmpeg_finish(io_child *child, const char *name, const io_notes *notes, io_error *error) {
    io_error said = {""};
    if (!io_child_finish(child, &said)) {
        return io_fail(
            error,
            "%s: not a picture or a film that can be read (playlists are refused); ffmpeg says: %s",
            name, without_place(said.message));
    }
    if (*said.message) {
        io_say(notes, "warning: %s is damaged or cut short; ffmpeg says: %s", name,
               without_place(said.message));
    }
    return true;
}
