"""The serial link to a physical panel. The only package that imports pyserial."""
