/* Runs the sketch SKETCH on this machine, with standard input and output as its
 * serial port. Its clock gains MICROS_PER_READ microseconds whenever it is read, and soon wraps. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define F_CPU 16000000
#ifndef MICROS_PER_READ
#define MICROS_PER_READ 100
#endif

static uint32_t micros(void) {
    static uint32_t now = UINT32_MAX - 20 * MICROS_PER_READ;
    return now += MICROS_PER_READ;
}

static void begin(long baud) { (void)baud; }
static void write_bytes(const uint8_t *bytes, size_t count) { fwrite(bytes, 1, count, stdout); }
static int available(void) { return !fflush(stdout) && !feof(stdin) && !ferror(stdin); }

static const struct {
    void (*begin)(long);
    void (*write)(const uint8_t *, size_t);
    int (*available)(void);
    int (*read)(void);
} Serial = {begin, write_bytes, available, getchar};

#include SKETCH

int main(void) {
    setup();
    loop();
    return 0;
}
