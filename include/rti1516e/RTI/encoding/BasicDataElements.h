// Numbers, characters and strings.
//
// An element keeps its value itself, unless it is given a pointer. From then on it reads and writes the caller's
// variable, which must live that long. A null pointer means "itself" to the constructor; setDataPointer refuses one.
//
// These cannot be encoded or decoded: a byte above 127 in ASCII, half a surrogate pair, an HLAunicodeChar beyond
// U+FFFF, and an HLAboolean other than 0 or 1.
#ifndef RTI_BasicDataElements_h
#define RTI_BasicDataElements_h

#include <string>

#include <RTI/encoding/DataElement.h>

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types
#define HALYARD_BASIC_ELEMENT(Class, Value)           \
    class Class##Implementation;                      \
    class RTI_EXPORT Class : public DataElement       \
    {                                                 \
      public:                                         \
        Class();                                      \
        explicit Class(const Value &value);           \
        explicit Class(Value *variable);              \
        Class(const Class &other);                    \
        ~Class() override;                            \
        Class &operator=(const Class &other);         \
                                                      \
        HALYARD_DATA_ELEMENT_OVERRIDES;               \
        Integer64 hash() const override;              \
                                                      \
        virtual void setDataPointer(Value *variable); \
        virtual void set(Value value);                \
        virtual Value get() const;                    \
        Class &operator=(Value value);                \
        operator Value() const;                       \
                                                      \
      protected:                                      \
        Class##Implementation *_impl;                 \
    }
// NOLINTEND(bugprone-macro-parentheses)

namespace rti1516e
{

HALYARD_BASIC_ELEMENT(HLAoctet, Octet);
HALYARD_BASIC_ELEMENT(HLAbyte, Octet);
HALYARD_BASIC_ELEMENT(HLAboolean, bool);
HALYARD_BASIC_ELEMENT(HLAoctetPairBE, OctetPair);
HALYARD_BASIC_ELEMENT(HLAoctetPairLE, OctetPair);
HALYARD_BASIC_ELEMENT(HLAinteger16BE, Integer16);
HALYARD_BASIC_ELEMENT(HLAinteger16LE, Integer16);
HALYARD_BASIC_ELEMENT(HLAinteger32BE, Integer32);
HALYARD_BASIC_ELEMENT(HLAinteger32LE, Integer32);
HALYARD_BASIC_ELEMENT(HLAinteger64BE, Integer64);
HALYARD_BASIC_ELEMENT(HLAinteger64LE, Integer64);
HALYARD_BASIC_ELEMENT(HLAfloat32BE, float);
HALYARD_BASIC_ELEMENT(HLAfloat32LE, float);
HALYARD_BASIC_ELEMENT(HLAfloat64BE, double);
HALYARD_BASIC_ELEMENT(HLAfloat64LE, double);
HALYARD_BASIC_ELEMENT(HLAASCIIchar, char);
HALYARD_BASIC_ELEMENT(HLAASCIIstring, std::string);
HALYARD_BASIC_ELEMENT(HLAunicodeChar, wchar_t);
HALYARD_BASIC_ELEMENT(HLAunicodeString, std::wstring);

} // namespace rti1516e

#undef HALYARD_BASIC_ELEMENT

#endif
