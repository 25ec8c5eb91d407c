// Made by `panel wiring` from the station's wiring file. Change that, not this.
#pragma once

const uint8_t ADDRESS = {{ node.address }};
const unsigned long BAUD = {{ wiring.baud }};
const uint8_t STOP_BITS = {{ wiring.stop_bits }};
const uint8_t INPUT_BYTES = {{ node.input_bytes }}, OUTPUT_BYTES = {{ node.output_bytes }};
const uint8_t LINK_LAMP_PIN = {{ link_lamp_pin }};

{% for name, mask in masks.items() %}
const uint8_t {{ name }}[OUTPUT_BYTES] = { {{- mask -}} };
{% endfor %}

#if defined(__AVR_ATmega2560__)

{% if pins %}
const uint8_t NO_PIN = 255;
{% for name, rows in pins.items() %}
const uint8_t {{ name }}[] = {
{% for pin, line in rows %}
  {{ pin }},{{ "  // " ~ line.name ~ " " ~ line.value if line }}
{% endfor %}
};
{% endfor %}
{% else %}
#error "This node has more lines than a Mega has pins. Use an Uno R3 with shift registers."
{% endif %}

#else

const uint8_t INPUT_CHIPS = {{ node.input_chips }}, OUTPUT_CHIPS = {{ node.output_chips }};
{% for name, pin in shift_pins.items() %}
const uint8_t {{ name }}_PIN = {{ pin }};
{% endfor %}

#endif
