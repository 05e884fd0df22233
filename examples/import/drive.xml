<?xml version="1.0" encoding="UTF-8"?>
<!-- A made-up drive, to try the import with. -->
<EtherCATInfo Version="1.6">
  <Vendor><Id>#xABC</Id><Name>Example Works</Name></Vendor>
  <Descriptions>
    <Groups><Group><Type>Drives</Type><Name>Drives</Name></Group></Groups>
    <Devices>
      <Device Physics="YY">
        <Type ProductCode="#x11" RevisionNo="#x2">EX-1</Type>
        <Name>Example servo</Name>
        <GroupType>Drives</GroupType>
        <Profile>
          <ProfileNo>402</ProfileNo>
          <Dictionary>
            <DataTypes>
              <DataType><Name>SINT</Name><BitSize>8</BitSize></DataType>
              <DataType><Name>USINT</Name><BitSize>8</BitSize></DataType>
              <DataType><Name>INT</Name><BitSize>16</BitSize></DataType>
              <DataType><Name>UINT</Name><BitSize>16</BitSize></DataType>
              <DataType><Name>DINT</Name><BitSize>32</BitSize></DataType>
              <DataType><Name>UDINT</Name><BitSize>32</BitSize></DataType>
              <DataType><Name>ULINT</Name><BitSize>64</BitSize></DataType>
              <DataType><Name>STRING(8)</Name><BitSize>64</BitSize></DataType>
              <DataType>
                <Name>DT1018</Name><BitSize>80</BitSize>
                <SubItem>
                  <SubIdx>0</SubIdx><Name>Count</Name><Type>USINT</Type><BitSize>8</BitSize><BitOffs>0</BitOffs>
                  <Flags><Access>ro</Access></Flags>
                </SubItem>
                <SubItem>
                  <SubIdx>1</SubIdx><Name>Vendor</Name><Type>UDINT</Type><BitSize>32</BitSize><BitOffs>16</BitOffs>
                  <Flags><Access>ro</Access></Flags>
                </SubItem>
                <SubItem>
                  <SubIdx>2</SubIdx><Name>Product</Name><Type>UDINT</Type><BitSize>32</BitSize><BitOffs>48</BitOffs>
                  <Flags><Access>ro</Access></Flags>
                </SubItem>
              </DataType>
              <DataType>
                <Name>DT6091</Name><BitSize>80</BitSize>
                <SubItem>
                  <SubIdx>0</SubIdx><Name>Count</Name><Type>USINT</Type><BitSize>8</BitSize><BitOffs>0</BitOffs>
                  <Flags><Access>ro</Access></Flags>
                </SubItem>
                <SubItem>
                  <SubIdx>1</SubIdx><Name>Motor turns</Name><Type>UDINT</Type><BitSize>32</BitSize><BitOffs>16</BitOffs>
                  <Flags><Access>rw</Access></Flags>
                </SubItem>
                <SubItem>
                  <SubIdx>2</SubIdx><Name>Shaft turns</Name><Type>UDINT</Type><BitSize>32</BitSize><BitOffs>48</BitOffs>
                  <Flags><Access>rw</Access></Flags>
                </SubItem>
              </DataType>
            </DataTypes>
            <Objects>
              <Object>
                <Index>#x1000</Index><Name>Device type</Name><Type>UDINT</Type><BitSize>32</BitSize>
                <Info><DefaultValue>#x00020192</DefaultValue></Info>
                <Flags><Access>ro</Access></Flags>
              </Object>
              <Object>
                <Index>#x1018</Index><Name>Identity</Name><Type>DT1018</Type><BitSize>80</BitSize>
                <Info>
                  <SubItem><Name>Count</Name><Info><DefaultData>02</DefaultData></Info></SubItem>
                  <SubItem><Name>Vendor</Name><Info><DefaultData>BC0A0000</DefaultData></Info></SubItem>
                  <SubItem><Name>Product</Name><Info><DefaultData>11000000</DefaultData></Info></SubItem>
                </Info>
              </Object>
              <Object>
                <Index>#x2001</Index><Name>Speed gain</Name><Type>UINT</Type><BitSize>16</BitSize>
                <Info><MinValue>10</MinValue><MaxValue>5000</MaxValue><DefaultValue>500</DefaultValue></Info>
                <Flags><Access>rw</Access></Flags>
              </Object>
              <Object>
                <Index>#x2002</Index><Name>Direction</Name><Type>UINT</Type><BitSize>16</BitSize>
                <Info><MinValue>1</MinValue><MaxValue>2</MaxValue><DefaultValue>1</DefaultValue></Info>
                <Flags><Access>rw</Access></Flags>
              </Object>
              <Object>
                <Index>#x2003</Index><Name>Link voltage</Name><Type>UINT</Type><BitSize>16</BitSize>
                <Flags><Access>ro</Access><PdoMapping>T</PdoMapping></Flags>
              </Object>
              <Object>
                <Index>#x2004</Index><Name>Running total</Name><Type>ULINT</Type><BitSize>64</BitSize>
                <Info><DefaultValue>5000000000</DefaultValue></Info>
                <Flags><Access>rw</Access><PdoMapping>RT</PdoMapping></Flags>
              </Object>
              <Object>
                <Index>#x2005</Index><Name>Axis label</Name><Type>STRING(8)</Type><BitSize>64</BitSize>
                <Flags><Access>rw</Access></Flags>
              </Object>
              <Object>
                <Index>#x2006</Index><Name>Trim</Name><Type>INT</Type><BitSize>16</BitSize>
                <Info><MinValue>-100</MinValue><MaxValue>100</MaxValue><DefaultValue>-5</DefaultValue></Info>
                <Flags><Access>rw</Access></Flags>
              </Object>
              <Object>
                <Index>#x6040</Index><Name>Controlword</Name><Type>UINT</Type><BitSize>16</BitSize>
                <Flags><Access>rw</Access><PdoMapping>R</PdoMapping></Flags>
              </Object>
              <Object>
                <Index>#x6041</Index><Name>Statusword</Name><Type>UINT</Type><BitSize>16</BitSize>
                <Flags><Access>ro</Access><PdoMapping>T</PdoMapping></Flags>
              </Object>
              <Object>
                <Index>#x6060</Index><Name>Mode</Name><Type>SINT</Type><BitSize>8</BitSize>
                <Flags><Access>rw</Access><PdoMapping>R</PdoMapping></Flags>
              </Object>
              <Object>
                <Index>#x6061</Index><Name>Mode display</Name><Type>SINT</Type><BitSize>8</BitSize>
                <Flags><Access>ro</Access><PdoMapping>T</PdoMapping></Flags>
              </Object>
              <Object>
                <Index>#x6064</Index><Name>Position</Name><Type>DINT</Type><BitSize>32</BitSize>
                <Flags><Access>ro</Access><PdoMapping>T</PdoMapping></Flags>
              </Object>
              <Object>
                <Index>#x6065</Index><Name>Following window</Name><Type>UDINT</Type><BitSize>32</BitSize>
                <Info><DefaultValue>600000</DefaultValue></Info>
                <Flags><Access>rw</Access></Flags>
              </Object>
              <Object>
                <Index>#x6072</Index><Name>Max torque</Name><Type>UINT</Type><BitSize>16</BitSize>
                <Info><DefaultValue>2500</DefaultValue></Info>
                <Flags><Access>rw</Access><PdoMapping>R</PdoMapping></Flags>
              </Object>
              <Object>
                <Index>#x607A</Index><Name>Target position</Name><Type>DINT</Type><BitSize>32</BitSize>
                <Flags><Access>rw</Access><PdoMapping>R</PdoMapping></Flags>
              </Object>
              <Object>
                <Index>#x6081</Index><Name>Profile velocity</Name><Type>UDINT</Type><BitSize>32</BitSize>
                <Info><DefaultValue>400000</DefaultValue></Info>
                <Flags><Access>rw</Access></Flags>
              </Object>
              <Object>
                <Index>#x6083</Index><Name>Acceleration</Name><Type>UDINT</Type><BitSize>32</BitSize>
                <Info><DefaultValue>9000000</DefaultValue></Info>
                <Flags><Access>rw</Access></Flags>
              </Object>
              <Object>
                <Index>#x6091</Index><Name>Gear</Name><Type>DT6091</Type><BitSize>80</BitSize>
                <Info>
                  <SubItem><Name>Count</Name><Info><DefaultData>02</DefaultData></Info></SubItem>
                  <SubItem><Name>Motor turns</Name><Info><DefaultData>01000000</DefaultData></Info></SubItem>
                  <SubItem><Name>Shaft turns</Name><Info><DefaultData>01000000</DefaultData></Info></SubItem>
                </Info>
              </Object>
              <Object>
                <Index>#x60FF</Index><Name>Target velocity</Name><Type>DINT</Type><BitSize>32</BitSize>
                <Flags><Access>rw</Access><PdoMapping>R</PdoMapping></Flags>
              </Object>
              <Object>
                <Index>#x6502</Index><Name>Supported modes</Name><Type>UDINT</Type><BitSize>32</BitSize>
                <Info><DefaultValue>#x185</DefaultValue></Info>
                <Flags><Access>ro</Access></Flags>
              </Object>
            </Objects>
          </Dictionary>
        </Profile>
        <Sm DefaultSize="96" StartAddress="#x1000" ControlByte="#x26" Enable="1">MBoxOut</Sm>
        <Sm DefaultSize="96" StartAddress="#x1400" ControlByte="#x22" Enable="1">MBoxIn</Sm>
        <Sm DefaultSize="6" StartAddress="#x1800" ControlByte="#x64" Enable="1">Outputs</Sm>
        <Sm DefaultSize="6" StartAddress="#x1C00" ControlByte="#x20" Enable="1">Inputs</Sm>
        <RxPdo Fixed="0" Sm="2">
          <Index>#x1600</Index><Name>Outputs</Name>
          <Entry><Index>#x6040</Index><SubIndex>0</SubIndex><BitLen>16</BitLen></Entry>
          <Entry><Index>#x607A</Index><SubIndex>0</SubIndex><BitLen>32</BitLen></Entry>
        </RxPdo>
        <TxPdo Fixed="0" Sm="3">
          <Index>#x1A00</Index><Name>Inputs</Name>
          <Entry><Index>#x6041</Index><SubIndex>0</SubIndex><BitLen>16</BitLen></Entry>
          <Entry><Index>#x6064</Index><SubIndex>0</SubIndex><BitLen>32</BitLen></Entry>
        </TxPdo>
        <Mailbox><CoE SdoInfo="1" PdoAssign="1" PdoConfig="1" CompleteAccess="1"/></Mailbox>
        <Dc>
          <OpMode><Name>DC</Name><AssignActivate>#x300</AssignActivate></OpMode>
          <OpMode><Name>Synchron</Name><AssignActivate>#x0</AssignActivate></OpMode>
        </Dc>
      </Device>
    </Devices>
  </Descriptions>
</EtherCATInfo>
