/* A device that streams, and can be stepped. Frame N has the period 40 + N % 50
 * and comes a report after its audio. */
#define _POSIX_C_SOURCE 200809L
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "lab7720_link.h"

static uint32_t frame;
static uint16_t steps;

static void send_bytes(void *user, const uint8_t *bytes, size_t count) { fwrite(bytes, 1, count, user); }
static void reset(void *user) { (void)user, frame = steps = 0; }
static int step(void *user) { return (void)user, ++steps; }
static void read_registers(void *user, uint16_t *values) { (void)user, values[0] = 0xBEEF, values[1] = steps; }

int main(void) {
    lab7720_device device = {.name = "streamer", .streams = 1, .user = stdout, .send = send_bytes, .reset = reset,
                             .register_names = "cpu:R0,STEPS", .register_count = 2, .read_registers = read_registers, .step = step};
    lab7720_link bench;
    lab7720_init(&bench, &device);
    for (;; fflush(stdout)) {
        struct pollfd input = {.fd = 0, .events = POLLIN};
        uint8_t bytes[LAB7720_FRAME_SAMPLES];
        if (poll(&input, 1, 2) > 0) {
            if (read(0, bytes, 1) < 1) return 0;
            lab7720_receive(&bench, bytes[0]);
        } else if (lab7720_streaming(&bench)) {
            lab7720_result result = {.frame = frame - 1, .period = (uint16_t)(40 + (frame - 1) % 50), .millihertz = frame == 1 ? 199500 : 0};
            memset(bytes, (int)frame, sizeof bytes);
            lab7720_report(&bench, bytes, frame++ ? &result : NULL);
        }
    }
}
