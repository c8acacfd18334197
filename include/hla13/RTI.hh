// The C++ API of HLA 1.3, for C++98 and later. Clause numbers are those of the interface specification, version 1.3.
//
// Nothing here has a dynamic exception specification, so a federate may override with one or without. The order of
// virtual functions and the layout of classes are the binary interface.
#ifndef HALYARD_HLA13_RTI_HH
#define HALYARD_HLA13_RTI_HH

// Federates count on these coming with the API.
#include <memory>
#ifdef RTI_USES_STD_FSTREAM
#include <fstream>
#endif

#include "RTIambServices.hh"
#include "federateAmbServices.hh"

#endif
