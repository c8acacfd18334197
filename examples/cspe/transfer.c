#include "transfer.h"

#include <arpa/inet.h>
#include <string.h>

enum field { CREATOR, NUMBER, SENDER, IS_RETURNED, FIELDS };

/* clang-format off */
#define TRANSFER_TO(station)                                                      \
    "<interactionClass>"                                                          \
    "  <name>" station "</name>"                                                  \
    "  <sharing>PublishSubscribe</sharing>"                                       \
    "  <transportation>HLAreliable</transportation>"                              \
    "  <order>TimeStamp</order>"                                                  \
    "  <parameter><name>message</name><dataType>Entity</dataType></parameter>"    \
    "</interactionClass>"

static const char fom[] =
    "<objectModel xmlns='http://standards.ieee.org/IEEE1516-2010'>"
    "  <modelIdentification><name>CSPE</name><type>FOM</type></modelIdentification>"
    "  <interactions>"
    "    <interactionClass>"
    "      <name>HLAinteractionRoot</name>"
           TRANSFER_TO("A") TRANSFER_TO("B") TRANSFER_TO("C") TRANSFER_TO("D") TRANSFER_TO("E") TRANSFER_TO("F")
    "    </interactionClass>"
    "  </interactions>"
    "  <dataTypes>"
    "    <simpleDataTypes>"
    "      <simpleData><name>Number</name><representation>HLAinteger32BE</representation></simpleData>"
    "    </simpleDataTypes>"
    "    <arrayDataTypes>"
    "      <arrayData>"
    "        <name>Entity</name>"
    "        <dataType>Number</dataType>"
    "        <cardinality>4</cardinality>"
    "        <encoding>HLAfixedArray</encoding>"
    "        <semantics>Its creator, its number, its sender, and 1 if it is a returned copy.</semantics>"
    "      </arrayData>"
    "    </arrayDataTypes>"
    "  </dataTypes>"
    "</objectModel>";
/* clang-format on */

const hy_module transfer_fom = {"CSPE", fom, sizeof fom - 1};

static bool declare(struct federate *federate, int station)
{
    hy_rti *rti = federate->rti;
    hy_interaction_class *class = &federate->transfer_to[station];
    char name[] = {station_letter(station), 0};
    bool is_own = station == federate->emulator.station;
    return federate_check(federate, hy_get_interaction_class(rti, name, class)) &&
           federate_check(federate, hy_get_parameter(rti, *class, "message", &federate->message_to[station])) &&
           federate_check(federate,
                          is_own ? hy_subscribe_interaction(rti, *class) : hy_publish_interaction(rti, *class));
}

bool transfer_declare(struct federate *federate)
{
    for (int station = 0; station < federate->federation->plant.stations; station++)
        if (!declare(federate, station))
            return false;
    return true;
}

void transfer_send(void *context, struct transfer transfer, int64_t time)
{
    struct federate *federate = context;
    uint32_t fields[FIELDS] = {
        [CREATOR] = htonl((uint32_t)transfer.entity.creator),
        [NUMBER] = htonl((uint32_t)transfer.entity.number),
        [SENDER] = htonl((uint32_t)transfer.entity.sender),
        [IS_RETURNED] = htonl(transfer.entity.is_returned),
    };
    hy_interaction_class class = federate->transfer_to[transfer.destination];
    hy_value value = {federate->message_to[transfer.destination], fields, sizeof fields};
    federate_check(federate, hy_send_interaction(federate->rti, class, &value, 1, HY_NO_TAG, hy_integer64(time), NULL));
}

static bool decode(const hy_value *value, struct entity *entity)
{
    uint32_t fields[FIELDS];
    if (!value || value->size != sizeof fields)
        return false;
    memcpy(fields, value->data, sizeof fields);
    if (ntohl(fields[CREATOR]) >= STATIONS || ntohl(fields[SENDER]) >= STATIONS)
        return false;
    *entity = (struct entity){(int)ntohl(fields[CREATOR]), (int)ntohl(fields[NUMBER]), (int)ntohl(fields[SENDER]),
                              fields[IS_RETURNED] != 0};
    return true;
}

void transfer_receive(void *context, hy_interaction_class interaction_class, const hy_message *message)
{
    (void)interaction_class;
    struct federate *federate = context;
    struct entity entity;
    if (!decode(hy_find_value(message, federate->message_to[federate->emulator.station]), &entity))
        federate_fail(federate, "a message holds no entity");
    else if (message->received_order != HY_TIME_STAMP)
        federate_fail(federate, "an entity has come out of time-stamp order");
    else if (federate->arrival_count == STATIONS)
        federate_fail(federate, "more entities have come than one instant can hold");
    else
        federate->arrivals[federate->arrival_count++] = (struct arrival){message->time.as.integer64, entity};
}
