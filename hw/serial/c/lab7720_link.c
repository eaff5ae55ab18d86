/* See lab7720_link.h. */
#include "lab7720_link.h"

enum { HELLO = 1, START, RUN, PING, HALT, RESUME, STEP, PEEK };
enum { INFO = 0x81, DONE, REFUSAL, REPORT };
enum {
    TAG_VERSION = 1, TAG_ABILITIES, TAG_WINDOW, TAG_TEXT, TAG_NAMES, TAG_AUDIO,
    TAG_RESULT, TAG_PITCH, TAG_FAULT, TAG_RESULT_VALUES, TAG_VALUES, TAG_REASON
};
enum { CAN_LOOP = 1, CAN_STREAM = 2, CAN_RAW_PERIOD = 4, CAN_REGISTERS = 8, CAN_STEP = 16 };
enum { ACCEPTED, NO_SESSION, OUT_OF_ORDER, UNSUPPORTED, NEEDS_AUDIO };
enum { VERSION = 1, HEADER_SIZE = 11, CRC_SIZE = 4, RESULT_SIZE = 13, MAX_NAME = 32, MAX_NAMES = 128, FULL_BLOCK = 0xFF };

typedef struct {
    uint8_t kind;
    uint32_t session, number;
    uint16_t seq, abilities;
    const uint8_t *audio;
} request;

static uint32_t crc32(const uint8_t *bytes, size_t count) {
    static const uint32_t nibbles[16] = {
        0x00000000, 0x1DB71064, 0x3B6E20C8, 0x26D930AC, 0x76DC4190, 0x6B6B51F4, 0x4DB26158, 0x5005713C,
        0xEDB88320, 0xF00F9344, 0xD6D6A3E8, 0xCB61B38C, 0x9B64C2B0, 0x86D3D2D4, 0xA00AE278, 0xBDBDF21C};
    uint32_t crc = 0xFFFFFFFF;
    while (count--) {
        crc ^= *bytes++;
        crc = (crc >> 4) ^ nibbles[crc & 15];
        crc = (crc >> 4) ^ nibbles[crc & 15];
    }
    return ~crc;
}

static uint32_t get(const uint8_t *bytes, int size) {
    uint32_t value = 0;
    while (size--) value = value << 8 | bytes[size];
    return value;
}

/* Writing packets */

static void put(lab7720_link *link, uint32_t value, int size) {
    for (; size--; value >>= 8) link->out[link->out_size++] = (uint8_t)value;
}

static void put_number(lab7720_link *link, uint8_t tag, uint32_t value, int size) {
    put(link, tag, 1);
    put(link, (uint32_t)size, 1);
    put(link, value, size);
}

static void put_bytes(lab7720_link *link, uint8_t tag, const uint8_t *bytes, uint8_t count) {
    put(link, tag, 1);
    put(link, count, 1);
    while (count--) put(link, *bytes++, 1);
}

static void put_text(lab7720_link *link, uint8_t tag, const char *text, uint8_t limit) {
    uint8_t count = 0;
    while (text && count < limit && text[count]) count++;
    if (count) put_bytes(link, tag, (const uint8_t *)text, count);
}

static void put_registers(lab7720_link *link, uint8_t tag, const uint16_t *values) {
    uint8_t count = link->device->register_count;
    put(link, tag, 1);
    put(link, 2u * count, 1);
    while (count--) put(link, *values++, 2);
}

static void put_answer(lab7720_link *link, const lab7720_answer *answer) {
    const lab7720_result *result = &answer->result;
    if (!answer->ready) return;
    put(link, TAG_RESULT, 1);
    put(link, RESULT_SIZE, 1);
    put(link, result->frame, 4);
    put(link, result->overrun != 0, 1);
    put(link, result->period, 2);
    put(link, result->raw_period, 2);
    put(link, result->cycles, 4);
    if (result->millihertz) put_number(link, TAG_PITCH, result->millihertz, 4);
    if (link->granted & CAN_REGISTERS) put_registers(link, TAG_RESULT_VALUES, answer->registers);
}

static void begin(lab7720_link *link, uint8_t kind, uint32_t session, uint16_t seq, uint32_t number) {
    link->out_size = 0;
    put(link, kind, 1);
    put(link, session, 4);
    put(link, seq, 2);
    put(link, number, 4);
}

static void send_byte(const lab7720_link *link, uint8_t byte) { link->device->send(link->device->user, &byte, 1); }

/* Adds the CRC, and sends the packet block by block, so COBS needs no second buffer. */
static void finish(lab7720_link *link) {
    size_t start = 0;
    put(link, crc32(link->out, link->out_size), CRC_SIZE);
    send_byte(link, 0);
    while (start <= link->out_size) {
        size_t run = 0;
        while (run < FULL_BLOCK - 1 && start + run < link->out_size && link->out[start + run]) run++;
        send_byte(link, (uint8_t)(run + 1));
        if (run) link->device->send(link->device->user, link->out + start, run);
        start += run + (run < FULL_BLOCK - 1);
    }
    send_byte(link, 0);
}

/* Answering requests. Each adds its fields to a DONE, or returns why it refuses. */

static uint16_t abilities(const lab7720_device *device) {
    int registers = device->read_registers && device->register_count <= LAB7720_MAX_REGISTERS;
    return (uint16_t)((device->run ? CAN_LOOP : 0) | (device->streams ? CAN_STREAM : 0) |
                      (device->has_raw_period ? CAN_RAW_PERIOD : 0) | (registers ? CAN_REGISTERS : 0) |
                      (registers && device->step ? CAN_STEP : 0));
}

static uint8_t hello(lab7720_link *link) {
    const lab7720_device *device = link->device;
    link->out[0] = INFO;
    put_number(link, TAG_VERSION, VERSION, 1);
    put_number(link, TAG_ABILITIES, abilities(device), 2);
    put_number(link, TAG_WINDOW, device->window < LAB7720_MAX_WINDOW ? device->window : LAB7720_MAX_WINDOW, 1);
    put_text(link, TAG_TEXT, device->name, MAX_NAME);
    put_text(link, TAG_NAMES, device->register_names, MAX_NAMES);
    return ACCEPTED;
}

static uint8_t start(lab7720_link *link, const request *asked) {
    uint16_t granted = asked->abilities & abilities(link->device);
    if (!asked->session || !(granted & (CAN_LOOP | CAN_STREAM))) return UNSUPPORTED;
    if (asked->session == link->session) return ACCEPTED; /* our answer was lost */
    link->session = asked->session;
    link->granted = granted;
    link->next_frame = link->last_command = 0;
    link->report_seq = link->halted = 0;
    if (link->device->reset) link->device->reset(link->device->user);
    return ACCEPTED;
}

static void keep_registers(const lab7720_link *link, lab7720_answer *answer) {
    if (link->granted & CAN_REGISTERS) link->device->read_registers(link->device->user, answer->registers);
}

static uint8_t run(lab7720_link *link, const request *asked) {
    lab7720_answer *answer = &link->answers[asked->number % LAB7720_MAX_WINDOW];
    if (!(link->granted & CAN_LOOP) || !asked->audio) return UNSUPPORTED;
    if (asked->number == link->next_frame) {
        lab7720_result *result = &answer->result;
        result->frame = link->next_frame++;
        result->cycles = result->millihertz = 0;
        result->period = result->raw_period = result->overrun = 0;
        answer->ready = link->device->run(link->device->user, asked->audio, result) != 0;
        keep_registers(link, answer);
    } else if (asked->number > link->next_frame || link->next_frame - asked->number > LAB7720_MAX_WINDOW) {
        return OUT_OF_ORDER;
    }
    put_answer(link, answer);
    return ACCEPTED;
}

static uint8_t control(lab7720_link *link, const request *asked) {
    const lab7720_device *device = link->device;
    uint16_t values[LAB7720_MAX_REGISTERS];
    if (!(abilities(device) & CAN_STEP)) return UNSUPPORTED;
    if (asked->number != link->last_command) {
        if (asked->kind != PEEK) link->halted = asked->kind != RESUME;
        if (asked->kind == STEP && !device->step(device->user)) return NEEDS_AUDIO;
        link->last_command = asked->number;
    }
    device->read_registers(device->user, values);
    put_registers(link, TAG_VALUES, values);
    return ACCEPTED;
}

static uint8_t dispatch(lab7720_link *link, const request *asked) {
    if (asked->kind == HELLO) return hello(link);
    if (asked->kind == START) return start(link, asked);
    if (!link->session || asked->session != link->session) return NO_SESSION;
    if (asked->kind == PING) return ACCEPTED;
    if (asked->kind == RUN) return run(link, asked);
    return asked->kind >= HALT && asked->kind <= PEEK ? control(link, asked) : UNSUPPORTED;
}

/* Reading packets */

static int parse(const uint8_t *bytes, size_t size, request *asked) {
    size_t at;
    if (size < HEADER_SIZE + CRC_SIZE) return 0;
    size -= CRC_SIZE;
    if (crc32(bytes, size) != get(bytes + size, CRC_SIZE)) return 0;
    asked->kind = bytes[0];
    asked->session = get(bytes + 1, 4);
    asked->seq = (uint16_t)get(bytes + 5, 2);
    asked->number = get(bytes + 7, 4);
    asked->abilities = 0;
    asked->audio = NULL;
    for (at = HEADER_SIZE; at + 2 <= size && at + 2 + bytes[at + 1] <= size; at += 2u + bytes[at + 1]) {
        if (bytes[at] == TAG_ABILITIES && bytes[at + 1] >= 2) asked->abilities = (uint16_t)get(bytes + at + 2, 2);
        if (bytes[at] == TAG_AUDIO && bytes[at + 1] >= LAB7720_FRAME_SAMPLES) asked->audio = bytes + at + 2;
    }
    return at == size && asked->kind < 0x80;
}

static void answer_packet(lab7720_link *link) {
    request asked;
    uint8_t reason;
    if (link->in_overflow || link->in_block || !parse(link->in, link->in_size, &asked)) return;
    begin(link, DONE, asked.session, asked.seq, asked.number);
    if ((reason = dispatch(link, &asked)) != ACCEPTED) {
        begin(link, REFUSAL, asked.session, asked.seq, asked.number);
        put_number(link, TAG_REASON, reason, 1);
    }
    finish(link);
}

static void await_packet(lab7720_link *link) {
    link->in_size = link->in_block = link->in_overflow = 0;
    link->in_code = FULL_BLOCK; /* no zero comes before the first block */
}

static void store(lab7720_link *link, uint8_t byte) {
    if (link->in_size < sizeof link->in) link->in[link->in_size++] = byte;
    else link->in_overflow = 1;
}

void lab7720_init(lab7720_link *link, const lab7720_device *device) {
    link->device = device;
    link->session = link->granted = link->halted = 0;
    await_packet(link);
}

void lab7720_receive(lab7720_link *link, uint8_t byte) {
    if (byte == 0) {
        answer_packet(link);
        await_packet(link);
    } else if (link->in_block) {
        store(link, byte);
        link->in_block--;
    } else {
        if (link->in_code != FULL_BLOCK) store(link, 0);
        link->in_code = byte;
        link->in_block = (uint8_t)(byte - 1);
    }
}

int lab7720_streaming(const lab7720_link *link) { return (link->granted & CAN_STREAM) && !link->halted; }

void lab7720_report(lab7720_link *link, const uint8_t *codes, const lab7720_result *result) {
    lab7720_answer *answer = &link->answers[0];
    if (!lab7720_streaming(link)) return;
    begin(link, REPORT, link->session, link->report_seq++, link->next_frame);
    if (codes) {
        put_bytes(link, TAG_AUDIO, codes, LAB7720_FRAME_SAMPLES);
        link->next_frame++;
    }
    if (result) {
        answer->result = *result;
        answer->ready = 1;
        keep_registers(link, answer);
        put_answer(link, answer);
    }
    finish(link);
}
