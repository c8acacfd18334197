<?xml version="1.0" encoding="UTF-8"?>
<!-- Builds on harbour.xml: a subclass under scaffolding, with that module's dimension and datatype. -->
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
  <objects>
    <objectClass>
      <name>HLAobjectRoot</name>
      <objectClass>
        <name>Vessel</name>
        <objectClass>
          <name>Tug</name>
          <attribute>
            <name>Towline</name>
            <dataType>Metres</dataType>
            <dimensions>
              <dimension>Berth</dimension>
            </dimensions>
            <transportation>HLAreliable</transportation>
            <order>TimeStamp</order>
          </attribute>
        </objectClass>
      </objectClass>
    </objectClass>
  </objects>
</objectModel>
