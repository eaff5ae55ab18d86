/* SIFT as a device on the link. See lab7720_sift.h. */
#include "lab7720_sift.h"

#define SIGNAL_NAMES "decimated,crossings,energy,scaled,k1,k2,residual,windowed,power,acf,peak,period,strength,score,voicing"
#define SIGNAL(field, reflections) {offsetof(lab7720_sift, field), sizeof((lab7720_sift *)0)->field / sizeof(int16_t), reflections}

/* In the order of the names. */
static const struct {
    uint16_t offset;
    uint8_t count;
    uint8_t reflections; /* that must fit for it to be made */
} signals[] = {
    SIGNAL(decimated, 0), SIGNAL(crossings, 0), SIGNAL(energy, 0), SIGNAL(scaled, 0), SIGNAL(k1, 1),
    SIGNAL(k2, 2), SIGNAL(residual, 2), SIGNAL(windowed, 2), SIGNAL(power, 2), SIGNAL(acf, 2),
    SIGNAL(peak, 2), SIGNAL(period, 2), SIGNAL(strength, 2), SIGNAL(score, 2), SIGNAL(raw_period, 0)};

static uint16_t read_signal(void *user, uint8_t index, const int16_t **values) {
    const lab7720_sift *sift = user;
    *values = (const void *)((const char *)user + signals[index].offset);
    return sift->reflections >= signals[index].reflections ? signals[index].count : 0;
}

int lab7720_sift_run(lab7720_sift *sift, const uint8_t *codes, lab7720_result *result) {
    enum { SLOTS = LAB7720_SIFT_DELAY + 1 };
    result->period = lab7720_sift_push(sift, codes);
    sift->unreported[result->frame % SLOTS].raw_period = (uint8_t)sift->raw_period;
    sift->unreported[result->frame % SLOTS].cycles = sift->cycles;
    if (result->frame < LAB7720_SIFT_DELAY) return 0;
    result->frame -= LAB7720_SIFT_DELAY;
    result->raw_period = sift->unreported[result->frame % SLOTS].raw_period;
    result->cycles = sift->unreported[result->frame % SLOTS].cycles;
    return 1;
}

static int run(void *user, const uint8_t *codes, lab7720_result *result) { return lab7720_sift_run(user, codes, result); }

static void reset(void *user) {
    lab7720_sift *sift = user;
    lab7720_sift_init(sift, sift->clock);
}

void lab7720_sift_describe(lab7720_sift *sift, lab7720_device *device, lab7720_probes *probes) {
    device->user = probes->user = sift;
    device->has_raw_period = 1;
    device->reset = reset;
    device->run = run;
    probes->signal_names = SIGNAL_NAMES;
    probes->read_signal = read_signal;
    probes->stage_names = sift->clock ? LAB7720_SIFT_STAGE_NAMES : NULL;
    probes->stage_cycles = sift->stage_cycles;
    probes->delay = LAB7720_SIFT_DELAY;
}
