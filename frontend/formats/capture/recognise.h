/* Telling the captures that are no files of signals, and reading those that are text. */
#ifndef FORMATS_CAPTURE_RECOGNISE_H
#define FORMATS_CAPTURE_RECOGNISE_H

#include "frontend/formats/capture/capture.h"
#include "frontend/formats/waveform/byte_source.h"

/* Fails if it is a kind of file that holds no capture we can read, and says what to do. */
bool capture_refuse_foreign(const byte_source *source, io_error *error);
/* Whether binary data is raw bytes or has a sample in each word. */
bool capture_recognise_words(byte_source *source, capture_format *format, io_error *error);

/* Each open() takes over the source, and gives the bytes that its text spells out. */

/* number_text.c: hex, decimal or binary numbers. */
bool number_text_recognise(byte_source *source, capture_format *format, io_error *error);
byte_source *number_text_open(byte_source *source, capture_format format, io_error *error);

/* dump.c: what xxd, hexdump and od print. */
bool dump_recognise(const byte_source *source);
byte_source *dump_open(byte_source *source, io_error *error);

#endif
