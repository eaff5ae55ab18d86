/* SIFT as a device that streams a sawtooth, on standard input and output.
 *
 *     stream BAUD
 */
#define _POSIX_C_SOURCE 200809L
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "lab7720_sift.h"

static uint32_t ticks;

static uint32_t tick(void) { return ++ticks; }
static void send_bytes(void *user, const uint8_t *bytes, size_t count) { (void)user, fwrite(bytes, 1, count, stdout); }

int main(int argc, char **argv) {
    static lab7720_sift sift;
    lab7720_device device = {.streams = 1, .send = send_bytes};
    lab7720_probes probes = {.baud = (uint32_t)atol(argv[argc - 1])};
    lab7720_link bench;
    lab7720_sift_init(&sift, tick);
    lab7720_sift_describe(&sift, &device, &probes);
    lab7720_init(&bench, &device);
    lab7720_offer(&bench, &probes);
    for (uint32_t frame = 0;; fflush(stdout)) {
        struct pollfd input = {.fd = 0, .events = POLLIN};
        uint8_t bytes[LAB7720_FRAME_SAMPLES];
        if (poll(&input, 1, 2) > 0) {
            if (read(0, bytes, 1) < 1) return 0;
            lab7720_receive(&bench, bytes[0]);
        } else if (lab7720_streaming(&bench)) {
            lab7720_result result = {.frame = frame};
            for (uint32_t n = 0; n < sizeof bytes; n++) bytes[n] = (uint8_t)(160 + (frame * sizeof bytes + n) % 50);
            lab7720_report(&bench, bytes, lab7720_sift_run(&sift, bytes, &result) ? &result : NULL);
            frame++;
        }
    }
}
