<?xml version="1.0" encoding="UTF-8"?>
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
  <modelIdentification>
    <name>Hello</name>
    <type>FOM</type>
    <version>1.0</version>
    <description>One interaction that carries a line of text.</description>
  </modelIdentification>
  <interactions>
    <interactionClass>
      <name>HLAinteractionRoot</name>
      <interactionClass>
        <name>Greeting</name>
        <sharing>PublishSubscribe</sharing>
        <transportation>HLAreliable</transportation>
        <order>Receive</order>
        <parameter>
          <name>Text</name>
          <dataType>PlainText</dataType>
        </parameter>
      </interactionClass>
    </interactionClass>
  </interactions>
  <dataTypes>
    <arrayDataTypes>
      <arrayData>
        <name>PlainText</name>
        <dataType>HLAbyte</dataType>
        <cardinality>Dynamic</cardinality>
        <encoding>UTF-8, with no length in front</encoding>
      </arrayData>
    </arrayDataTypes>
  </dataTypes>
</objectModel>
