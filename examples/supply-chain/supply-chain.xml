<?xml version="1.0" encoding="UTF-8"?>
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
  <modelIdentification>
    <name>SupplyChain</name>
    <type>FOM</type>
    <version>1.0</version>
    <description>Agents order, a factory makes, and transporters deliver. Logical time counts days.</description>
  </modelIdentification>
  <objects>
    <objectClass>
      <name>HLAobjectRoot</name>
      <objectClass>
        <name>Order</name>
        <sharing>PublishSubscribe</sharing>
        <attribute>
          <name>Index</name>
          <dataType>Number</dataType>
          <updateType>Conditional</updateType>
          <ownership>NoTransfer</ownership>
          <sharing>PublishSubscribe</sharing>
          <transportation>HLAreliable</transportation>
          <order>TimeStamp</order>
          <semantics>The number of an agent's latest order, unique among all agents.</semantics>
        </attribute>
        <attribute>
          <name>Size</name>
          <dataType>Number</dataType>
          <updateType>Conditional</updateType>
          <ownership>NoTransfer</ownership>
          <sharing>PublishSubscribe</sharing>
          <transportation>HLAreliable</transportation>
          <order>TimeStamp</order>
          <semantics>The units that it asks for.</semantics>
        </attribute>
      </objectClass>
      <objectClass>
        <name>Products</name>
        <sharing>PublishSubscribe</sharing>
        <attribute>
          <name>Amount</name>
          <dataType>Number</dataType>
          <updateType>Conditional</updateType>
          <ownership>NoTransfer</ownership>
          <sharing>PublishSubscribe</sharing>
          <transportation>HLAreliable</transportation>
          <order>TimeStamp</order>
          <semantics>The units in the factory's latest shipment.</semantics>
        </attribute>
        <attribute>
          <name>Index</name>
          <dataType>Number</dataType>
          <updateType>Conditional</updateType>
          <ownership>NoTransfer</ownership>
          <sharing>PublishSubscribe</sharing>
          <transportation>HLAreliable</transportation>
          <order>TimeStamp</order>
          <semantics>The order that they are for.</semantics>
        </attribute>
        <attribute>
          <name>Date</name>
          <dataType>Number</dataType>
          <updateType>Conditional</updateType>
          <ownership>NoTransfer</ownership>
          <sharing>PublishSubscribe</sharing>
          <transportation>HLAreliable</transportation>
          <order>TimeStamp</order>
          <semantics>The day by which they should be delivered.</semantics>
        </attribute>
      </objectClass>
    </objectClass>
  </objects>
  <interactions>
    <interactionClass>
      <name>HLAinteractionRoot</name>
      <interactionClass>
        <name>deliveryReport</name>
        <sharing>PublishSubscribe</sharing>
        <transportation>HLAreliable</transportation>
        <order>TimeStamp</order>
        <parameter>
          <name>Index</name>
          <dataType>Number</dataType>
          <semantics>The order for which a shipment was delivered.</semantics>
        </parameter>
        <parameter>
          <name>Status</name>
          <dataType>Number</dataType>
          <semantics>The days that it was late, or 0.</semantics>
        </parameter>
      </interactionClass>
    </interactionClass>
  </interactions>
  <dataTypes>
    <simpleDataTypes>
      <simpleData>
        <name>Number</name>
        <representation>HLAinteger32BE</representation>
      </simpleData>
    </simpleDataTypes>
  </dataTypes>
</objectModel>
