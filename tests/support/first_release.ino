// A CMRInet node for a Stillerapparat mock panel. It reports contacts and lights lamps, and
// knows nothing about any station. wiring.h comes from `panel wiring STATION --sketch FOLDER`.
//
// A Mega 2560 is wired directly. An Uno goes through 74HC165 and 74HC595 shift registers.

#include <avr/sleep.h>

#include "wiring.h"

const uint8_t SYN = 0xFF, STX = 0x02, ETX = 0x03, DLE = 0x10;

const uint8_t STEADY_SCANS = 6;  // a contact must hold still this long, closing or opening
const unsigned long SCAN_MS = 1;
const unsigned long FRAME_GAP_MS = 50;  // a pause this long in mid-frame means it was cut short
const unsigned long SILENCE_MS = 2000;
const unsigned long LAMP_TEST_MS = 1500;
const unsigned long REWRITE_MS = 100;
const unsigned long FLASH_MS = 250;

bool bitOf(const uint8_t *bytes, uint8_t n) { return bitRead(bytes[n / 8], n % 8); }

// ---- Pins. A closed contact pulls its pin low.

#if defined(__AVR_ATmega2560__)

void setUpPins() {
  for (uint8_t pin : INPUT_PINS) if (pin != NO_PIN) pinMode(pin, INPUT_PULLUP);
  for (uint8_t pin : OUTPUT_PINS) if (pin != NO_PIN) pinMode(pin, OUTPUT);
}

void readContacts(uint8_t *closed) {
  for (uint8_t n = 0; n < sizeof INPUT_PINS; n++) {
    bitWrite(closed[n / 8], n % 8, INPUT_PINS[n] != NO_PIN && digitalRead(INPUT_PINS[n]) == LOW);
  }
}

void writeLamps(const uint8_t *lit) {
  for (uint8_t n = 0; n < sizeof OUTPUT_PINS; n++) {
    if (OUTPUT_PINS[n] != NO_PIN) digitalWrite(OUTPUT_PINS[n], bitOf(lit, n));
  }
}

#else

void setUpPins() {
  digitalWrite(LOAD_PIN, HIGH);
  digitalWrite(ENABLE_PIN, HIGH);  // the 595s wake up with anything in them
  const uint8_t driven[] = {LOAD_PIN, IN_CLOCK_PIN, OUT_DATA_PIN, OUT_CLOCK_PIN, LATCH_PIN, ENABLE_PIN};
  for (uint8_t pin : driven) pinMode(pin, OUTPUT);
}

void readContacts(uint8_t *closed) {
  digitalWrite(LOAD_PIN, LOW);
  digitalWrite(LOAD_PIN, HIGH);
  // Not shiftIn(), which clocks before it reads and so loses the first bit.
  for (uint8_t chip = 0; chip < INPUT_CHIPS; chip++) {
    for (int8_t n = 7; n >= 0; n--) {
      bitWrite(closed[chip], n, digitalRead(IN_DATA_PIN) == LOW);
      digitalWrite(IN_CLOCK_PIN, HIGH);
      digitalWrite(IN_CLOCK_PIN, LOW);
    }
  }
}

void writeLamps(const uint8_t *lit) {
  for (int8_t chip = OUTPUT_CHIPS - 1; chip >= 0; chip--) {
    shiftOut(OUT_DATA_PIN, OUT_CLOCK_PIN, MSBFIRST, lit[chip]);
  }
  digitalWrite(LATCH_PIN, HIGH);
  digitalWrite(LATCH_PIN, LOW);
  digitalWrite(ENABLE_PIN, LOW);
}

#endif

// ---- Contacts

uint8_t contacts[INPUT_BYTES];
uint8_t scansAtOdds[INPUT_BYTES * 8];
unsigned long lastScan;

void scanContacts(unsigned long now) {
  if (now - lastScan < SCAN_MS) return;
  lastScan = now;
  uint8_t closed[INPUT_BYTES] = {};
  readContacts(closed);
  for (uint8_t n = 0; n < INPUT_BYTES * 8; n++) {
    if (bitOf(closed, n) == bitOf(contacts, n)) {
      scansAtOdds[n] = 0;
    } else if (++scansAtOdds[n] == STEADY_SCANS) {
      scansAtOdds[n] = 0;
      contacts[n / 8] ^= bit(n % 8);
    }
  }
}

// ---- Lamps

uint8_t ordered[OUTPUT_BYTES];  // by the latest frame
uint8_t wanted[OUTPUT_BYTES];
uint8_t lit[OUTPUT_BYTES];
bool hostIsThere = false;
bool testingLamps = true;
unsigned long lastHeard, lastWrite;

// A frame has no checksum, so a proceed lamp lights only when two in a row ask for it.
void takeOutputs(const uint8_t *data) {
  for (uint8_t n = 0; n < OUTPUT_BYTES; n++) {
    wanted[n] = data[n] & (ordered[n] | ~PROCEED_LAMPS[n]);
    ordered[n] = data[n];
  }
}

void forgetHost() {
  hostIsThere = false;
  memcpy(ordered, STOP_LAMPS, OUTPUT_BYTES);
  memcpy(wanted, STOP_LAMPS, OUTPUT_BYTES);
}

void showLamps(unsigned long now) {
  if (hostIsThere && now - lastHeard >= SILENCE_MS) forgetHost();
  if (now >= LAMP_TEST_MS) testingLamps = false;  // remembered, since millis() wraps after 49 days
  const uint8_t *due = testingLamps ? ALL_LAMPS : wanted;
  if (memcmp(due, lit, OUTPUT_BYTES) != 0 || now - lastWrite >= REWRITE_MS) {
    memcpy(lit, due, OUTPUT_BYTES);
    writeLamps(lit);
    lastWrite = now;
  }
  digitalWrite(LINK_LAMP_PIN, testingLamps || hostIsThere || now / FLASH_MS % 2);
}

// ---- Frames: FF FF 02, 65 + address, a letter, data, 03

uint8_t frame[2 + OUTPUT_BYTES];
uint8_t frameLength;  // one more than fits means too long
uint8_t synsInARow;
bool inFrame = false, escaped = false;
unsigned long lastByte;

void sendContacts() {
  // With no room, the host's next poll gets the answer instead of this one waiting.
  if (Serial.availableForWrite() < 6 + 2 * INPUT_BYTES) return;
  const uint8_t head[] = {SYN, SYN, STX, 65 + ADDRESS, 'R'};
  Serial.write(head, sizeof head);
  for (uint8_t value : contacts) {
    if (value == STX || value == ETX || value == DLE) Serial.write(DLE);
    Serial.write(value);
  }
  Serial.write(ETX);
}

void obeyFrame(unsigned long now) {
  if (frameLength < 2 || frame[0] != 65 + ADDRESS) return;
  if (frame[1] == 'P' && frameLength == 2) {
    sendContacts();
  } else if (frame[1] == 'T' && frameLength == sizeof frame) {
    takeOutputs(frame + 2);
  } else {
    return;  // 'I' has nothing to set up here
  }
  hostIsThere = true;
  lastHeard = now;
}

void takeByte(uint8_t value, unsigned long now) {
  if (now - lastByte >= FRAME_GAP_MS) inFrame = escaped = false;
  lastByte = now;
  const bool literal = escaped;
  escaped = false;
  if (value == STX && synsInARow >= 2) {
    inFrame = true;
    frameLength = 0;
  } else if (inFrame && !literal && value == DLE) {
    escaped = true;
  } else if (inFrame && !literal && value == ETX) {
    inFrame = false;
    obeyFrame(now);
  } else if (inFrame && frameLength <= sizeof frame) {
    if (frameLength < sizeof frame) frame[frameLength] = value;
    frameLength++;
  }
  synsInARow = value == SYN ? min(synsInARow + 1, 2) : 0;
}

void setup() {
  setUpPins();
  pinMode(LINK_LAMP_PIN, OUTPUT);
  forgetHost();
  set_sleep_mode(SLEEP_MODE_IDLE);
  Serial.begin(BAUD, STOP_BITS == 2 ? SERIAL_8N2 : SERIAL_8N1);
  readContacts(contacts);  // so that a lever that is over does not seem to be thrown just now
}

void loop() {
  const unsigned long now = millis();
  for (int waiting = Serial.available(); waiting > 0; waiting--) takeByte(Serial.read(), now);
  scanContacts(now);
  showLamps(now);
  sleep_mode();  // idle until the next byte or the next tick of millis(), whichever comes first
}
