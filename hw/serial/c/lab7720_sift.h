/* The SIFT pitch detector of Lee and Lee (1985), equal in every value to
 * lab7720's sift-fixed. C99, with no heap, no floating point and no library
 * calls; int may have 16 bits. MIT licence.
 *
 * Call lab7720_sift_init once and lab7720_sift_push for each frame. To put it on
 * the bench, let lab7720_sift_describe fill in the link's device and probes.
 */
#ifndef LAB7720_SIFT_H
#define LAB7720_SIFT_H

#include "lab7720_link.h"

#ifdef __cplusplus
extern "C" {
#endif

#define LAB7720_SIFT_DELAY 3         /* frames by which smoothed periods follow raw ones */
#define LAB7720_SIFT_OVERFLOWED 0xFF /* the raw period of a frame whose K1 or K2 did not fit */
#define LAB7720_SIFT_STAGES 7
#define LAB7720_SIFT_STAGE_NAMES "prefilter,inverse,window,correlate,peak,interpolate,voicing"

/* Private: what the prefilter has made of the first frame of a window. */
typedef struct {
    int16_t inputs[3], outputs[3]; /* the newest first */
    int16_t crossings, decimated[32];
    uint32_t squares;
} lab7720_half_window;

typedef struct {
    /* The latest frame's values, in the order they are made. After an overflow
     * those between the last reflection that fitted and raw_period are stale. */
    int16_t decimated[64], crossings, energy, scaled[64], k1, k2;
    int16_t residual[62], windowed[62], power, acf[28], peak, period, strength, score, raw_period;
    uint8_t reflections; /* how many of k1 and k2 fitted */
    uint32_t stage_cycles[LAB7720_SIFT_STAGES], cycles;

    /* The rest is private. */
    uint32_t (*clock)(void);
    uint32_t lap_start;
    lab7720_half_window begun;
    struct {
        int16_t strength, period, crossings, energy, voiced, loudest, threshold, unvoiced_run;
    } voicing;
    struct {
        uint8_t settled, pending, next;
    } smoother;
    struct {
        uint32_t cycles;
        uint8_t raw_period;
    } unreported[LAB7720_SIFT_DELAY + 1];
} lab7720_sift;

/* clock returns a count of cycles, which may wrap. If it is NULL, nothing is timed. */
void lab7720_sift_init(lab7720_sift *sift, uint32_t (*clock)(void));

/* Takes 128 mu-law codes at 8 kHz. Returns the smoothed period, in samples, of
 * the frame LAB7720_SIFT_DELAY earlier; 0 is unvoiced. */
uint8_t lab7720_sift_push(lab7720_sift *sift, const uint8_t *codes);

/* As lab7720_sift_push, for a result whose frame is set to this frame's number.
 * It makes that the result of the earlier frame, and returns whether there is one. */
int lab7720_sift_run(lab7720_sift *sift, const uint8_t *codes, lab7720_result *result);

/* Sets the fields that concern the detector, both users among them. The device's
 * name and send, and the probes' clock_hz, are left to the caller. */
void lab7720_sift_describe(lab7720_sift *sift, lab7720_device *device, lab7720_probes *probes);

#ifdef __cplusplus
}
#endif
#endif
