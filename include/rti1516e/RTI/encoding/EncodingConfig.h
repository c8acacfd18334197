// The C++ types that hold the basic data representations of IEEE 1516.2-2010.
#ifndef RTI_EncodingConfig_h
#define RTI_EncodingConfig_h

#include <utility>
#include <vector>

namespace rti1516e
{

// These are part of the library's symbol names, so they are not the types of <cstdint>.
typedef char Integer8;
typedef short Integer16;
typedef int Integer32;
typedef long long Integer64;

typedef Integer8 Octet;
typedef std::pair<Octet, Octet> OctetPair;

} // namespace rti1516e

#endif
