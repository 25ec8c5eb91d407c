// Made by `panel wiring` from the station's wiring file. Change that, not this.
#pragma once

const uint8_t ADDRESS = 0;
const unsigned long BAUD = 115200;
const uint8_t STOP_BITS = 1;
const uint8_t INPUT_BYTES = 3, OUTPUT_BYTES = 6;
const uint8_t LINK_LAMP_PIN = 13;

const uint8_t ALL_LAMPS[OUTPUT_BYTES] = {0xFF, 0xFF, 0x1F, 0x00, 0x00, 0x00};
const uint8_t STOP_LAMPS[OUTPUT_BYTES] = {0x55, 0x55, 0x00, 0x00, 0x00, 0x00};
const uint8_t PROCEED_LAMPS[OUTPUT_BYTES] = {0xAA, 0xAA, 0x00, 0x00, 0x00, 0x00};

#if defined(__AVR_ATmega2560__)

const uint8_t NO_PIN = 255;
const uint8_t INPUT_PINS[] = {
  22,  // lever.St left
  23,  // lever.St right
  24,  // lever.B left
  25,  // lever.B right
  26,  // lever.Z1 down
  27,  // lever.Z2 down
  28,  // lever.Z3 down
  29,  // lever.Z4 down
  30,  // lever.Z5 down
  31,  // lever.Z7 down
  32,  // lever.crossing down
  33,  // button.route down
  34,  // button.stop down
  35,  // button.earth down
  36,  // button.ktp down
  37,  // button.crossing down
  38,  // key.7 out
  39,  // key.28 out
  40,  // key.47 out
  41,  // neighbour.exit on
  42,  // section.line_far occupied
  43,  // section.line_near occupied
  44,  // section.B occupied
  45,  // section.L occupied
};
const uint8_t OUTPUT_PINS[] = {
  46,  // signal.B 20B
  47,  // signal.B 21
  48,  // signal.L 20B
  49,  // signal.L 21
  50,  // signal.Z1 41
  51,  // signal.Z1 42
  52,  // signal.Z2 41
  53,  // signal.Z2 42
  2,  // signal.Z3 41
  3,  // signal.Z3 42
  4,  // signal.Z4 41
  5,  // signal.Z4 42
  6,  // signal.Z5 41
  7,  // signal.Z5 42
  8,  // signal.Z7 41
  9,  // signal.Z7 42
  10,  // lamp.block on
  11,  // lamp.route on
  12,  // lamp.stop on
  14,  // lamp.crossing_white on
  15,  // lamp.crossing_red on
  16,  // bell.arrival on
};

#else

const uint8_t INPUT_CHIPS = 3, OUTPUT_CHIPS = 3;
const uint8_t IN_DATA_PIN = 6;
const uint8_t IN_CLOCK_PIN = 7;
const uint8_t LOAD_PIN = 8;
const uint8_t ENABLE_PIN = 9;
const uint8_t LATCH_PIN = 10;
const uint8_t OUT_DATA_PIN = 11;
const uint8_t OUT_CLOCK_PIN = 12;

#endif
