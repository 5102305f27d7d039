// Runs the firmware that is named on the command line in a simulated ATmega1284P. It uses simavr as a
// library, because that program opens a debugger's port to the network if the firmware crashes.
//
// The firmware reads stdin and writes stdout through the register GPIOR1. It writes 1 to GPIOR2 before
// its work and 0 after it, and stdout then gets the cycles and the bytes of stack in between.

#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>
#include <simavr/sim_io.h>
#include <stdio.h>
#include <string.h>

enum { GPIOR1 = 0x4A, GPIOR2 = 0x4B, RAM_START = 0x100, PAINT = 0xA5, MOST_CYCLES = 1000000000 };

static uint8_t input(avr_t *avr, avr_io_addr_t address, void *unused) {
    return getchar();
}

static void output(avr_t *avr, avr_io_addr_t address, uint8_t byte, void *unused) {
    putchar(byte);
}

static void send(uint32_t number) {
    for (int shift = 0; shift < 32; shift += 8) putchar(number >> shift);
}

static void mark(avr_t *avr, avr_io_addr_t address, uint8_t starts, void *unused) {
    static avr_cycle_count_t start;
    // The stack grows down from here. The upper half of what is free is painted, to see how far.
    int top = (avr->data[R_SPH] << 8 | avr->data[R_SPL]) + 1, low = (RAM_START + top) / 2;
    if (starts) {
        memset(avr->data + low, PAINT, top - low);
        start = avr->cycle;
    } else {
        while (low < top && avr->data[low] == PAINT) low++;
        send(avr->cycle - start);
        send(top - low);
    }
}

// By default, the library's messages would go to stdout.
static void log_errors(avr_t *avr, int level, const char *format, va_list values) {
    if (level <= LOG_ERROR) vfprintf(stderr, format, values);
}

int main(int count, char **arguments) {
    static elf_firmware_t firmware;
    avr_global_logger_set(log_errors);
    avr_t *avr = avr_make_mcu_by_name("atmega1284p");
    if (count != 2 || !avr || elf_read_firmware(arguments[1], &firmware) || avr_init(avr)) return 2;
    avr_load_firmware(avr, &firmware);
    avr_register_io_read(avr, GPIOR1, input, NULL);
    avr_register_io_write(avr, GPIOR1, output, NULL);
    avr_register_io_write(avr, GPIOR2, mark, NULL);
    while (avr->cycle < MOST_CYCLES && avr_run(avr) == cpu_Running) {}
    return avr->state != cpu_Done;
}
