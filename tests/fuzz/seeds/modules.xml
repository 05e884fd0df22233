<?xml version="1.0" encoding="ISO-8859-1"?>
<EtherCATInfo><Vendor><Id>1</Id></Vendor><Descriptions><Devices>
<Device><Type ProductCode="#x1" RevisionNo="1">M</Type>
<Sm DefaultSize="128" MaxSize="256" StartAddress="#x1000">MBoxOut</Sm>
<Sm DefaultSize="128" StartAddress="#x1100">MBoxIn</Sm>
<Sm StartAddress="#x1200" ControlByte="#x64">Outputs</Sm>
<Sm StartAddress="#x1600" ControlByte="#x20">Inputs</Sm>
<Mailbox><CoE SdoInfo="1" PdoAssign="1" PdoConfig="1" CompleteAccess="1"/></Mailbox>
<Dc><OpMode><AssignActivate>#x300</AssignActivate></OpMode></Dc>
<Slots SlotPdoIncrement="16" SlotIndexIncrement="#x800">
<Slot MinInstances="2"><ModuleIdent Default="1">1</ModuleIdent><ModuleIdent>2</ModuleIdent></Slot>
<Slot><ModuleClass><Class>io</Class></ModuleClass></Slot>
</Slots></Device></Devices><Modules>
<Module><Type ModuleIdent="1">A</Type>
<RxPdo Sm="2"><Index DependOnSlot="1">#x1600</Index>
<Exclude DependOnSlot="1">#x1601</Exclude>
<Entry><Index DependOnSlot="1">#x6040</Index><BitLen>16</BitLen></Entry>
<Entry><Index DependOnSlot="1">#x60FF</Index><BitLen>32</BitLen><DataType>DINT</DataType></Entry>
<Entry><Index>#x2002</Index><SubIndex>1</SubIndex><BitLen>1</BitLen><DataType>BOOL</DataType></Entry>
<Entry><Index>0</Index><BitLen>7</BitLen></Entry>
</RxPdo>
<TxPdo Sm="3" Fixed="1"><Index DependOnSlot="1">#x1A00</Index>
<Entry><Index DependOnSlot="1">#x6041</Index><BitLen>16</BitLen></Entry>
<Entry><Index>#x2003</Index><SubIndex>0</SubIndex><BitLen>64</BitLen></Entry>
</TxPdo>
<Mailbox><CoE>
<InitCmd><Index DependOnSlot="1">#x6060</Index><SubIndex>0</SubIndex><Data>09</Data></InitCmd>
<InitCmd><Index>#x1C12</Index><SubIndex>1</SubIndex><Data>0016</Data></InitCmd>
</CoE></Mailbox>
<Profile><ProfileNo>402</ProfileNo><Dictionary><DataTypes>
<DataType><Name>A</Name><BaseType>UINT</BaseType><BitSize>32</BitSize><ArrayInfo><LBound>1</LBound><Elements>2</Elements></ArrayInfo></DataType>
<DataType><Name>R</Name><BitSize>48</BitSize>
<SubItem><SubIdx>0</SubIdx><Type>USINT</Type><BitSize>8</BitSize><Flags><Access>rw</Access></Flags></SubItem>
<SubItem><Type>A</Type><BitSize>32</BitSize><Flags><Access WriteRestrictions="PreOP">rw</Access><Backup>1</Backup></Flags></SubItem>
</DataType></DataTypes><Objects>
<Object><Index>#x1C12</Index><Type>R</Type><Info><SubItem><Info><DefaultData>01</DefaultData></Info></SubItem></Info></Object>
<Object><Index>#x1C32</Index><Type>R</Type></Object>
<Object><Index>#x1010</Index><Type>R</Type></Object>
<Object><Index>#x60C2</Index><Type>R</Type></Object>
<Object><Index>#x1008</Index><Type>STRING(3)</Type><BitSize>24</BitSize><Info><DefaultString>abc</DefaultString></Info></Object>
<Object><Index>#x2000</Index><Type>REAL</Type><BitSize>32</BitSize><Info><MinValue>1.5</MinValue><DefaultData>00000040</DefaultData></Info><Flags><Access>rw</Access></Flags></Object>
<Object><Index>#x2001</Index><Type>ARRAY [0..3] OF BYTE</Type><BitSize>32</BitSize><Flags><Access>rw</Access><PdoMapping>RT</PdoMapping></Flags></Object>
<Object><Index DependOnSlot="1">#x608F</Index><Type>R</Type><Info><SubItem><Info><DefaultValue>2</DefaultValue></Info></SubItem><SubItem><Info><DefaultValue>4096</DefaultValue></Info></SubItem><SubItem><Info><DefaultValue>1</DefaultValue></Info></SubItem></Info></Object>
<Object><Index DependOnSlot="1">#x6083</Index><Type>UDINT</Type><BitSize>32</BitSize><Info><MaxData>FFFF0000</MaxData><DefaultValue>1000</DefaultValue></Info><Flags><Access>rw</Access></Flags></Object>
</Objects></Dictionary></Profile></Module>
<Module><Type ModuleIdent="2" ModuleClass="io">B</Type>
<RxPdo Sm="2"><Index DependOnSlot="1">#x1601</Index><Entry><Index>#x7000</Index><SubIndex>1</SubIndex><BitLen>3</BitLen><DataType>BIT3</DataType></Entry></RxPdo>
</Module></Modules></Descriptions></EtherCATInfo>
