/* Runs under `linelock exec --bus 9`, linked statically. It writes 42h to 09h and reads that back
 * through C streams, then reads 80h through a copy of the descriptor. */
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

int main(void) {
    struct stat by_path, by_fd;
    FILE *bus = fopen("/dev/i2c-9", "r+");
    if (!bus || stat("/dev/i2c-9", &by_path) != 0 || fstat(fileno(bus), &by_fd) != 0 ||
        !S_ISCHR(by_fd.st_mode) || by_fd.st_rdev != by_path.st_rdev) {
        return 1;
    }
    /* Nobody is at this address, and the stream must say so. */
    if (ioctl(fileno(bus), I2C_SLAVE, 0x5D) != 0 || fputc(0, bus) == EOF || fflush(bus) != EOF ||
        errno != ENXIO) {
        return 2;
    }
    clearerr(bus);
    unsigned char brightness = 0, id = 0x80;
    if (ioctl(fileno(bus), I2C_SLAVE, 0x5C) != 0 || fwrite("\x09\x42", 1, 2, bus) != 2 ||
        fflush(bus) != 0 || setvbuf(bus, NULL, _IONBF, 0) != 0 || fputc(0x09, bus) == EOF ||
        fflush(bus) != 0 || fread(&brightness, 1, 1, bus) != 1) {
        return 3;
    }
    const int copy = dup(fileno(bus));
    if (fclose(bus) != 0 || write(copy, &id, 1) != 1 || read(copy, &id, 1) != 1) {
        return 4;
    }
    printf("%02X %02X\n", brightness, id);
    return 0;
}
