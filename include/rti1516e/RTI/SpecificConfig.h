// The macros that adapt the IEEE 1516.1-2010 C++ API to the compiler.
#ifndef RTI_SpecificConfig_h
#define RTI_SpecificConfig_h

#include <memory>

#define RTI_EXPORT __attribute__((visibility("default")))
#define RTI_EXPORT_FEDTIME RTI_EXPORT

#define RTI_NOEXCEPT noexcept

// No function of the API has a dynamic exception specification, so an override may have any or none.
#define RTI_THROW(exceptions)

// The two pointers are laid out and returned alike, so one library serves federates that use either.
#if __cplusplus >= 201703L
#define RTI_UNIQUE_PTR std::unique_ptr
#else
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
namespace rti1516e
{
// std::auto_ptr, by a name that draws no warning.
template <class Object> using HalyardAutoPtr = std::auto_ptr<Object>;
} // namespace rti1516e
#pragma GCC diagnostic pop
#define RTI_UNIQUE_PTR rti1516e::HalyardAutoPtr
#endif

// For a federate whose own code names std::auto_ptr or has dynamic exception specifications.
#if __cplusplus < 201703L && defined(RTI_DISABLE_WARNINGS)
#pragma GCC diagnostic ignored "-Wdeprecated"
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
#endif

#endif
