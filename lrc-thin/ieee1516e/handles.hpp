// Between the API's handles and libhalyard's. A handle's pointer holds the number itself, and points to nothing.
#pragma once

#include <RTI/Handle.h>

#include "halyard.h"

static_assert(sizeof(void *) == sizeof(hy_handle), "a handle's number must fit in the standard's pointer");

// NOLINTBEGIN(bugprone-macro-parentheses, performance-no-int-to-ptr)
#define DEFINE_ACCESS(Kind)                                                  \
    namespace rti1516e                                                       \
    {                                                                        \
    class Kind##Friend                                                       \
    {                                                                        \
      public:                                                                \
        static hy_handle get(const Kind &handle)                             \
        {                                                                    \
            return reinterpret_cast<uintptr_t>(handle._impl);                \
        }                                                                    \
        static void set(Kind &handle, hy_handle number)                      \
        {                                                                    \
            handle._impl = reinterpret_cast<Kind##Implementation *>(number); \
        }                                                                    \
    };                                                                       \
    }                                                                        \
    namespace halyard                                                        \
    {                                                                        \
    inline hy_handle to_c(const rti1516e::Kind &handle)                      \
    {                                                                        \
        return rti1516e::Kind##Friend::get(handle);                          \
    }                                                                        \
    inline void assign(rti1516e::Kind &handle, hy_handle number)             \
    {                                                                        \
        rti1516e::Kind##Friend::set(handle, number);                         \
    }                                                                        \
    }
HALYARD_EACH_HANDLE(DEFINE_ACCESS)
#undef DEFINE_ACCESS
// NOLINTEND(bugprone-macro-parentheses, performance-no-int-to-ptr)

namespace halyard
{

// Takes an HLAhandle, or the 8 bytes inside one. Fails with CouldNotDecode.
hy_status decode_handle(const rti1516e::VariableLengthData &encoded, hy_handle *number);

} // namespace halyard
