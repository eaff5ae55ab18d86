/* Runs the example sketch, with standard input and output as its serial port. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static void begin(long baud) { printf("booting at %ld\r\n", baud); }
static void write_bytes(const uint8_t *bytes, size_t count) { fwrite(bytes, 1, count, stdout); }
static int available(void) { return !fflush(stdout) && !feof(stdin) && !ferror(stdin); }

static const struct {
    void (*begin)(long);
    void (*write)(const uint8_t *, size_t);
    int (*available)(void);
    int (*read)(void);
} Serial = {begin, write_bytes, available, getchar};

#include "examples/OwnDetector/OwnDetector.ino"

int main(void) {
    setup();
    loop();
    return 0;
}
