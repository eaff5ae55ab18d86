/* Prints libz80ex's millions of instructions a second on the yardstick loop. */
#include <stdio.h>
#include <time.h>
#include <z80ex/z80ex.h>

static Z80EX_BYTE memory[65536] = {
    0x21, 0x00, 0x80, 0x11, 0x00, 0x90, 0x06, 0x80, 0x7E, 0x81,
    0x4F, 0x12, 0x23, 0x13, 0x10, 0xF8, 0xC3, 0x00, 0x00,
};

static Z80EX_BYTE read_memory(Z80EX_CONTEXT *cpu, Z80EX_WORD address, int m1, void *user) {
    return memory[address];
}

static void write_memory(Z80EX_CONTEXT *cpu, Z80EX_WORD address, Z80EX_BYTE value, void *user) {
    memory[address] = value;
}

int main(void) {
    const long steps = 100000000;
    Z80EX_CONTEXT *cpu = z80ex_create(read_memory, 0, write_memory, 0, 0, 0, 0, 0, 0, 0);
    clock_t start = clock();
    for (long i = 0; i < steps; i++) {
        z80ex_step(cpu);
    }
    printf("%f Minstr/s\n", steps / 1e6 / ((double)(clock() - start) / CLOCKS_PER_SEC));
    return 0;
}
