/* The FOM of the benchmarks that need only one class, and the payload of its updates. */
#pragma once

#include <stdint.h>
#include <string.h>

enum { PAYLOAD_BYTES = 100 };

static const char item_fom[] =
    "<objectModel xmlns='http://standards.ieee.org/IEEE1516-2010'><objects><objectClass><name>HLAobjectRoot</name>"
    "<objectClass><name>Item</name><attribute><name>Payload</name><dataType>HLAopaqueData</dataType>"
    "<transportation>HLAreliable</transportation><order>TimeStamp</order></attribute></objectClass>"
    "</objectClass></objects><dimensions><dimension><name>X</name><upperBound>100</upperBound></dimension></dimensions>"
    "</objectModel>";

static inline void item_fill(unsigned char payload[PAYLOAD_BYTES], uint64_t sequence)
{
    memset(payload, (int)(sequence % 251), PAYLOAD_BYTES);
    memcpy(payload, &sequence, sizeof sequence);
}
