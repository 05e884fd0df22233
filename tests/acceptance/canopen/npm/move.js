// Loads an EDS, remaps a PDO, enables, homes and moves one turn: node move.js EDS SOCKETCAND_PORT
const net = require('net');
const { Device, Eds } = require('canopen');

const NODE = 1;
const eds = Eds.fromFile(process.argv[2]);
const master = new Device({ id: 0x7f });
const socket = net.connect(Number(process.argv[3]), '127.0.0.1').setNoDelay();
let lastPdo;

function transfer(index, subIndex) {
  const object = eds.getEntry(index);
  const { dataType } = object.subNumber ? object.at(subIndex) : object;
  return { serverId: NODE, index, subIndex, dataType, timeout: 10000 };
}
const read = (index, sub = 0) => master.sdo.upload(transfer(index, sub));
const write = (index, sub, data) => master.sdo.download({ ...transfer(index, sub), data });

async function command(controlword, mask, bits) {
  await write(0x6040, 0, controlword);
  while (((await read(0x6041)) & mask) !== bits);
}

async function main() {
  master.eds.addSdoClientParameter(NODE, 0x600 + NODE, 0x580 + NODE);
  master.start();
  const name = await read(0x1008);
  await write(0x1801, 1, 0x80000280 + NODE);
  await write(0x1a01, 0, 0);
  await write(0x1a01, 1, 0x60640020);
  await write(0x1a01, 0, 1);
  await write(0x1801, 1, 0x280 + NODE);
  master.nmt.startNode(NODE);

  await write(0x6098, 0, 33);
  await write(0x6060, 0, 6);
  await command(0x06, 0x6f, 0x21);
  await command(0x0f, 0x6f, 0x27);
  await command(0x1f, 0x1400, 0x1400);

  const turn = await read(0x608f, 1);
  await write(0x6040, 0, 0x0f);
  await write(0x6060, 0, 1);
  await write(0x607a, 0, turn);
  await command(0x1f, 0x1000, 0x1000);
  await command(0x0f, 0x1400, 0x0400);
  console.log(JSON.stringify({ name, turns: lastPdo.readInt32LE() / turn }));
  master.stop();
  socket.end();
}

master.addListener('message', ({ id, data }) => {
  const bytes = [...data].map((byte) => byte.toString(16)).join(' ');
  socket.write(`< send ${id.toString(16)} ${data.length} ${bytes} >`);
});

let text = '';
socket.on('data', (chunk) => {
  const messages = (text + chunk).split('>');
  text = messages.pop();
  for (const [, kind, id, , hex] of messages.map((message) => message.trim().split(' '))) {
    if (kind === 'frame') {
      const frame = { id: parseInt(id, 16), data: Buffer.from(hex ?? '', 'hex') };
      lastPdo = frame.id === 0x280 + NODE ? frame.data : lastPdo;
      master.receive(frame);
    }
  }
});
socket.write('< open can0 >< rawmode >');
main();
