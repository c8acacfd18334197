<?xml version="1.0" encoding="UTF-8"?>
<!-- A MIM that adds to the root, and has the things with fixed handles in an unusual order. -->
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
  <transportations>
    <transportation><name>Courier</name><reliable>Yes</reliable></transportation>
    <transportation><name>HLAbestEffort</name><reliable>No</reliable></transportation>
  </transportations>
  <objects>
    <objectClass>
      <name>HLAobjectRoot</name>
      <attribute><name>Serial</name><transportation>Courier</transportation></attribute>
      <attribute><name>HLAprivilegeToDeleteObject</name><order>TimeStamp</order></attribute>
      <objectClass>
        <name>HLAmanager</name>
        <objectClass>
          <name>HLAfederate</name>
          <attribute><name>HLAfederateName</name></attribute>
        </objectClass>
      </objectClass>
    </objectClass>
  </objects>
  <interactions>
    <interactionClass>
      <name>HLAinteractionRoot</name>
      <interactionClass><name>HLAmanager</name></interactionClass>
    </interactionClass>
  </interactions>
</objectModel>
