// A pitch detector in the loop: the bench sends audio, and the sketch answers.
// Upload it, and run
//
//     lab7720 --port /dev/ttyACM0 speech.wav
//
// Then put your own detector in place of find_period.
#include "lab7720_link.h"

enum { WINDOW = 2 * LAB7720_FRAME_SAMPLES, SHORTEST = 20, LONGEST = 128, QUIET = 40 };

static int16_t samples[WINDOW]; // the frame before, and this one
static lab7720_device detector;
static lab7720_link bench;

// G.711 mu-law, to 14 bits.
static int16_t expand(uint8_t code) {
  uint8_t bits = (uint8_t)~code;
  int16_t size = (int16_t)(((2 * (bits & 15) + 33) << (bits >> 4 & 7)) - 33);
  return bits & 0x80 ? (int16_t)-size : size;
}

static int32_t distance(int lag) {
  int32_t sum = 0;
  for (int i = LONGEST; i < WINDOW; i++) sum += abs(samples[i] - (lag ? samples[i - lag] : 0));
  return sum;
}

// The first deep dip of the average magnitude difference.
static uint16_t find_period(void) {
  int32_t level = distance(0), best = level / 2;
  uint16_t period = 0;
  if (level < (int32_t)QUIET * LAB7720_FRAME_SAMPLES) return 0;
  for (int lag = SHORTEST; lag <= LONGEST; lag++) {
    int32_t here = distance(lag);
    if (here < best) {
      best = here;
      period = (uint16_t)lag;
    } else if (period) {
      break;
    }
  }
  return period;
}

static int run_frame(void *user, const uint8_t *codes, lab7720_result *result) {
  (void)user;
  for (int i = 0; i < LAB7720_FRAME_SAMPLES; i++) {
    samples[i] = samples[i + LAB7720_FRAME_SAMPLES];
    samples[i + LAB7720_FRAME_SAMPLES] = expand(codes[i]);
  }
  result->period = find_period();
  return 1;
}

static void forget_audio(void *user) {
  (void)user;
  for (int i = 0; i < WINDOW; i++) samples[i] = 0;
}

static void send_bytes(void *user, const uint8_t *bytes, size_t count) {
  (void)user;
  Serial.write(bytes, count);
}

void setup(void) {
  Serial.begin(115200);
  detector.name = "example sketch";
  detector.window = 1; // the receive buffer of a small board holds less than a second frame
  detector.send = send_bytes;
  detector.reset = forget_audio;
  detector.run = run_frame;
  lab7720_init(&bench, &detector);
}

void loop(void) {
  while (Serial.available() > 0) lab7720_receive(&bench, (uint8_t)Serial.read());
}
