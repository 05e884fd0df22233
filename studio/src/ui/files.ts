/** Files to and from the user's disk. */
const LARGEST_FILE_BYTES = 64 * 1024 * 1024;
const DOWNLOAD_GRACE_MS = 60_000;

export interface OpenedFile {
  name: string;
  text: string;
}

/** UTF-8, UTF-16 with its mark, or else Windows-1252; lines end in "\n" whatever they did. */
export function decodeText(bytes: Uint8Array): string {
  const decode = (encoding: string): string =>
    new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/\r\n?/g, "\n");
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return decode("utf-16le");
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return decode("utf-16be");
  try {
    return decode("utf-8");
  } catch {
    return decode("windows-1252");
  }
}

/** Asks for a file, such as ".csv". Gives undefined if the user picks none. */
export async function openBytes(
  accept: string,
  mostBytes: number,
): Promise<{ name: string; bytes: Uint8Array } | undefined> {
  const input = Object.assign(document.createElement("input"), { type: "file", accept });
  await new Promise((resolve) => {
    input.onchange = input.oncancel = resolve;
    input.click();
  });
  const file = input.files?.[0];
  if (file === undefined) return undefined;
  if (file.size > mostBytes) throw new Error(`${file.name} is larger than ${mostBytes >> 20} MiB`);
  return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
}

/** The same for a text file. */
export async function openFile(accept: string): Promise<OpenedFile | undefined> {
  const file = await openBytes(accept, LARGEST_FILE_BYTES);
  return file && { name: file.name, text: decodeText(file.bytes) };
}

/** Whatever in the title is neither letter nor digit becomes a dash in the file's name. */
export function downloadCsv(title: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
  const download = `${title.replace(/[^\p{L}\p{N}]+/gu, "-")}.csv`;
  Object.assign(document.createElement("a"), { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_GRACE_MS);
}
