import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";

import { shows, studioTest } from "./fixture";
import type { Server } from "./server";

const [READ, WRITE] = [3, 6];

async function modbus(server: Server, code: number, register: number, word: number) {
  const socket = connect(Number(/Modbus TCP on \S+:(\d+)/.exec(server.log)?.[1]), "127.0.0.1");
  const request = Buffer.from([0, 1, 0, 0, 0, 6, 1, code, 0, 0, 0, 0]);
  request.writeUInt16BE(register, 8);
  request.writeUInt16BE(word, 10);
  socket.write(request);
  await once(socket, "data");
  socket.destroy();
}

studioTest(
  "a refusal is explained, can be filtered for and saved, and a poll is folded",
  { serve: ["--model", "aimotor", "--modbus-tcp", "0"], view: "bus" },
  async ({ page, server }) => {
    const list = page.getByRole("region", { name: "Messages" });
    await shows(list, "No traffic yet");
    await modbus(server, WRITE, 0x0603, 600);
    await modbus(server, WRITE, 0x0200, 99);
    for (let poll = 0; poll < 10; poll++) await modbus(server, READ, 0x0603, 1);
    await shows(list, /write H06_03 .* = 600 rpm/);
    await shows(page.getByRole("region", { name: "Cyclic traffic" }), "10 times");

    await page.keyboard.press("/");
    await page.keyboard.type("h02_00 write");
    const rows = list.locator("tbody tr");
    await rows.nth(1).waitFor({ state: "detached" });
    await shows(rows, /exception 03.*H02_00 = 99 is refused/);
    await rows.press("Enter");
    await shows(page.getByRole("region", { name: "Detail" }), "01 06 02 00 00 63");

    const saving = page.waitForEvent("download");
    await page.getByRole("button", { name: "Save CSV" }).click();
    const lines = readFileSync(await (await saving).path(), "utf8").trim().split("\n");
    assert.equal(lines.length, 2);
    assert.match(lines[1] ?? "", /Modbus,Drive 0,function 06h,.*exception 03/);

    await page.getByRole("button", { name: "Pause" }).click();
    await modbus(server, WRITE, 0x0200, 98);
    await shows(page.getByRole("timer"), "0.013 s");
    assert.equal(await rows.count(), 1);
    await page.keyboard.press("p");
    await shows(rows, "H02_00 = 98 is refused");

    await page.getByRole("button", { name: "Clear" }).click();
    await shows(list, "No message since the list was cleared");
  },
);
