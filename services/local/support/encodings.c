/* What the Web Services API offers in place of a language's handle and time classes. A handle or a time is encoded as
 * 8 bytes, most significant first. */
#include <endian.h>
#include <math.h>

#include "base/status.h"
#include "hla/time.h"
#include "services/local/federate.h"
#include "wsdl/local_handlers.h"

static hy_status encode(struct federate *federate, const void *value, hy_bytes *result)
{
    uint64_t bits;
    memcpy(&bits, value, sizeof bits);
    bits = htobe64(bits);
    *result = (hy_bytes){pool_copy(&federate->call.pool, &bits, sizeof bits), sizeof bits};
    return HY_OK;
}

static hy_status decode(hy_bytes encoded, void *result)
{
    uint64_t bits;
    if (encoded.size != sizeof bits)
        return fail(HY_COULD_NOT_DECODE, "an encoded handle or time has 8 bytes, not %zu", encoded.size);
    memcpy(&bits, encoded.data, sizeof bits);
    bits = be64toh(bits);
    memcpy(result, &bits, sizeof bits);
    return HY_OK;
}

/* Defines the handlers of encodeNAME and decodeNAME. */
#define ENCODING(name, plain_field, encoded_field)                                                \
    hy_status local_encode_##name(struct federate *federate, const struct encode_##name *request, \
                                  struct encode_##name##_response *response)                      \
    {                                                                                             \
        return encode(federate, &request->plain_field, &response->result);                        \
    }                                                                                             \
    hy_status local_decode_##name(struct federate *federate, const struct decode_##name *request, \
                                  struct decode_##name##_response *response)                      \
    {                                                                                             \
        (void)federate;                                                                           \
        return decode(request->encoded_field, &response->result);                                 \
    }

ENCODING(object_class_handle, object_class, encoded)
ENCODING(interaction_class_handle, interaction_class, encoded)
ENCODING(object_instance_handle, instance, encoded)
ENCODING(parameter_handle, parameter, encoded)
ENCODING(attribute_handle, attribute, encoded)
ENCODING(dimension_handle, dimension, encoded)
ENCODING(federate_handle, federate, encoded)
ENCODING(hla_integer64_time, value, value)
ENCODING(hla_float64_time, value, value)
ENCODING(hla_integer64_time_interval, value, value)
ENCODING(hla_float64_time_interval, value, value)

static hy_status step_integer(int64_t time, int64_t by, int64_t *result)
{
    if (__builtin_add_overflow(time, by, result))
        return fail(HY_INVALID_LOGICAL_TIME, "there is no time beyond %" PRId64, time);
    return HY_OK;
}

hy_status local_increase_hla_integer64_time_by_epsilon(struct federate *federate,
                                                       const struct increase_hla_integer64_time_by_epsilon *request,
                                                       struct increase_hla_integer64_time_by_epsilon_response *response)
{
    (void)federate;
    return step_integer(request->value, 1, &response->result);
}

hy_status local_decrease_hla_integer64_time_by_epsilon(struct federate *federate,
                                                       const struct decrease_hla_integer64_time_by_epsilon *request,
                                                       struct decrease_hla_integer64_time_by_epsilon_response *response)
{
    (void)federate;
    return step_integer(request->value, -1, &response->result);
}

hy_status local_increase_hla_float64_time_by_epsilon(struct federate *federate,
                                                     const struct increase_hla_float64_time_by_epsilon *request,
                                                     struct increase_hla_float64_time_by_epsilon_response *response)
{
    (void)federate;
    response->result = nextafter(request->value, INFINITY);
    return HY_OK;
}

hy_status local_decrease_hla_float64_time_by_epsilon(struct federate *federate,
                                                     const struct decrease_hla_float64_time_by_epsilon *request,
                                                     struct decrease_hla_float64_time_by_epsilon_response *response)
{
    (void)federate;
    response->result = nextafter(request->value, -INFINITY);
    return HY_OK;
}
