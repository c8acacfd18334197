"""The generated part of the IEEE 1516.1-2010 C++ API."""
