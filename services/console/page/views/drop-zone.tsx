import { zipSync } from "fflate";
import { useState } from "preact/hooks";
import { isPassedOver } from "../../../../lib/formats/files/junk-files.js";
import { figure, say } from "../words.js";

type NamedFile = readonly [path: string, file: File];

/** `onChoose` gets one file to upload: the one that was given, or a zip of a folder or of several files. */
export function DropZone({ file, onChoose }: { file?: File; onChoose: (file: Promise<File>) => void }) {
  const [isOver, setOver] = useState(false);

  function drop(event: DragEvent) {
    event.preventDefault();
    setOver(false);
    const { items = [], files = [] } = event.dataTransfer ?? {};
    const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
    if (entries.some((entry) => entry.isDirectory)) onChoose(filesUnder(entries).then(asOneFile));
    else if (files.length > 0) onChoose(asOneFile([...files].map(named)));
  }

  function pick({ currentTarget: input }: { currentTarget: HTMLInputElement }) {
    if (input.files?.length) onChoose(asOneFile([...input.files].map(named)));
    // So that the same file, once mended, can be chosen again.
    input.value = "";
  }

  return (
    <section
      class={isOver ? "drop over" : "drop"}
      aria-label={say("drop")}
      onDragOver={(event) => {
        event.preventDefault();
        setOver(true);
      }}
      onDragLeave={() => setOver(false)}
      onDrop={drop}
    >
      <p aria-live="polite">
        {file ? <strong>{`${file.name} · ${figure(Math.ceil(file.size / 1000))} kB`}</strong> : say("drop")}
      </p>
      <div class="actions">
        <label class="button">
          {say("chooseFile")}
          <input class="unseen" type="file" onChange={pick} />
        </label>
        <label class="button">
          {say("chooseFolder")}
          <input class="unseen" type="file" onChange={pick} {...{ webkitdirectory: true }} />
        </label>
      </div>
    </section>
  );
}

const named = (file: File): NamedFile => [file.webkitRelativePath || file.name, file];

async function filesUnder(entries: FileSystemEntry[]): Promise<NamedFile[]> {
  const found: NamedFile[] = [];
  for (const entry of entries) {
    if (entry.isFile) {
      const file = await new Promise<File>((...settle) => (entry as FileSystemFileEntry).file(...settle));
      found.push([entry.fullPath.slice(1), file]);
      continue;
    }
    // A folder is listed a batch at a time.
    const reader = (entry as FileSystemDirectoryEntry).createReader();
    const nextBatch = () => new Promise<FileSystemEntry[]>((...settle) => reader.readEntries(...settle));
    for (let batch = await nextBatch(); batch.length > 0; batch = await nextBatch()) {
      found.push(...(await filesUnder(batch)));
    }
  }
  return found;
}

async function asOneFile(given: NamedFile[]): Promise<File> {
  const files = given.filter(([path]) => !path.split("/").slice(1).some(isPassedOver));
  if (files.length === 0) throw new Error(say("emptyFolder"));
  const [[firstPath, first]] = files;
  const folder = firstPath.includes("/") ? firstPath.split("/")[0] : undefined;
  if (files.length === 1 && !folder) return first;
  const contents = files.map(async ([path, file]) => [path, new Uint8Array(await file.arrayBuffer())] as const);
  const zip = zipSync(Object.fromEntries(await Promise.all(contents)), { level: 1 });
  return new File([new Uint8Array(zip)], `${folder ?? "deck"}.zip`);
}
