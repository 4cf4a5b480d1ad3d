import { useState } from "preact/hooks";
import { post, route } from "../api.js";
import { useAction } from "../hooks.js";
import type { CaseVersion, Notes, Run } from "../messages.js";
import { Choice, Failure, Field, filledIn, ImportNotes, optionLabels } from "../parts.js";
import { writeOnce } from "../repeat.js";
import { say } from "../words.js";
import { DropZone } from "./drop-zone.js";
import { HEDGE_FIELDS, HedgeFields, hedgeSettingsOf, KindChoice } from "./hedge-fields.js";

interface Upload {
  caseVersion: CaseVersion;
  notes?: Notes;
}

/** The services give an input's notes once, at its upload, so the tab keeps them for the run's view. */
export const notesOf = (runId: string): Notes => JSON.parse(sessionStorage.getItem(`notes ${runId}`) ?? "{}");

const RUN_FIELDS = ["method", "timeLimitSeconds", "iterationLimit", "scenarios", "scenarioKind"];

function withScenarios(request: object, table: File, inflowKind: string | undefined): FormData {
  const form = new FormData();
  form.set("request", JSON.stringify(request));
  if (inflowKind) form.set("inflowKind", inflowKind);
  form.set("scenarios", table);
  return form;
}

export function NewRun() {
  const [isHedge, setHedge] = useState(false);
  const [file, setFile] = useState<File>();
  const [stored, setStored] = useState<Upload>();
  const { isBusy, error, perform } = useAction();

  async function send(form: FormData, input: File, wantsRun: boolean, key: string) {
    setStored(undefined);
    const fields = filledIn(form);
    const hedge = isHedge ? hedgeSettingsOf(fields) : undefined;
    const table = form.get("scenarios");
    for (const [name, value] of [...form]) {
      const isOfRun = RUN_FIELDS.includes(name) || (isHedge && HEDGE_FIELDS.includes(name));
      if (isOfRun || (value instanceof File && !value.name)) form.delete(name);
    }
    form.set("file", input);
    const upload = await post<Upload>("cases", form, key);
    if (!wantsRun) return setStored(upload);
    const { method, timeLimitSeconds, iterationLimit, scenarioKind } = fields;
    const request = {
      caseId: upload.caseVersion.caseId,
      caseVersion: upload.caseVersion.version,
      labels: optionLabels(fields),
      options: {
        method,
        timeLimitSeconds: timeLimitSeconds && Number(timeLimitSeconds),
        iterationLimit: iterationLimit && Number(iterationLimit),
      },
      hedge,
    };
    const body = table instanceof File && table.name ? withScenarios(request, table, scenarioKind) : request;
    const { run } = await post<{ run: Run }>("runs", body, key);
    // The other notes describe a plan's inflows and ending. A hedge's own come with its result.
    const notes = hedge ? { warnings: upload.notes?.warnings } : upload.notes;
    sessionStorage.setItem(`notes ${run.id}`, JSON.stringify(notes ?? {}));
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
          const wantsRun = event.submitter?.id !== "store";
          if (file) perform(() => writeOnce([form, file, isHedge, wantsRun], (key) => send(form, file, wantsRun, key)));
        }}
      >
        <h2>{say("options")}</h2>
        <div class="fields">
          <Field label="caseId" hint="caseIdHint" name="caseId" defaultValue={file?.name.replace(/\.\w+$/, "")} />
          <KindChoice onChoose={setHedge} />
          {isHedge ? <HedgeOptions /> : <PlanOptions />}
          <Field label="finalStorage" hint="finalStorageHint" name="finalStorage" />
          <Field label="levelMonths" hint="levelMonthsHint" name="levelMonths" type="number" min={0} />
        </div>
        <p>
          <label>
            <input type="checkbox" name="physicalOnly" value="true" />{" "}
            {`${say("physicalOnly")}: ${say("physicalOnlyHint")}`}
          </label>
        </p>
        <MoreOptions hasMethod={!isHedge} />
        <div class="actions">
          <button type="submit" class="primary" disabled={!file || isBusy}>
            {say(isHedge ? "startHedge" : "solve")}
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

function PlanOptions() {
  return (
    <>
      <Field label="months" hint="monthsHint" name="months" type="number" min={1} />
      <Field label="inflowYear" hint="inflowYearHint" name="inflowYear" />
    </>
  );
}

function HedgeOptions() {
  const [hasTable, setHasTable] = useState(false);
  const notice = ({ currentTarget }: { currentTarget: HTMLInputElement }) => setHasTable(!!currentTarget.files?.length);
  return (
    <>
      <Field
        label="scenarios"
        hint="scenariosHint"
        name="scenarios"
        type="file"
        accept=".csv,.xlsx,.xls,.ods,.parquet"
        onChange={notice}
      />
      <InflowKind name="scenarioKind" disabled={!hasTable} />
      <HedgeFields isDrawn={!hasTable} />
    </>
  );
}

function InflowKind({ name, disabled }: { name: "inflowKind" | "scenarioKind"; disabled?: boolean }) {
  return (
    <Choice label={name} name={name} disabled={disabled}>
      <option value="">{say("asStated")}</option>
      <option value="natural">{say("natural")}</option>
      <option value="incremental">{say("incremental")}</option>
    </Choice>
  );
}

function MoreOptions({ hasMethod }: { hasMethod: boolean }) {
  return (
    <details>
      <summary>{say("moreOptions")}</summary>
      <div class="fields">
        {(["inflows", "volumes", "demand"] as const).map((name) => (
          // Any file may be chosen: published ones are known by their content, and have many extensions.
          <Field key={name} label={name} name={name} type="file" />
        ))}
        <InflowKind name="inflowKind" />
        <Field label="deck" hint="deckHint" name="deck" />
        <Choice label="method" name="method" disabled={!hasMethod}>
          <option value="METHOD_DEFAULT">{say("defaultMethod")}</option>
          <option value="METHOD_THESIS">{say("thesisMethod")}</option>
        </Choice>
        <Field label="timeLimit" name="timeLimitSeconds" type="number" min={0} step="any" />
        <Field label="iterationLimit" name="iterationLimit" type="number" min={1} />
      </div>
    </details>
  );
}
