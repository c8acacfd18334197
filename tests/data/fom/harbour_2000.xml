<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE objectModel SYSTEM "absent.dtd">
<!-- harbour.xml for 1516-2000, with a little of that edition's MOM. -->
<objectModel DTDversion="1516.2" name="Harbour" type="FOM">
  <objects>
    <objectClass name="HLAobjectRoot" sharing="Neither">
      <attribute name="HLAprivilegeToDeleteObject" dataType="NA" dimensions="NA" transportation="HLAreliable" order="TimeStamp"/>
      <objectClass name="Vessel" nameNotes="1">
        <attribute name="Position" dataType="Point" dimensions="Berth Basin" transportation="HLAbestEffort" order="TimeStamp"/>
        <attribute name="Équipage" dataType="HLAcount" dimensions="NA" transportation="HLAreliable" order="Receive"/>
        <objectClass name="Ferry">
          <attribute name="Load" dataType="Cargo" transportation="Radio" order="Receive"/>
        </objectClass>
      </objectClass>
      <objectClass name="HLAmanager">
        <objectClass name="HLAfederate">
          <attribute name="HLAfederateHost" dimensions="Federate" transportation="HLAbestEffort" order="Receive"/>
          <attribute name="HLAFDDID" dimensions="Federate" transportation="HLAreliable" order="Receive"/>
        </objectClass>
      </objectClass>
    </objectClass>
  </objects>
  <interactions>
    <interactionClass name="HLAinteractionRoot">
      <interactionClass name="Hail" dimensions="Basin" transportation="Radio" order="TimeStamp">
        <parameter name="Message" dataType="HLAunicodeString"/>
      </interactionClass>
    </interactionClass>
  </interactions>
  <dimensions>
    <dimension name="Berth" upperBound="40" normalization="linear" value="Excluded"/>
    <dimension name="Basin"/>
    <dimension name="Federate"/>
  </dimensions>
  <transportations>
    <transportation name="Radio" description="By voice"/>
  </transportations>
  <switches autoProvide="Enabled" serviceReporting="Disabled"/>
  <dataTypes>
    <enumeratedDataTypes>
      <enumeratedData name="Deck" representation="HLAoctet">
        <enumerator name="Lower" values="0"/>
        <enumerator name="Upper" values="1 2"/>
      </enumeratedData>
    </enumeratedDataTypes>
  </dataTypes>
</objectModel>
