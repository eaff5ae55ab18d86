/* Decodes raw G.729 frames from a file with bcg729. */
#include <stdint.h>
#include <stdio.h>
#include <bcg729/decoder.h>

int main(int argc, char **argv) {
    if (argc != 2 || !freopen(argv[1], "rb", stdin)) return 2;
    bcg729DecoderChannelContextStruct *decoder = initBcg729DecoderChannel();
    uint8_t frame[10];
    int16_t samples[80];
    while (fread(frame, sizeof frame, 1, stdin) == 1) {
        bcg729Decoder(decoder, frame, sizeof frame, 0, 0, 0, samples);
        fwrite(samples, sizeof samples, 1, stdout);
    }
    return 0;
}
