/** Gives a drive a set of values by ordinary writes, under its own rules: all of them, or none. */
import { drivePath, get, messageOf, put } from "../../api/http";

export type ValueSet = Map<string, number>;

/** A level of rigidity locks other parameters, and rewrites them when it comes into force. */
const PASSES = 3;

export async function readValues(drive: number, keys: string[]): Promise<ValueSet> {
  const read = async (key: string): Promise<[string, number]> => [
    key,
    (await get<{ value: number }>(drivePath(drive, "params", key))).value,
  ];
  return new Map(await Promise.all(keys.map(read)));
}

/** Gives the reason why a value did not stay, if one did not. */
async function writeUntilHeld(drive: number, wanted: ValueSet): Promise<string | undefined> {
  const refusals = new Map<string, string>();
  let due = [...wanted.keys()];
  for (let pass = 0; pass < PASSES && due.length > 0; pass++) {
    for (const key of due) {
      await put(drivePath(drive, "params", key), { value: wanted.get(key) }).catch((error) =>
        refusals.set(key, messageOf(error)),
      );
    }
    const held = await readValues(drive, [...wanted.keys()]);
    due = [...wanted.keys()].filter((key) => held.get(key) !== wanted.get(key));
  }
  const [key] = due;
  return key && (refusals.get(key) ?? `the drive has set ${key} to another value by itself`);
}

export async function writeValues(drive: number, wanted: ValueSet): Promise<void> {
  const former = await readValues(drive, [...wanted.keys()]);
  const failure = await writeUntilHeld(drive, wanted);
  if (failure === undefined) return;
  const lasting = await writeUntilHeld(drive, former);
  const outcome = lasting
    ? `The old values could not all be put back: ${lasting}`
    : "Nothing was changed";
  throw new Error(`${failure}. ${outcome}.`);
}
