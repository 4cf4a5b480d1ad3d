import { useState } from "preact/hooks";
import { post, route } from "../api.js";
import { useAction } from "../hooks.js";
import type { CaseVersion, Notes, Run } from "../messages.js";
import { Choice, Failure, Field, filledIn, ImportNotes, optionLabels } from "../parts.js";
import { say } from "../words.js";
import { DropZone } from "./drop-zone.js";

interface Upload {
  caseVersion: CaseVersion;
  notes?: Notes;
}

/** The services give an input's notes once, at its upload, so the tab keeps them for the run's view. */
export const notesOf = (runId: string): Notes => JSON.parse(sessionStorage.getItem(`notes ${runId}`) ?? "{}");

export function NewRun() {
  const [file, setFile] = useState<File>();
  const [stored, setStored] = useState<Upload>();
  const { isBusy, error, perform } = useAction();

  async function send(form: FormData, input: File, wantsRun: boolean) {
    setStored(undefined);
    const fields = filledIn(form);
    const { method, timeLimitSeconds, iterationLimit } = fields;
    for (const [name, value] of [...form]) {
      const isRunOption = name in { method, timeLimitSeconds, iterationLimit };
      if (isRunOption || (value instanceof File && !value.name)) form.delete(name);
    }
    form.set("file", input);
    const upload = await post<Upload>("cases", form);
    if (!wantsRun) return setStored(upload);
    const { run } = await post<{ run: Run }>("runs", {
      caseId: upload.caseVersion.caseId,
      caseVersion: upload.caseVersion.version,
      labels: optionLabels(fields),
      options: {
        method,
        timeLimitSeconds: timeLimitSeconds && Number(timeLimitSeconds),
        iterationLimit: iterationLimit && Number(iterationLimit),
      },
    });
    sessionStorage.setItem(`notes ${run.id}`, JSON.stringify(upload.notes ?? {}));
    location.hash = route`/runs/${run.id}`;
  }

  return (
    <>
      <h1>{say("newRun")}</h1>
      <DropZone file={file} onChoose={(chosen) => perform(() => chosen.then(setFile))} />
      <form
        class="card"
        onSubmit={(event) => {
          event.preventDefault();
          const form = new FormData(event.currentTarget);
          if (file) perform(() => send(form, file, event.submitter?.id !== "store"));
        }}
      >
        <h2>{say("options")}</h2>
        <div class="fields">
          <Field label="caseId" hint="caseIdHint" name="caseId" defaultValue={file?.name.replace(/\.\w+$/, "")} />
          <Field label="months" hint="monthsHint" name="months" type="number" min={1} />
          <Field label="inflowYear" hint="inflowYearHint" name="inflowYear" />
          <Field label="finalStorage" hint="finalStorageHint" name="finalStorage" />
          <Field label="levelMonths" hint="levelMonthsHint" name="levelMonths" type="number" min={0} />
        </div>
        <p>
          <label>
            <input type="checkbox" name="physicalOnly" value="true" />{" "}
            {`${say("physicalOnly")}: ${say("physicalOnlyHint")}`}
          </label>
        </p>
        <MoreOptions />
        <div class="actions">
          <button type="submit" class="primary" disabled={!file || isBusy}>
            {say("solve")}
          </button>
          <button type="submit" id="store" disabled={!file || isBusy}>
            {say("storeOnly")}
          </button>
          <span role="status">
            {isBusy && say("sending")}
            {stored && `${say("stored")}: ${stored.caseVersion.caseId} v${stored.caseVersion.version}`}
          </span>
        </div>
      </form>
      <Failure error={error} />
      {stored?.notes && <ImportNotes notes={stored.notes} />}
    </>
  );
}

function MoreOptions() {
  return (
    <details>
      <summary>{say("moreOptions")}</summary>
      <div class="fields">
        {(["inflows", "volumes", "demand"] as const).map((name) => (
          <Field key={name} label={name} name={name} type="file" accept=".csv,.xlsx" />
        ))}
        <Choice label="inflowKind" name="inflowKind">
          <option value="">{say("asStated")}</option>
          <option value="natural">{say("natural")}</option>
          <option value="incremental">{say("incremental")}</option>
        </Choice>
        <Field label="deck" hint="deckHint" name="deck" />
        <Choice label="method" name="method">
          <option value="METHOD_DEFAULT">{say("defaultMethod")}</option>
          <option value="METHOD_THESIS">{say("thesisMethod")}</option>
        </Choice>
        <Field label="timeLimit" name="timeLimitSeconds" type="number" min={0} step="any" />
        <Field label="iterationLimit" name="iterationLimit" type="number" min={1} />
      </div>
    </details>
  );
}
