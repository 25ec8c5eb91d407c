// Runs the real firmware behind the board's stock bootloader in simavr, at real time, with its UART
// on a pseudo-terminal.
//
//   board MCU FIRMWARE.elf LINK [INPUT_CHIPS OUTPUT_CHIPS]
//
// LINK becomes a symbolic link to the terminal. With chips, an Uno's 74HC165s and 595s are modelled.
// Orders, one a line:   pin PORT BIT LEVEL | chip BIT LEVEL | reset | unplug | plug
//                       after MILLISECONDS, which holds back the next order in simulated time
//                       autoreset 0 or 1, for whether opening the port resets the board
// Reports, one a line:  port PORT VALUE SECONDS | chips HEX SECONDS
//                       event opened|reset|served SIMULATED_SECONDS
// The board is served when it has answered a poll, and lamps have then been sent to it.

#define _GNU_SOURCE
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <pty.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "avr_extint.h"
#include "avr_ioport.h"
#include "avr_uart.h"
#include "sim_avr.h"
#include "sim_elf.h"
#include "sim_hex.h"

#define CLOCK 16000000
#define SLICE (CLOCK / 4000)
#define BOOTLOADERS "/usr/share/arduino/hardware/arduino/avr/bootloaders/"
#define PORTS "ABCDEFGHJKL"

// Data addresses, the same on both chips.
enum { MCUSR = 0x54, UCSR0A = 0xC0, UCSR0B = 0xC1, UBRR0L = 0xC4, UBRR0H = 0xC5 };
enum { EXTERNAL_RESET = 2, DOUBLE_SPEED = 2, RECEIVER_ON = 16 };

static avr_t *avr;
static const char *link_path;
static int terminal = -1, host_is_there, uart_has_room = 1;
static int resets_on_opening = 1, has_restarted, has_answered, is_served;
static void (*reset_chip)(avr_t *);
static double simulated_seconds;
static uint8_t grounded[128], reported[128];
static int input_chips, output_chips;
static uint8_t chip_grounded[8], loaded[8], shifted[16], latched[16], shown[16];
static int bits_clocked;
static avr_cycle_count_t next_order_at;

static double seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec + now.tv_nsec / 1e9;
}

static avr_irq_t *pin(char port, int bit) {
  return avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ(port), bit);
}

static avr_irq_t *uart(int which) { return avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), which); }

static int driven(char port) {
  avr_ioport_state_t state;
  return avr_ioctl(avr, AVR_IOCTL_IOPORT_GETSTATE(port), &state) ? 0 : state.port & state.ddr;
}

// Writes to a port re-apply its pull-ups, so a closed contact must also be an external pull.
static void set_pin(char port, int bit, int level) {
  grounded[(int)port] = level ? grounded[(int)port] & ~(1 << bit) : grounded[(int)port] | 1 << bit;
  avr_ioport_external_t pull = {.name = port, .mask = grounded[(int)port], .value = 0};
  avr_ioctl(avr, AVR_IOCTL_IOPORT_SET_EXTERNAL(port), &pull);
  avr_raise_irq(pin(port, bit), level);
}

// ---- The shift registers, on the Uno's pins 6 to 12

static void present_input_bit(void) {
  const int chip = bits_clocked / 8;
  set_pin('D', 6, chip >= input_chips || !(loaded[chip] >> (7 - bits_clocked % 8) & 1));
}

static void on_load(avr_irq_t *irq, uint32_t level, void *unused) {
  if (level) return;
  memcpy(loaded, chip_grounded, sizeof loaded);
  bits_clocked = 0;
  present_input_bit();
}

static void on_input_clock(avr_irq_t *irq, uint32_t level, void *unused) {
  if (!level || irq->value) return;
  bits_clocked++;
  present_input_bit();
}

static void on_output_clock(avr_irq_t *irq, uint32_t level, void *unused) {
  if (!level || irq->value) return;
  for (int chip = output_chips - 1; chip >= 0; chip--) {
    shifted[chip] = shifted[chip] << 1 | (chip ? shifted[chip - 1] >> 7 : driven('B') >> 3 & 1);
  }
}

static void on_latch(avr_irq_t *irq, uint32_t level, void *unused) {
  if (level && !irq->value) memcpy(latched, shifted, sizeof latched);
}

// ---- The cable

static void event(const char *name) {
  printf("event %s %.3f\n", name, simulated_seconds);
  has_answered = is_served = 0;
}

// A pseudo-terminal carries bytes at any speed. A real line garbles them if the two ends differ.
static uint8_t as_received(uint8_t byte) {
  struct termios host;
  if (tcgetattr(terminal, &host)) return byte;
  const speed_t code = cfgetospeed(&host);
  const double baud = code == B9600     ? 9600
                      : code == B19200  ? 19200
                      : code == B38400  ? 38400
                      : code == B57600  ? 57600
                      : code == B115200 ? 115200
                                        : 28800;  // the one usual speed that has no code
  const int divisor = (avr->data[UBRR0H] << 8 | avr->data[UBRR0L]) + 1;
  const double board = (double)CLOCK / (avr->data[UCSR0A] & DOUBLE_SPEED ? 8 : 16) / divisor;
  return fabs(board / baud - 1) < 0.05 ? byte : rand();
}

static int begins_frame(uint32_t *latest, uint8_t byte, char letter) {
  *latest = *latest << 8 | byte;
  return *latest >> 16 == 0xFF02 && byte == letter;
}

static void on_uart_byte(avr_irq_t *irq, uint32_t value, void *unused) {
  static uint32_t latest;
  const uint8_t byte = as_received(value);
  has_answered |= begins_frame(&latest, byte, 'R');
  if (host_is_there && write(terminal, &byte, 1) < 0) return;  // a host that does not read loses it
}

static void on_uart_room(avr_irq_t *irq, uint32_t value, void *has_room) {
  uart_has_room = has_room != NULL;
}

static void plug(void) {
  int other_end;
  char name[256];
  struct termios raw = {0};
  cfmakeraw(&raw);
  if (terminal >= 0 || openpty(&terminal, &other_end, name, &raw, NULL)) return;
  close(other_end);
  fcntl(terminal, F_SETFL, O_NONBLOCK);
  if (symlink(name, link_path)) perror(link_path);
}

static void unplug(void) {
  unlink(link_path);
  close(terminal);
  terminal = -1;
  host_is_there = 0;
}

// ---- Starting

static int load_bootloader(int is_mega) {
  const char *file = is_mega ? BOOTLOADERS "stk500v2/stk500boot_v2_mega2560.hex"
                             : BOOTLOADERS "optiboot/optiboot_atmega328.hex";
  ihex_chunk_p chunks;
  const int errors = dup(STDERR_FILENO);  // simavr complains of the harmless start address record
  dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
  const int count = read_ihex_chunks(file, &chunks);
  dup2(errors, STDERR_FILENO);
  if (count < 1) {
    fprintf(stderr, "%s cannot be read. It comes with arduino-core-avr.\n", file);
    return 0;
  }
  // Debian's Optiboot is 20 bytes longer than its section, so the flash is stretched to hold it.
  // Its second chunk, the version number, would land in the middle of that code.
  const uint32_t end = chunks->baseaddr + chunks->size;
  if (end > avr->flashend) {
    avr->flashend = end + 1;
    avr->flash = realloc(avr->flash, end + 4);
  }
  memcpy(avr->flash + chunks->baseaddr, chunks->data, chunks->size);
  avr->reset_pc = chunks->baseaddr;
  avr->codeend = avr->flashend;
  return 1;
}

// Optiboot starts the sketch through a watchdog reset, which simavr carries out by itself.
static void on_restart(avr_t *chip) {
  if (reset_chip) reset_chip(chip);
  has_restarted = 1;
}

static void after_restart(void) {
  has_restarted = 0;
  for (const char *port = PORTS; *port; port++) {
    for (int bit = 0; bit < 8 && pin(*port, 0); bit++) pin(*port, bit)->value = 0;
  }
  for (int n = 0; n < 8; n++) avr_extint_set_strict_lvl_trig(avr, n, 0);
  uint32_t flags = 0;  // neither print the bytes nor sleep while the firmware polls
  avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &flags);
  uart_has_room = 1;
}

static void reset(void) {
  avr_reset(avr);
  avr->data[MCUSR] = EXTERNAL_RESET;
  after_restart();
  next_order_at = 0;
}

static void carry_bytes(void) {
  static uint32_t latest;
  struct pollfd state = {terminal, POLLIN, 0};
  const int is_open = terminal >= 0 && poll(&state, 1, 0) >= 0 && !(state.revents & POLLHUP);
  if (is_open && !host_is_there) {
    event("opened");
    if (resets_on_opening) reset();
  }
  host_is_there = is_open;
  uint8_t byte;
  while (is_open && uart_has_room && read(terminal, &byte, 1) == 1) {
    if (!(avr->data[UCSR0B] & RECEIVER_ON)) continue;
    byte = as_received(byte);
    avr_raise_irq(uart(UART_IRQ_INPUT), byte);
    if (begins_frame(&latest, byte, 'T') && has_answered && !is_served) {
      event("served");
      is_served = 1;
    }
  }
}

// ---- Orders and reports

static void obey(const char *order) {
  char port;
  int bit, level;
  if (sscanf(order, "pin %c %d %d", &port, &bit, &level) == 3) set_pin(port, bit, level);
  if (sscanf(order, "chip %d %d", &bit, &level) == 2) {
    chip_grounded[bit / 8] = (chip_grounded[bit / 8] & ~(1 << bit % 8)) | !level << bit % 8;
  }
  if (sscanf(order, "after %d", &level) == 1) next_order_at = avr->cycle + level * (CLOCK / 1000);
  sscanf(order, "autoreset %d", &resets_on_opening);
  if (!strcmp(order, "reset")) {
    event("reset");
    reset();
  }
  if (!strcmp(order, "unplug")) unplug();
  if (!strcmp(order, "plug")) plug();
}

static int take_orders(void) {
  static char order[64];
  static size_t length;
  ssize_t got = 1;
  while (avr->cycle >= next_order_at && (got = read(STDIN_FILENO, order + length, 1)) == 1) {
    if (order[length] == '\n') {
      order[length] = 0;
      obey(order);
      length = 0;
    } else if (length < sizeof order - 1) {
      length++;
    }
  }
  return got != 0;
}

static void report(void) {
  for (const char *port = PORTS; *port; port++) {
    const int value = driven(*port) & (output_chips ? (*port == 'B') << 5 : 0xFF);
    if (value != reported[(int)*port]) printf("port %c %d %.6f\n", *port, value, seconds());
    reported[(int)*port] = value;
  }
  if (!output_chips) return;
  avr_ioport_state_t state;
  avr_ioctl(avr, AVR_IOCTL_IOPORT_GETSTATE('B'), &state);
  const uint8_t dark[16] = {0};
  const uint8_t *lit = state.ddr & 2 && !(state.port & 2) ? latched : dark;  // OE, pulled up
  if (!memcmp(lit, shown, sizeof shown)) return;
  memcpy(shown, lit, sizeof shown);
  printf("chips ");
  for (int chip = output_chips - 1; chip >= 0; chip--) printf("%02x", shown[chip]);
  printf(" %.6f\n", seconds());
}

// The main loop keeps real time, also for the cycles that the firmware idles through.
static void do_not_sleep(avr_t *unused, avr_cycle_count_t cycles) {}

int main(int count, char **arguments) {
  elf_firmware_t firmware = {0};
  if (count < 4 || elf_read_firmware(arguments[2], &firmware)) return 2;
  if (!(avr = avr_make_mcu_by_name(arguments[1]))) return 2;
  link_path = arguments[3];
  avr_init(avr);
  firmware.frequency = CLOCK;
  avr_load_firmware(avr, &firmware);
  if (!load_bootloader(!strcmp(arguments[1], "atmega2560"))) return 2;
  reset_chip = avr->reset;
  avr->reset = on_restart;
  avr->sleep = do_not_sleep;
  avr_irq_register_notify(uart(UART_IRQ_OUTPUT), on_uart_byte, NULL);
  avr_irq_register_notify(uart(UART_IRQ_OUT_XON), on_uart_room, avr);
  avr_irq_register_notify(uart(UART_IRQ_OUT_XOFF), on_uart_room, NULL);
  if (count == 6) {
    input_chips = atoi(arguments[4]);
    output_chips = atoi(arguments[5]);
    memset(latched, 0xFF, sizeof latched);  // the worst that they could wake up with
    avr_irq_register_notify(pin('B', 0), on_load, NULL);
    avr_irq_register_notify(pin('D', 7), on_input_clock, NULL);
    avr_irq_register_notify(pin('B', 4), on_output_clock, NULL);
    avr_irq_register_notify(pin('B', 2), on_latch, NULL);
  }
  setvbuf(stdout, NULL, _IOLBF, 0);
  fcntl(STDIN_FILENO, F_SETFL, O_NONBLOCK);
  reset();
  plug();
  double due = seconds();
  while (take_orders()) {
    carry_bytes();
    const avr_cycle_count_t start = avr->cycle;
    while (!has_restarted && avr->cycle < start + SLICE) {
      if (avr_run(avr) == cpu_Crashed) return 1;
    }
    const double passed = (double)(has_restarted ? SLICE : avr->cycle - start) / CLOCK;
    if (has_restarted) after_restart();
    report();
    simulated_seconds += passed;
    due += passed;
    const double ahead = due - seconds();
    if (ahead > 0) usleep(ahead * 1e6);
    if (ahead < -0.002) due = seconds();  // never run fast to catch up
  }
  unplug();
  return 0;
}
