<?xml version="1.0" encoding="UTF-8"?>
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
  <modelIdentification>
    <name>Regatta</name>
    <type>FOM</type>
    <version>1.0</version>
    <description>Boats race round marks, and a committee calls the wind. Logical time counts seconds.</description>
  </modelIdentification>
  <objects>
    <objectClass>
      <name>HLAobjectRoot</name>
      <objectClass>
        <name>Boat</name>
        <sharing>PublishSubscribe</sharing>
        <attribute>
          <name>Distance</name>
          <dataType>Number</dataType>
          <updateType>Periodic</updateType>
          <updateCondition>Every minute</updateCondition>
          <ownership>NoTransfer</ownership>
          <sharing>PublishSubscribe</sharing>
          <transportation>HLAreliable</transportation>
          <order>TimeStamp</order>
          <semantics>Metres made good along the course.</semantics>
        </attribute>
        <attribute>
          <name>Legs</name>
          <dataType>Number</dataType>
          <updateType>Conditional</updateType>
          <updateCondition>At each mark</updateCondition>
          <ownership>NoTransfer</ownership>
          <sharing>PublishSubscribe</sharing>
          <transportation>HLAreliable</transportation>
          <order>TimeStamp</order>
          <semantics>How many legs of the course the boat has completed.</semantics>
        </attribute>
      </objectClass>
    </objectClass>
  </objects>
  <interactions>
    <interactionClass>
      <name>HLAinteractionRoot</name>
      <interactionClass>
        <name>WindShift</name>
        <sharing>PublishSubscribe</sharing>
        <transportation>HLAreliable</transportation>
        <order>TimeStamp</order>
        <parameter>
          <name>Direction</name>
          <dataType>Number</dataType>
          <semantics>Degrees from which the wind now blows. It starts in the north.</semantics>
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
