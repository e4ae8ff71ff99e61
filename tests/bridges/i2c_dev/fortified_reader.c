/* Runs under `linelock exec --bus 9`, and prints COUNT registers from 80h on. It is built with
 * _FORTIFY_SOURCE, as distributions build their programs, so its read() is another function. */
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

int main(int argc, char **argv) {
    uint8_t bytes[8] = {0x80};
    const int fd = open("/dev/i2c-9", O_RDWR);
    if (argc != 2 || fd < 0 || ioctl(fd, I2C_SLAVE, 0x5C) != 0 || write(fd, bytes, 1) != 1) {
        return 1;
    }
    const ssize_t count = read(fd, bytes, strtoul(argv[1], NULL, 10));
    for (ssize_t i = 0; i < count; i++) {
        printf("%02X%c", bytes[i], i + 1 < count ? ' ' : '\n');
    }
    return count <= 0;
}
