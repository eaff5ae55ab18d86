/* The device's side of the lab7720 link protocol, version 1, as
 * docs/link-protocol.md defines it. C99, with no heap and no library calls.
 * MIT licence.
 *
 * Fill in a lab7720_device, call lab7720_init once, and hand every byte from the
 * UART to lab7720_receive. The callbacks run inside that call. No function here
 * may interrupt another on the same link.
 */
#ifndef LAB7720_LINK_H
#define LAB7720_LINK_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define LAB7720_FRAME_SAMPLES 128
#define LAB7720_MAX_WINDOW 4
#ifndef LAB7720_MAX_REGISTERS
#define LAB7720_MAX_REGISTERS 16
#endif

typedef struct {
    uint32_t frame;      /* counted from the last reset; may lag the audio by up to 64 */
    uint16_t period;     /* in 8 kHz samples; 0 when unvoiced */
    uint16_t raw_period; /* before smoothing, if has_raw_period */
    uint32_t cycles;     /* or 0 */
    uint32_t millihertz; /* for a pitch finer than the period; or 0 */
    uint8_t overrun;
} lab7720_result;

/* Only send is required. Set run, streams or both. */
typedef struct {
    const char *name;       /* cut at 32 bytes */
    uint8_t window;         /* frames, of 148 bytes each, that the receive buffer holds; 0 means 1 */
    uint8_t streams;        /* it calls lab7720_report */
    uint8_t has_raw_period;
    void *user;

    void (*send)(void *user, const uint8_t *bytes, size_t count);
    /* A host has attached: forget all audio so far. */
    void (*reset)(void *user);
    /* Take the host's next frame, and return whether a result is ready. The result
     * comes zeroed, with this frame's number. */
    int (*run)(void *user, const uint8_t *codes, lab7720_result *result);

    const char *register_names; /* such as "7720:A,B,PC"; cut at 128 bytes */
    uint8_t register_count;
    void (*read_registers)(void *user, uint16_t *values);
    /* Run one instruction; return 0 if that needs more audio. Needs the registers. */
    int (*step)(void *user);
} lab7720_device;

/* What a device can show of its work. Any part may be left 0. Names are of
 * letters, digits and _, with commas between them. */
typedef struct {
    uint32_t clock_hz; /* of the results' cycles */
    uint32_t budget;   /* a frame that takes more cycles is an overrun; 0 means 16 ms */

    const char *signal_names; /* such as "residual,acf"; at most 255 */
    /* Point *values at the latest frame's values of a signal, and return how many
     * there are. It may be called more than once for a frame. */
    uint16_t (*read_signal)(void *user, uint8_t index, const int16_t **values);
    const char *stage_names;      /* at most 63 */
    const uint32_t *stage_cycles; /* of the latest frame, one for each name */
    void *user;

    /* For a stream only. */
    uint32_t baud; /* signals and stages are sent only if this has room for them */
    uint8_t delay; /* the latest frame is so many after that of the result reported */
} lab7720_probes;

typedef struct {
    lab7720_result result;
    uint16_t registers[LAB7720_MAX_REGISTERS];
    uint8_t ready;
} lab7720_answer;

/* Its fields are private. */
typedef struct {
    const lab7720_device *device;
    const lab7720_probes *probes;
    uint32_t session, next_frame, last_command;
    uint16_t granted, report_seq;
    uint8_t halted;
    lab7720_answer answers[LAB7720_MAX_WINDOW];
    uint8_t in[192], in_block, in_code, in_overflow;
    size_t in_size;
    uint8_t out[254], out_size;
    uint32_t out_crc;
} lab7720_link;

/* The device must outlive the link. */
void lab7720_init(lab7720_link *link, const lab7720_device *device);
/* Optional, straight after lab7720_init. The probes must outlive the link. */
void lab7720_offer(lab7720_link *link, const lab7720_probes *probes);
void lab7720_receive(lab7720_link *link, uint8_t byte);

/* Whether a host wants reports now. */
int lab7720_streaming(const lab7720_link *link);
/* Send the next frame of the device's own audio, a result, or both; either may
 * be NULL. Does nothing unless lab7720_streaming. */
void lab7720_report(lab7720_link *link, const uint8_t *codes, const lab7720_result *result);

#ifdef __cplusplus
}
#endif
#endif
