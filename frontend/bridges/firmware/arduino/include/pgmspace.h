/* Program memory, which on a PC is like any other. */
#ifndef LINELOCK_ARDUINO_PGMSPACE_H
#define LINELOCK_ARDUINO_PGMSPACE_H

#include <stdint.h>

#define PROGMEM
#define PGM_P const char *
#define PSTR(text) (text)
#define pgm_read_byte(address) (*(const uint8_t *)(address))
#define pgm_read_word(address) (*(const uint16_t *)(address))
#define pgm_read_dword(address) (*(const uint32_t *)(address))
#define pgm_read_ptr(address) (*(void *const *)(address))
#define pgm_read_byte_near pgm_read_byte
#define pgm_read_word_near pgm_read_word
#define memcpy_P memcpy
#define strcmp_P strcmp
#define strcpy_P strcpy
#define strlen_P strlen
#define sprintf_P sprintf
#define snprintf_P snprintf

#endif
