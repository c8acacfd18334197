"""Turns the operation table (wsdl/*.ops) into C code and WSDL contracts."""
