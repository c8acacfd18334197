// Within a method of the ambassador, whatever goes wrong is a std::exception. The method's one handler turns that into
// an exception that the standard allows it.
#pragma once

#include <initializer_list>
#include <stdexcept>

#include "halyard.h"

namespace halyard
{

struct Failure : std::runtime_error {
    Failure(hy_status kind, const std::string &sentence) : std::runtime_error(sentence), status(kind)
    {
    }
    hy_status status;
};

// With the sentence of libhalyard's last failure.
[[noreturn]] void throw_failure(hy_status status);

inline void check(hy_status status)
{
    if (status != HY_OK)
        throw_failure(status);
}

// Throws one of the `listed` exceptions or, if none of them fits the cause, RTIinternalError.
[[noreturn]] void throw_standard(const char *method, const std::exception &cause,
                                 std::initializer_list<hy_status> listed);

} // namespace halyard
