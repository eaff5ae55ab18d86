/* See lab7720_link.h. */
#include "lab7720_link.h"

enum { HELLO = 1, START, RUN, PING, HALT, RESUME, STEP, PEEK };
enum { INFO = 0x81, DONE, REFUSAL, REPORT };
enum {
    TAG_VERSION = 1, TAG_ABILITIES, TAG_WINDOW, TAG_TEXT, TAG_NAMES, TAG_AUDIO,
    TAG_RESULT, TAG_PITCH, TAG_FAULT, TAG_RESULT_VALUES, TAG_VALUES, TAG_REASON,
    TAG_CLOCK = 14, TAG_SIGNAL_NAME, TAG_STAGE_NAME, TAG_DETAIL, TAG_STAGES, TAG_SIGNAL
};
enum { CAN_LOOP = 1, CAN_STREAM = 2, CAN_RAW_PERIOD = 4, CAN_REGISTERS = 8, CAN_STEP = 16, CAN_SIGNALS = 32, CAN_STAGES = 64 };
enum { ACCEPTED, NO_SESSION, OUT_OF_ORDER, UNSUPPORTED, NEEDS_AUDIO };
enum { VERSION = 1, HEADER_SIZE = 11, CRC_SIZE = 4, RESULT_SIZE = 13, MAX_NAME = 32, MAX_NAMES = 128, FULL_BLOCK = 0xFF };
enum {
    MAX_SIGNALS = 255, MAX_STAGES = 63, VALUES_PER_FIELD = 127, DETAIL_SIZE = 6,
    MAX_DETAIL = 3700,  /* keeps a packet within 4,096 bytes */
    REPORT_SIZE = 39,   /* on the wire, with a result and its pitch */
    BAUD_PER_BYTE = 694 /* for a byte in each frame, with a tenth of the time to spare */
};

typedef struct {
    uint8_t kind;
    uint32_t session, number;
    uint16_t seq, abilities;
    const uint8_t *audio;
} request;

#define CRC_START 0xFFFFFFFF

static uint32_t add_to_crc(uint32_t crc, uint8_t byte) {
    static const uint32_t nibbles[16] = {
        0x00000000, 0x1DB71064, 0x3B6E20C8, 0x26D930AC, 0x76DC4190, 0x6B6B51F4, 0x4DB26158, 0x5005713C,
        0xEDB88320, 0xF00F9344, 0xD6D6A3E8, 0xCB61B38C, 0x9B64C2B0, 0x86D3D2D4, 0xA00AE278, 0xBDBDF21C};
    crc ^= byte;
    crc = (crc >> 4) ^ nibbles[crc & 15];
    return (crc >> 4) ^ nibbles[crc & 15];
}

static uint32_t crc32(const uint8_t *bytes, size_t count) {
    uint32_t crc = CRC_START;
    while (count--) crc = add_to_crc(crc, *bytes++);
    return ~crc;
}

static uint32_t get(const uint8_t *bytes, int size) {
    uint32_t value = 0;
    while (size--) value = value << 8 | bytes[size];
    return value;
}

/* Writing packets. They go out one COBS block at a time, so no buffer holds a whole one. */

static void send_byte(const lab7720_link *link, uint8_t byte) { link->device->send(link->device->user, &byte, 1); }

static void send_block(lab7720_link *link) {
    send_byte(link, (uint8_t)(link->out_size + 1));
    if (link->out_size) link->device->send(link->device->user, link->out, link->out_size);
    link->out_size = 0;
}

static void put(lab7720_link *link, uint32_t value, int size) {
    for (; size--; value >>= 8) {
        uint8_t byte = (uint8_t)value;
        link->out_crc = add_to_crc(link->out_crc, byte);
        if (byte) link->out[link->out_size++] = byte;
        if (!byte || link->out_size == sizeof link->out) send_block(link);
    }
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
    link->out_crc = CRC_START;
    send_byte(link, 0);
    put(link, kind, 1);
    put(link, session, 4);
    put(link, seq, 2);
    put(link, number, 4);
}

static void begin_answer(lab7720_link *link, uint8_t kind, const request *asked) {
    begin(link, kind, asked->session, asked->seq, asked->number);
}

static void finish(lab7720_link *link) {
    put(link, ~link->out_crc, CRC_SIZE);
    send_block(link);
    send_byte(link, 0);
}

/* Signals and stages */

static unsigned count_names(const char *names) {
    unsigned count = names && *names;
    while (count && *names) count += *names++ == ',';
    return count;
}

static void put_names(lab7720_link *link, uint8_t tag, const char *names) {
    unsigned left;
    for (left = count_names(names); left > 0; left--) {
        size_t size = 0;
        while (names[size] && names[size] != ',') size++;
        put_bytes(link, tag, (const uint8_t *)names, (uint8_t)(size < MAX_NAME ? size : MAX_NAME));
        names += size + 1;
    }
}

static uint16_t probe_abilities(const lab7720_probes *probes) {
    unsigned signals = probes->read_signal ? count_names(probes->signal_names) : 0;
    unsigned stages = probes->stage_cycles ? count_names(probes->stage_names) : 0;
    return (uint16_t)((signals && signals <= MAX_SIGNALS ? CAN_SIGNALS : 0) | (stages && stages <= MAX_STAGES ? CAN_STAGES : 0));
}

static uint32_t signals_size(const lab7720_probes *probes) {
    uint8_t index, signals = (uint8_t)count_names(probes->signal_names);
    uint32_t size = 0;
    for (index = 0; index < signals; index++) {
        const int16_t *values;
        uint32_t count = probes->read_signal(probes->user, index, &values);
        size += 2 * count + 3 * (count / VALUES_PER_FIELD + 1);
    }
    return size;
}

/* Returns as much of the wanted detail as fits in some bytes. Signals are the first to go. */
static uint16_t fit_detail(const lab7720_link *link, uint16_t wanted, int32_t room) {
    wanted &= link->granted & (CAN_SIGNALS | CAN_STAGES);
    room -= DETAIL_SIZE + (wanted & CAN_STAGES ? 2 + 4 * (int32_t)count_names(link->probes->stage_names) : 0);
    if (room < 0) return 0;
    return wanted & CAN_SIGNALS && signals_size(link->probes) > (uint32_t)room ? wanted & CAN_STAGES : wanted;
}

static void put_signal(lab7720_link *link, uint8_t index) {
    const int16_t *values;
    uint16_t left = link->probes->read_signal(link->probes->user, index, &values);
    while (left > 0) {
        uint8_t count = (uint8_t)(left < VALUES_PER_FIELD ? left : VALUES_PER_FIELD);
        put(link, TAG_SIGNAL, 1);
        put(link, 1u + 2u * count, 1);
        put(link, index, 1);
        for (left = (uint16_t)(left - count); count > 0; count--) put(link, (uint16_t)*values++, 2);
    }
}

static void put_detail(lab7720_link *link, uint32_t frame, uint16_t parts) {
    const lab7720_probes *probes = link->probes;
    uint8_t index, count;
    if (parts) put_number(link, TAG_DETAIL, frame, 4);
    if (parts & CAN_STAGES) {
        count = (uint8_t)count_names(probes->stage_names);
        put(link, TAG_STAGES, 1);
        put(link, 4u * count, 1);
        for (index = 0; index < count; index++) put(link, probes->stage_cycles[index], 4);
    }
    if (parts & CAN_SIGNALS) {
        count = (uint8_t)count_names(probes->signal_names);
        for (index = 0; index < count; index++) put_signal(link, index);
    }
}

/* Answering requests. Each begins its answer, or returns why it refuses. The
 * device's callbacks come first, so that they may print between packets. */

static uint16_t abilities(const lab7720_link *link) {
    const lab7720_device *device = link->device;
    int registers = device->read_registers && device->register_count <= LAB7720_MAX_REGISTERS;
    return (uint16_t)((device->run ? CAN_LOOP : 0) | (device->streams ? CAN_STREAM : 0) |
                      (device->has_raw_period ? CAN_RAW_PERIOD : 0) | (registers ? CAN_REGISTERS : 0) |
                      (registers && device->step ? CAN_STEP : 0) | (link->probes ? probe_abilities(link->probes) : 0));
}

static uint8_t hello(lab7720_link *link, const request *asked) {
    const lab7720_device *device = link->device;
    const lab7720_probes *probes = link->probes;
    uint16_t offered = abilities(link);
    begin_answer(link, INFO, asked);
    put_number(link, TAG_VERSION, VERSION, 1);
    put_number(link, TAG_ABILITIES, offered, 2);
    put_number(link, TAG_WINDOW, device->window < LAB7720_MAX_WINDOW ? device->window : LAB7720_MAX_WINDOW, 1);
    put_text(link, TAG_TEXT, device->name, MAX_NAME);
    put_text(link, TAG_NAMES, device->register_names, MAX_NAMES);
    if (probes && (probes->clock_hz || probes->budget)) {
        put(link, TAG_CLOCK, 1);
        put(link, 8, 1);
        put(link, probes->clock_hz, 4);
        put(link, probes->budget, 4);
    }
    if (offered & CAN_SIGNALS) put_names(link, TAG_SIGNAL_NAME, probes->signal_names);
    if (offered & CAN_STAGES) put_names(link, TAG_STAGE_NAME, probes->stage_names);
    return ACCEPTED;
}

static uint8_t acknowledge(lab7720_link *link, const request *asked) {
    begin_answer(link, DONE, asked);
    return ACCEPTED;
}

static uint8_t start(lab7720_link *link, const request *asked) {
    uint16_t granted = asked->abilities & abilities(link);
    if (!asked->session || !(granted & (CAN_LOOP | CAN_STREAM))) return UNSUPPORTED;
    if (asked->session == link->session) return acknowledge(link, asked); /* our answer was lost */
    link->session = asked->session;
    link->granted = granted;
    link->next_frame = link->last_command = 0;
    link->report_seq = link->halted = 0;
    if (link->device->reset) link->device->reset(link->device->user);
    return acknowledge(link, asked);
}

static void keep_registers(const lab7720_link *link, lab7720_answer *answer) {
    if (link->granted & CAN_REGISTERS) link->device->read_registers(link->device->user, answer->registers);
}

static uint8_t run(lab7720_link *link, const request *asked) {
    lab7720_answer *answer = &link->answers[asked->number % LAB7720_MAX_WINDOW];
    uint16_t detail = 0;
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
    /* An earlier frame's signals are gone. */
    if (asked->number + 1 == link->next_frame) detail = fit_detail(link, asked->abilities, MAX_DETAIL);
    begin_answer(link, DONE, asked);
    put_answer(link, answer);
    put_detail(link, asked->number, detail);
    return ACCEPTED;
}

static uint8_t control(lab7720_link *link, const request *asked) {
    const lab7720_device *device = link->device;
    uint16_t values[LAB7720_MAX_REGISTERS];
    if (!(abilities(link) & CAN_STEP)) return UNSUPPORTED;
    if (asked->number != link->last_command) {
        if (asked->kind != PEEK) link->halted = asked->kind != RESUME;
        if (asked->kind == STEP && !device->step(device->user)) return NEEDS_AUDIO;
        link->last_command = asked->number;
    }
    device->read_registers(device->user, values);
    begin_answer(link, DONE, asked);
    put_registers(link, TAG_VALUES, values);
    return ACCEPTED;
}

static uint8_t dispatch(lab7720_link *link, const request *asked) {
    if (asked->kind == HELLO) return hello(link, asked);
    if (asked->kind == START) return start(link, asked);
    if (!link->session || asked->session != link->session) return NO_SESSION;
    if (asked->kind == PING) return acknowledge(link, asked);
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
    reason = dispatch(link, &asked);
    if (reason != ACCEPTED) {
        begin_answer(link, REFUSAL, &asked);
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
    link->probes = NULL;
    link->session = link->granted = link->halted = 0;
    await_packet(link);
}

void lab7720_offer(lab7720_link *link, const lab7720_probes *probes) { link->probes = probes; }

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

/* Returns the bytes that are left of a frame's time after a report with no detail. */
static int32_t spare_bytes(const lab7720_link *link, int with_audio) {
    uint32_t room = link->probes ? link->probes->baud / BAUD_PER_BYTE : 0;
    int32_t used = REPORT_SIZE + (with_audio ? 2 + LAB7720_FRAME_SAMPLES : 0) +
                   (link->granted & CAN_REGISTERS ? 2 + 2 * link->device->register_count : 0);
    return (int32_t)(room < MAX_DETAIL ? room : MAX_DETAIL) - used;
}

void lab7720_report(lab7720_link *link, const uint8_t *codes, const lab7720_result *result) {
    lab7720_answer *answer = &link->answers[0];
    uint16_t detail = 0;
    if (!lab7720_streaming(link)) return;
    answer->ready = result != NULL;
    if (result) {
        answer->result = *result;
        keep_registers(link, answer);
        detail = fit_detail(link, link->granted, spare_bytes(link, codes != NULL));
    }
    begin(link, REPORT, link->session, link->report_seq++, link->next_frame);
    if (codes) {
        put_bytes(link, TAG_AUDIO, codes, LAB7720_FRAME_SAMPLES);
        link->next_frame++;
    }
    put_answer(link, answer);
    if (detail) put_detail(link, result->frame + link->probes->delay, detail);
    finish(link);
}
