/* A 16 MHz Arduino in simavr, with UART 0 on standard input and output.
 *
 *     board MCU SKETCH.elf [LOADER.hex]
 *
 * Opening the port resets a real board, so this one starts with the host's first
 * byte. SIGUSR1 is its reset button. It never runs ahead of real time.
 */
#define _POSIX_C_SOURCE 200809L
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>
#include <simavr/sim_hex.h>

enum { CLOCK_HZ = 16000000, BYTE_CYCLES = CLOCK_HZ / 11520, SLICE_BYTES = 8, MCUSR = 0x54, EXTERNAL_RESET = 2 };

static volatile sig_atomic_t button;
static int uart_full;

static void press(int signal) { button = signal; }
static void transmit(avr_irq_t *irq, uint32_t byte, void *line) { fputc((int)byte, line); }
static void pause_input(avr_irq_t *irq, uint32_t value, void *unused) { uart_full = value != 0; }
static void resume_input(avr_irq_t *irq, uint32_t value, void *unused) { uart_full = 0; }

static avr_irq_t *uart(avr_t *avr, int pin) { return avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), pin); }

static int load_boot_loader(avr_t *avr, const char *path) {
    uint32_t size, base;
    uint8_t *code = read_ihex_file(path, &size, &base);
    if (!code || base + size > avr->flashend + 1) return 0;
    memcpy(avr->flash + base, code, size);
    avr->reset_pc = base;
    avr->codeend = avr->flashend;
    return 1;
}

static void reset(avr_t *avr) {
    uint32_t no_flags = 0; /* neither print the output nor sleep when the UART is polled */
    avr_reset(avr);
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_flags);
    avr->data[MCUSR] = EXTERNAL_RESET;
    button = uart_full = 0;
}

/* Returns how many bytes came within the time, or -1 if the line has gone. */
static int receive(uint8_t *bytes, int milliseconds) {
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    ssize_t count;
    if (poll(&input, 1, milliseconds) <= 0) return 0;
    count = read(STDIN_FILENO, bytes, SLICE_BYTES);
    return count > 0 ? (int)count : count < 0 && errno == EAGAIN ? 0 : -1;
}

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void keep_pace(double *due) {
    const double most_catching_up = 0.5;
    double early = (*due += (double)SLICE_BYTES * BYTE_CYCLES / CLOCK_HZ) - seconds();
    if (early > 0) nanosleep(&(struct timespec){.tv_nsec = (long)(early * 1e9)}, NULL);
    if (early < -most_catching_up) *due = seconds() - most_catching_up;
}

static int run(avr_t *avr, FILE *line) {
    uint8_t bytes[SLICE_BYTES];
    int count = receive(bytes, -1);
    for (double due = seconds(); count >= 0; count = receive(bytes, 0)) {
        if (button) reset(avr);
        for (int i = 0; i < SLICE_BYTES; i++) {
            for (avr_cycle_count_t end = avr->cycle + BYTE_CYCLES; avr->cycle < end;) {
                int state = avr_run(avr);
                if (state == cpu_Crashed || state == cpu_Done) return 1;
            }
            if (i < count && !uart_full) avr_raise_irq(uart(avr, UART_IRQ_INPUT), bytes[i]);
        }
        fflush(line);
        keep_pace(&due);
    }
    return 0;
}

int main(int argc, char **argv) {
    static elf_firmware_t sketch;
    FILE *line = fdopen(dup(STDOUT_FILENO), "w");
    avr_t *avr;
    dup2(STDERR_FILENO, STDOUT_FILENO); /* simavr's own messages stay off the line */
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = press}, NULL);
    avr = argc >= 3 ? avr_make_mcu_by_name(argv[1]) : NULL;
    if (!avr || avr_init(avr) != 0 || elf_read_firmware(argv[2], &sketch) != 0) return 2;
    sketch.frequency = CLOCK_HZ;
    avr_load_firmware(avr, &sketch);
    if (argc > 3 && !load_boot_loader(avr, argv[3])) return 2;
    avr_irq_register_notify(uart(avr, UART_IRQ_OUTPUT), transmit, line);
    avr_irq_register_notify(uart(avr, UART_IRQ_OUT_XOFF), pause_input, NULL);
    avr_irq_register_notify(uart(avr, UART_IRQ_OUT_XON), resume_input, NULL);
    reset(avr);
    return run(avr, line);
}
