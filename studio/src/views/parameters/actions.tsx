/** What is done to all parameters at once. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { driveName, drivePath, get, post } from "../../api";
import { attempt, Button, downloadCsv } from "../../ui";
import { CompareDialog } from "./compare";
import { type Backup, openBackup } from "./pairs";
import { RestoreDialog } from "./restore";
import type { Row } from "./table";

async function backUp(drive: number, model: string): Promise<void> {
  const { text } = await get<{ text: string }>(drivePath(drive, "backup"));
  downloadCsv(`${model}-${driveName(drive)}`.toLowerCase(), text);
}

export function Actions(props: { drive: number; model: string; rows: Row[] }): JSX.Element {
  const { drive, model } = props;
  const [file, setFile] = useState<Backup>();
  const [isComparing, setIsComparing] = useState(false);
  const save = (): void => void attempt(post(drivePath(drive, "save")), "The values are saved.");
  return (
    <>
      <Button small title="Make the drive store its present values" onClick={save}>Save</Button>
      <Button small onClick={() => void attempt(backUp(drive, model))}>Back up</Button>
      <Button small onClick={() => void attempt(openBackup()).then(setFile)}>Restore…</Button>
      <Button small onClick={() => setIsComparing(true)}>Compare…</Button>
      {file && <RestoreDialog {...props} file={file} onClose={() => setFile(undefined)} />}
      {isComparing && <CompareDialog {...props} onClose={() => setIsComparing(false)} />}
    </>
  );
}
