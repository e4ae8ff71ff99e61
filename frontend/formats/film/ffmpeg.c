#include "frontend/formats/film/ffmpeg.h"

#include "frontend/base/words.h"

#include <errno.h>
#include <linelock/types.h>
#include <string.h>
#include <unistd.h>

/* Formats that hold their own pictures. Playlists, concat scripts, image sequences, SVG and filter
 * graphs name other files or hosts, and are left out. */
static const char formats[] =
    "mov,matroska,avi,mpeg,mpegts,mpegvideo,h264,hevc,m4v,obu,ivf,flv,ogg,asf,dv,mxf,nut,gif,apng,"
    "mjpeg,png_pipe,jpeg_pipe,jpegls_pipe,j2k_pipe,bmp_pipe,tiff_pipe,webp_pipe,gif_pipe,ppm_pipe,"
    "pgm_pipe,pbm_pipe,pam_pipe,pcx_pipe,sgi_pipe,dpx_pipe,exr_pipe,qoi_pipe";

#define URL_START "file:/dev/fd/"

#define FILTERS(rate, rows)                                                             \
    "fps=" rate ":eof_action=pass,scale=720:" rows ":interl=-1:out_color_matrix=bt601:" \
    "out_range=tv:flags=bicubic+accurate_rnd+bitexact,format=yuv422p"

bool ffmpeg_start(io_child *child, FILE *file, const char *name, unsigned frame_lines,
                  io_error *error) {
    /* ffmpeg gets a descriptor, so nothing in the name can act as a protocol, pattern or option. */
    int inherited = dup(fileno(file));
    if (inherited < 0 || lseek(inherited, 0, SEEK_SET) < 0) {
        return io_fail_errno(error, name);
    }
    char url[32];
    snprintf(url, sizeof url, URL_START "%d", inherited);
    const char *filters = frame_lines == ll_standard_lines(LL_PAL)
                              ? FILTERS("25", "576")
                              : FILTERS("30000/1001", "'if(eq(ih,486),486,480)'");
    /* clang-format off */
    const char *arguments[] = {
        "ffmpeg", "-nostdin", "-loglevel", "error",
        "-protocol_whitelist", "file", "-format_whitelist", formats, "-i", url,
        "-map", "0:v:0", "-vf", filters, "-f", "yuv4mpegpipe", "pipe:1", NULL,
    };
    /* clang-format on */
    bool started = io_child_start_source(child, arguments, error);
    bool missing = !started && errno == ENOENT;
    close(inherited);
    if (missing) {
        return io_fail(error, "%s: only Y4M can be read without ffmpeg; install the package ffmpeg",
                       name);
    }
    return started || io_fail_in(error, "%s", name);
}

bool ffmpeg_finish(io_child *child, const char *name, io_error *error) {
    if (io_child_finish(child, error)) {
        return true;
    }
    /* ffmpeg knows the file only by its descriptor, which means nothing to the user. */
    const char *after_url =
        io_starts_with(error->message, URL_START) ? strstr(error->message, ": ") : NULL;
    return io_fail(
        error,
        "%s: not a picture or a film that can be read (playlists are refused); ffmpeg says: %s",
        name, after_url ? after_url + strlen(": ") : error->message);
}
