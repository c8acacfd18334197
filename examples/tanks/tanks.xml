<?xml version="1.0" encoding="UTF-8"?>
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
  <modelIdentification>
    <name>Tanks</name>
    <type>FOM</type>
    <version>1.0</version>
    <description>Tanks wander over a square of 40 km. Logical time counts half minutes.</description>
  </modelIdentification>
  <objects>
    <objectClass>
      <name>HLAobjectRoot</name>
      <objectClass>
        <name>Tank</name>
        <sharing>PublishSubscribe</sharing>
        <attribute>
          <name>Position</name>
          <dataType>Point</dataType>
          <updateType>Periodic</updateType>
          <updateCondition>Every minute</updateCondition>
          <ownership>NoTransfer</ownership>
          <sharing>PublishSubscribe</sharing>
          <dimensions>
            <dimension>X</dimension>
            <dimension>Y</dimension>
          </dimensions>
          <transportation>HLAreliable</transportation>
          <order>TimeStamp</order>
          <semantics>East and north of the square's corner.</semantics>
        </attribute>
      </objectClass>
    </objectClass>
  </objects>
  <dimensions>
    <dimension>
      <name>X</name>
      <dataType>Metres</dataType>
      <upperBound>40000</upperBound>
      <normalization>None</normalization>
      <value>Excluded</value>
    </dimension>
    <dimension>
      <name>Y</name>
      <dataType>Metres</dataType>
      <upperBound>40000</upperBound>
      <normalization>None</normalization>
      <value>Excluded</value>
    </dimension>
  </dimensions>
  <switches>
    <attributeScopeAdvisory isEnabled="false"/>
    <attributeRelevanceAdvisory isEnabled="false"/>
  </switches>
  <dataTypes>
    <simpleDataTypes>
      <simpleData>
        <name>Metres</name>
        <representation>HLAinteger32BE</representation>
      </simpleData>
    </simpleDataTypes>
    <arrayDataTypes>
      <arrayData>
        <name>Point</name>
        <dataType>Metres</dataType>
        <cardinality>2</cardinality>
        <encoding>HLAfixedArray</encoding>
      </arrayData>
    </arrayDataTypes>
  </dataTypes>
</objectModel>
