<?xml version="1.0" encoding="UTF-8"?>
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
  <modelIdentification><name>drill</name></modelIdentification>
  <objects>
    <objectClass><name>HLAobjectRoot</name>
      <objectClass><name>Item</name>
        <attribute><name>Count</name><dataType>HLAopaqueData</dataType><transportation>HLAreliable</transportation><order>Receive</order></attribute>
        <attribute><name>Token</name><dataType>HLAopaqueData</dataType><transportation>HLAreliable</transportation><order>Receive</order></attribute>
      </objectClass>
    </objectClass>
  </objects>
  <interactions>
    <interactionClass><name>HLAinteractionRoot</name>
      <interactionClass><name>Note</name><transportation>HLAreliable</transportation><order>Receive</order>
        <parameter><name>Number</name><dataType>HLAopaqueData</dataType></parameter>
      </interactionClass>
      <interactionClass><name>Ping</name><transportation>HLAreliable</transportation><order>Receive</order></interactionClass>
      <interactionClass><name>Beacon</name><dimensions><dimension>X</dimension></dimensions><transportation>HLAreliable</transportation><order>Receive</order></interactionClass>
      <interactionClass><name>Tick</name><transportation>HLAreliable</transportation><order>TimeStamp</order></interactionClass>
    </interactionClass>
  </interactions>
  <dimensions>
    <dimension><name>X</name><upperBound>100</upperBound></dimension>
  </dimensions>
  <switches>
    <interactionRelevanceAdvisory isEnabled="true"/>
  </switches>
</objectModel>
