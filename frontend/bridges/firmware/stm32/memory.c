/* 32-bit addresses in a 64-bit process. */
#include "frontend/bridges/firmware/stm32/stm32.h"

#include <inttypes.h>
#include <stdlib.h>
#include <sys/mman.h>

/* Firmware often names a frame buffer by its address, in SRAM or behind the memory controller.
 * Pages cost nothing until they are used. A place that is taken is left alone. */
__attribute__((constructor)) static void map_memory(void) {
    enum { MB = 1 << 20 };
    static const struct {
        uintptr_t address;
        size_t bytes;
    } banks[] = {
        {0x20000000, MB},       {0x24000000, MB},       {0x30000000, MB},       {0x38000000, MB},
        {0x60000000, 256 * MB}, {0xC0000000, 256 * MB}, {0xD0000000, 256 * MB},
    };
    for (size_t i = 0; i < MCU_COUNT(banks); i++) {
        void *wanted = (void *)banks[i].address;
        void *got = mmap(wanted, banks[i].bytes, PROT_READ | PROT_WRITE,
                         MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        if (got != wanted && got != MAP_FAILED) {
            munmap(got, banks[i].bytes);
        }
    }
}

/* The stack and large allocations lie above 4 GB. The lowest writable memory whose address ends in
 * these 32 bits is taken. */
uint8_t *stm32_find_buffer(uint32_t address, size_t bytes) {
    FILE *maps = fopen("/proc/self/maps", "r");
    uint64_t found = 0, first = 0, last_end = 0;
    char *line = NULL;
    for (size_t room = 0; maps && found == 0 && getline(&line, &room, maps) > 0;) {
        char *rest;
        const uint64_t begin = strtoull(line, &rest, 16), end = strtoull(rest + 1, &rest, 16);
        if (rest[2] != 'w') {
            continue;
        }
        first = begin == last_end ? first : begin; /* neighbours count as one */
        last_end = end;
        const uint64_t candidate = first + (uint32_t)(address - (uint32_t)first);
        found = candidate + bytes <= end ? candidate : 0;
    }
    free(line);
    if (maps) {
        fclose(maps);
    }
    return (uint8_t *)(uintptr_t)found;
}
