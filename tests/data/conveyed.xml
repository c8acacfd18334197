<?xml version="1.0" encoding="UTF-8"?>
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
  <modelIdentification><name>conveyed</name></modelIdentification>
  <transportations>
    <transportation><name>Pigeon</name><reliable>Yes</reliable></transportation>
    <transportation><name>Bottle</name><reliable>Yes</reliable></transportation>
  </transportations>
  <switches>
    <conveyRegionDesignatorSets isEnabled="true"/>
    <conveyProducingFederate isEnabled="true"/>
  </switches>
</objectModel>
