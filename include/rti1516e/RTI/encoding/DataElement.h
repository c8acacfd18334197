// A value that can be turned into its encoding of IEEE 1516.2-2010, and back.
//
// A composite holds each member either as a clone or, through a method that ends in Pointer, as the caller's own
// object. That one must live for as long as the composite uses it. Setting such a member, or decoding, writes into it.
// Setting a clone replaces it, which ends the life of references to it. A copy of any element shares nothing with the
// original.
#ifndef RTI_DataElement_h
#define RTI_DataElement_h

#include <memory>

#include <RTI/SpecificConfig.h>
#include <RTI/VariableLengthData.h>
#include <RTI/encoding/EncodingConfig.h>
#include <RTI/encoding/EncodingExceptions.h>

namespace rti1516e
{

class RTI_EXPORT DataElement
{
  public:
    virtual ~DataElement() = 0;

    virtual RTI_UNIQUE_PTR<DataElement> clone() const = 0;

    // The library's elements do these two through encodeInto, so a derived class need override only that.
    virtual VariableLengthData encode() const = 0;
    virtual void encode(VariableLengthData &data) const = 0;
    // Appends the encoding. Padding in front of it is the caller's part.
    virtual void encodeInto(std::vector<Octet> &buffer) const = 0;

    // Through decodeFrom, likewise. Bytes that follow the encoding are ignored. After a failure, a basic element is as
    // it was, and a composite may be partly decoded.
    virtual void decode(const VariableLengthData &data) = 0;
    // Returns the index of the first byte that follows the encoding.
    virtual size_t decodeFrom(const std::vector<Octet> &buffer, size_t index) = 0;

    virtual size_t getEncodedLength() const = 0;
    // Within a composite, the element starts at a multiple of this.
    virtual unsigned int getOctetBoundary() const = 0;

    // Composites compare their structure, and other elements their class. A class that is derived from a basic element
    // or from HLAopaqueData counts as that.
    virtual bool isSameTypeAs(const DataElement &other) const;
    // Equal encodings give equal hashes.
    virtual Integer64 hash() const;
};

} // namespace rti1516e

// What every element of the library implements.
#define HALYARD_DATA_ELEMENT_OVERRIDES                                          \
    RTI_UNIQUE_PTR<DataElement> clone() const override;                         \
    VariableLengthData encode() const override;                                 \
    void encode(VariableLengthData &data) const override;                       \
    void encodeInto(std::vector<Octet> &buffer) const override;                 \
    void decode(const VariableLengthData &data) override;                       \
    size_t decodeFrom(const std::vector<Octet> &buffer, size_t index) override; \
    size_t getEncodedLength() const override;                                   \
    unsigned int getOctetBoundary() const override

#endif
