/* See lab7720_sift.h.
 *
 * It assumes that >> on a negative number rounds down, and that a conversion to a
 * narrower signed type wraps, as every current compiler has it. Whatever else
 * could overflow is worked out unsigned.
 */
#include "lab7720_sift.h"

enum { KEPT = 64, RESIDUALS = KEPT - 2, FIRST_LAG = 5, LAST_LAG = 30 };
enum { PREFILTER, INVERSE, WINDOW, CORRELATE, PEAK, INTERPOLATE, VOICING };

/* Energies are in 1/64 dB. */
enum {
    DECIBEL = 64, THRESHOLD_START = 75 * DECIBEL, THRESHOLD_RUN = 10,
    LOUDEST_START = 69 * DECIBEL, LOUDEST_FLOOR = 57 * DECIBEL, LOUDEST_FALL = 6,
    YES = 256, BIAS = -137
};

/* Arithmetic */

static int16_t plus(int16_t a, int16_t b) { return (int16_t)((uint16_t)a + (uint16_t)b); }
static int16_t minus(int16_t a, int16_t b) { return (int16_t)((uint16_t)a - (uint16_t)b); }
static int16_t greater(int16_t a, int16_t b) { return a > b ? a : b; }
static int16_t distance(int16_t a, int16_t b) { return a > b ? minus(a, b) : minus(b, a); }

/* An 8-bit processor gets the high word for nothing, and pays for each bit of any other shift. */
static int16_t high_word(uint32_t value) { return (int16_t)(value >> 16); }

/* Returns sum + a * b. For that avr-gcc would call its library, at twice the
 * cost; define LAB7720_PLAIN_C to let it. */
#if defined(__AVR_HAVE_MUL__) && defined(__GNUC__) && !defined(LAB7720_PLAIN_C)
static inline __attribute__((always_inline)) uint32_t multiply_add(uint32_t sum, int16_t a, int16_t b) {
    uint8_t zero;
    /* Each product of two bytes comes in r1:r0. After mulsu its sign is in the carry. */
    __asm__("clr %1\n\t"
            "mul %A2, %A3\n\t add %A0, r0\n\t adc %B0, r1\n\t adc %C0, %1\n\t adc %D0, %1\n\t"
            "mulsu %B2, %A3\n\t sbc %D0, %1\n\t add %B0, r0\n\t adc %C0, r1\n\t adc %D0, %1\n\t"
            "mulsu %B3, %A2\n\t sbc %D0, %1\n\t add %B0, r0\n\t adc %C0, r1\n\t adc %D0, %1\n\t"
            "muls %B2, %B3\n\t add %C0, r0\n\t adc %D0, r1\n\t"
            "clr __zero_reg__"
            : "+&r"(sum), "=&r"(zero)
            : "a"(a), "a"(b));
    return sum;
}
#else
static uint32_t multiply_add(uint32_t sum, int16_t a, int16_t b) { return sum + (uint32_t)((int32_t)a * b); }
#endif

/* Q15 times anything, rounded down. */
static int16_t product(int16_t a, int16_t b) { return high_word(multiply_add(0, a, b) << 1); }

/* a / b in Q15, towards zero. Where that would reach 1 it gives 0, and fails. */
static uint8_t divide(int16_t a, int16_t b, int16_t *quotient) {
    uint8_t fits = a < b && -(int32_t)a < b;
    *quotient = (int16_t)(fits ? a * (int32_t)32768 / b : 0);
    return fits;
}

/* How far a positive sum can shift left, up to a limit. */
static uint8_t headroom(uint32_t sum, uint8_t limit) {
    uint8_t shift = 0;
    for (; shift < limit && sum < 0x40000000; sum <<= 1) shift++;
    return shift;
}

/* Sums in the format of the 7720's multiplier, which doubles each product. */
static uint32_t correlate(const int16_t *signal, uint8_t count, uint8_t lag) {
    const int16_t *late = signal + lag, *end = signal + count;
    uint32_t sum = 0;
    do sum = multiply_add(sum, *late++, *signal++);
    while (late != end);
    return sum << 1;
}

/* Returns lag 0 as a normalised word, and the shift that made it so. */
static int16_t lag_zero(const int16_t *signal, uint8_t count, uint8_t *shift) {
    uint32_t sum = correlate(signal, count, 0);
    *shift = headroom(sum, 15);
    return (int16_t)(high_word(sum << *shift) | 1);
}

/* G.711 mu-law, to 15 bits. */
static int16_t expand(uint8_t code) {
    uint8_t bits = (uint8_t)~code;
    int16_t size = (int16_t)(((4 * (bits & 15) + 66) << (bits >> 4 & 7)) - 66);
    return (int16_t)(bits & 0x80 ? -size : size);
}

/* The stages */

/* The two halves of the low-pass filter. The coefficients are the paper's Table 1 in
 * Q15, a quarter of their true size. The output stays within 16 bits. */

static uint32_t feed_forward(int16_t *inputs, int16_t x) {
    uint32_t sum = 4096; /* rounds the output */
    sum = multiply_add(sum, 315, plus(x, inputs[2]));
    sum = multiply_add(sum, 145, plus(inputs[0], inputs[1]));
    inputs[2] = inputs[1], inputs[1] = inputs[0], inputs[0] = x;
    return sum;
}

static int16_t feed_back(int16_t *outputs, uint32_t sum) {
    sum = multiply_add(sum, 17079, outputs[0]);
    sum = multiply_add(sum, -14022, outputs[1]);
    sum = multiply_add(sum, 4212, outputs[2]);
    outputs[2] = outputs[1], outputs[1] = outputs[0];
    return outputs[0] = high_word(sum << 3);
}

/* In 1/64 dB. */
static int16_t energy(uint32_t squares) {
    uint8_t shift = headroom(squares << 1, 30);
    int16_t octaves = (int16_t)(256 * (30 - shift) + (high_word(squares << 1 << shift) >> 6)); /* times 256 */
    return product(octaves, 24660);
}

/* Expands, measures, low-passes and decimates a window: this frame and the one before.
 *
 * The filter starts from rest in each window, so each frame passes through it
 * twice: it ends one window and begins the next. Both are done in one pass, for
 * they share all but the feedback once the first three samples are in.
 */
static void prefilter(lab7720_sift *sift, const uint8_t *codes) {
    lab7720_half_window *begun = &sift->begun;
    int16_t next_inputs[3] = {0, 0, 0}, next_outputs[3] = {0, 0, 0}, first = expand(codes[0]);
    int16_t crossings = 0, at_join = (first ^ begun->inputs[0]) < 0;
    uint32_t squares = 0;
    uint8_t n;
    for (n = 0; n < LAB7720_FRAME_SAMPLES; n++) {
        int16_t x = expand(codes[n]), coarse = (int16_t)(x >> 3), ending, beginning;
        uint32_t sum;
        if ((x ^ begun->inputs[0]) < 0) crossings++;
        squares = multiply_add(squares, coarse, coarse);
        sum = feed_forward(begun->inputs, x);
        ending = feed_back(begun->outputs, sum);
        beginning = feed_back(next_outputs, n < 3 ? feed_forward(next_inputs, x) : sum);
        if (n % 4 == 3) {
            sift->decimated[n / 4] = begun->decimated[n / 4];
            sift->decimated[KEPT / 2 + n / 4] = (int16_t)(ending >> 1);
            begun->decimated[n / 4] = (int16_t)(beginning >> 1);
        }
    }
    sift->crossings = plus(begun->crossings, crossings);
    sift->energy = energy(begun->squares + squares);
    begun->crossings = (int16_t)(crossings - at_join + (first < 0)); /* rest counts as positive */
    begun->squares = squares;
    for (n = 0; n < 3; n++) begun->outputs[n] = next_outputs[n];
}

/* Brings the largest decimated sample to between 2048 and 4096. */
static void scale(lab7720_sift *sift) {
    uint16_t span = 1, gain = 1;
    uint8_t n;
    for (n = 0; n < KEPT; n++) span |= (uint16_t)(sift->decimated[n] < 0 ? ~sift->decimated[n] : sift->decimated[n]);
    for (; span < 0x4000; span = (uint16_t)(span << 1)) gain = (uint16_t)(gain << 1);
    for (n = 0; n < KEPT; n++) sift->scaled[n] = (int16_t)((int16_t)(sift->decimated[n] * (int16_t)gain) >> 3);
}

/* Finds K1 and K2, and returns how many of them fit. */
static uint8_t reflect(lab7720_sift *sift) {
    uint8_t shift;
    int16_t r0 = lag_zero(sift->scaled, KEPT, &shift), explained;
    int16_t r1 = high_word(correlate(sift->scaled, KEPT, 1) << shift);
    int16_t r2 = high_word(correlate(sift->scaled, KEPT, 2) << shift);
    if (!divide(r1, r0, &sift->k1)) return 0;
    explained = product(sift->k1, r1);
    return divide(minus(r2, explained), minus(r0, explained), &sift->k2) ? 2 : 1;
}

static void whiten(lab7720_sift *sift) {
    const int16_t *y = sift->scaled;
    uint8_t n;
    for (n = 0; n < RESIDUALS; n++) {
        int16_t predicted = product(sift->k1, y[n + 1]);
        int16_t forward = minus(y[n + 2], predicted), backward = minus(y[n], predicted);
        sift->residual[n] = minus(forward, product(sift->k2, backward));
    }
}

static void apply_window(lab7720_sift *sift) {
    /* Half of a Hamming window, in Q15 to the 13 bits of the 7720's data ROM. */
    static const int16_t hamming[RESIDUALS / 2] = {
        2624, 2704, 2944, 3336, 3880, 4576, 5408, 6376, 7456, 8648, 9936, 11304, 12744, 14232, 15760, 17304,
        18856, 20400, 21904, 23376, 24776, 26112, 27352, 28488, 29512, 30416, 31176, 31800, 32272, 32592, 32752};
    uint8_t n;
    for (n = 0; n < RESIDUALS; n++) sift->windowed[n] = product(sift->residual[n], hamming[n < RESIDUALS / 2 ? n : RESIDUALS - 1 - n]);
}

static int16_t *at_lag(lab7720_sift *sift, int16_t lag) { return &sift->acf[lag - (FIRST_LAG - 1)]; }

static void autocorrelate(lab7720_sift *sift) {
    uint8_t lag, shift;
    sift->power = lag_zero(sift->windowed, RESIDUALS, &shift);
    for (lag = FIRST_LAG - 1; lag <= LAST_LAG + 1; lag++) {
        *at_lag(sift, lag) = (int16_t)(high_word(correlate(sift->windowed, RESIDUALS, lag) << shift) >> 1);
    }
}

/* Credits each local peak with half of its greater neighbour, because a period
 * between two lags shows low in both. */
static void pick_peak(lab7720_sift *sift) {
    int16_t lag, best = 0;
    sift->peak = 0;
    for (lag = FIRST_LAG; lag <= LAST_LAG; lag++) {
        const int16_t *acf = at_lag(sift, lag);
        int16_t neighbour = greater(greater(acf[-1], acf[1]), 0), height = plus(acf[0], (int16_t)(neighbour >> 1));
        if (acf[0] >= neighbour && height > best) sift->peak = lag, best = height;
    }
    divide(best, sift->power, &sift->strength); /* at most 3/4 */
}

static int16_t interpolate(lab7720_sift *sift) {
    const int16_t *acf = at_lag(sift, sift->peak);
    int16_t rise = (int16_t)(minus(acf[0], acf[-1]) >> 1), fall = (int16_t)(minus(acf[0], acf[1]) >> 1), skew, period;
    divide(minus(rise, fall), plus(plus(rise, fall), 1), &skew);
    period = (int16_t)(4 * sift->peak + (((skew >> 13) + 1) >> 1));
    return period > 4 * LAST_LAG ? 4 * LAST_LAG : greater(period, 4 * FIRST_LAG);
}

/* Adds a piece of evidence to the score. The weight is in Q12. */
static void weigh(lab7720_sift *sift, int16_t value, int16_t weight) {
    sift->score = plus(sift->score, product(value, (int16_t)(8 * weight)));
}

/* Scores the frame, 32 points to a unit of log odds. */
static void score(lab7720_sift *sift) {
    sift->score = BIAS;
    weigh(sift, sift->strength, 47);
    weigh(sift, sift->voicing.strength, 20);
    weigh(sift, sift->period, 3070);
    weigh(sift, distance(sift->period, sift->voicing.period) <= sift->period >> 3 ? YES : 0, 341);
    weigh(sift, sift->crossings, -3298);
    weigh(sift, sift->voicing.crossings, 1217);
    weigh(sift, minus(sift->energy, sift->voicing.energy), 173);
    weigh(sift, distance(sift->energy, sift->voicing.energy), -166);
    weigh(sift, minus(sift->voicing.loudest, sift->energy), -147);
    weigh(sift, minus(sift->energy, sift->voicing.threshold), 22);
    weigh(sift, sift->voicing.voiced, 1002);
}

/* Returns the raw period. */
static int16_t decide_voicing(lab7720_sift *sift) {
    sift->voicing.loudest = greater(greater(minus(sift->voicing.loudest, LOUDEST_FALL), sift->energy), LOUDEST_FLOOR);
    score(sift);
    sift->voicing.strength = sift->strength;
    sift->voicing.period = sift->period;
    sift->voicing.crossings = sift->crossings;
    sift->voicing.energy = sift->energy;
    if (sift->score >= 0) {
        sift->voicing.voiced = YES;
        sift->voicing.unvoiced_run = 0;
        return sift->period;
    }
    sift->voicing.voiced = 0;
    sift->voicing.threshold = plus(sift->voicing.threshold, (int16_t)(minus(sift->energy, sift->voicing.threshold) >> 6));
    sift->voicing.unvoiced_run++;
    if (sift->voicing.unvoiced_run == THRESHOLD_RUN) {
        sift->voicing.threshold = THRESHOLD_START;
        sift->voicing.unvoiced_run = 0;
    }
    return 0;
}

/* Smoothing corrects lone voicing errors, doubling and halving. */

static int is_near(uint8_t anchor, uint8_t other) { return distance(anchor, other) <= anchor / 4; }

static uint8_t correct(uint8_t before, uint8_t period, uint8_t after, uint8_t later) {
    if (!before) return period && (!after || (!is_near(after, period) && is_near(after, later))) ? after : period;
    if (is_near(before, period)) return period;
    if (is_near(before, after)) return (uint8_t)((before + after) / 2);
    return period && (!after || is_near(before, later)) ? before : period;
}

static uint8_t smooth(lab7720_sift *sift, uint8_t newest) {
    uint8_t settled = sift->smoother.settled;
    sift->smoother.settled = correct(settled, sift->smoother.pending, sift->smoother.next, newest);
    sift->smoother.pending = sift->smoother.next;
    sift->smoother.next = newest;
    return settled;
}

/* A frame */

static void start_timing(lab7720_sift *sift) {
    uint8_t stage;
    sift->lap_start = sift->clock ? sift->clock() : 0;
    sift->cycles = 0;
    for (stage = 0; stage < LAB7720_SIFT_STAGES; stage++) sift->stage_cycles[stage] = 0;
}

static void end_stage(lab7720_sift *sift, uint8_t stage) {
    uint32_t now = sift->clock ? sift->clock() : 0;
    sift->stage_cycles[stage] = now - sift->lap_start;
    sift->cycles += sift->stage_cycles[stage];
    sift->lap_start = now;
}

void lab7720_sift_init(lab7720_sift *sift, uint32_t (*clock)(void)) {
    size_t n;
    for (n = 0; n < sizeof *sift; n++) ((uint8_t *)sift)[n] = 0;
    sift->clock = clock;
    sift->voicing.loudest = LOUDEST_START;
    sift->voicing.threshold = THRESHOLD_START;
}

uint8_t lab7720_sift_push(lab7720_sift *sift, const uint8_t *codes) {
    uint8_t smoothed;
    start_timing(sift);
    prefilter(sift, codes);
    end_stage(sift, PREFILTER);
    scale(sift);
    sift->reflections = reflect(sift);
    if (sift->reflections < 2) {
        sift->raw_period = LAB7720_SIFT_OVERFLOWED;
        sift->voicing.voiced = 0;
        smoothed = smooth(sift, 0);
        end_stage(sift, INVERSE);
        return smoothed;
    }
    whiten(sift);
    end_stage(sift, INVERSE);
    apply_window(sift);
    end_stage(sift, WINDOW);
    autocorrelate(sift);
    end_stage(sift, CORRELATE);
    pick_peak(sift);
    end_stage(sift, PEAK);
    sift->period = sift->peak ? interpolate(sift) : 0;
    end_stage(sift, INTERPOLATE);
    sift->raw_period = decide_voicing(sift);
    smoothed = smooth(sift, (uint8_t)sift->raw_period);
    end_stage(sift, VOICING);
    return smoothed;
}
