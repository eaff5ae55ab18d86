// SIFT in the loop, with its signals and the time of each stage. Upload it, and run
//
//     lab7720 --port /dev/ttyACM0 speech.wav
//     lab7720 compare --port /dev/ttyACM0 speech.wav
//
// Then change lab7720_sift.c, and compare names the first value that goes wrong.
#include "lab7720_sift.h"

#if defined(RAMEND) && defined(RAMSTART) && RAMEND - RAMSTART < 2500
#error "SIFT and the link would leave this board no RAM for its stack; use a Mega 2560 or a 32-bit board"
#endif

static lab7720_sift sift;
static lab7720_device detector;
static lab7720_probes probes;
static lab7720_link bench;

static uint32_t count_cycles(void) { return micros() * (F_CPU / 1000000); }

static void send_bytes(void *user, const uint8_t *bytes, size_t count) {
  (void)user;
  Serial.write(bytes, count);
}

void setup(void) {
  Serial.begin(115200);
  detector.name = "SIFT sketch";
  detector.window = 1; // the receive buffer of a small board holds less than a second frame
  detector.send = send_bytes;
  probes.clock_hz = F_CPU;
  lab7720_sift_init(&sift, count_cycles);
  lab7720_sift_describe(&sift, &detector, &probes);
  lab7720_init(&bench, &detector);
  lab7720_offer(&bench, &probes);
}

void loop(void) {
  while (Serial.available() > 0) lab7720_receive(&bench, (uint8_t)Serial.read());
}
