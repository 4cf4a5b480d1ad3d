import { useState } from "preact/hooks";
import { get, getAll, post, remove, route } from "../api.js";
import { useAction, useLoaded } from "../hooks.js";
import type { CaseVersion, Schedule } from "../messages.js";
import { Failure, Field, filledIn, Outcome, Table } from "../parts.js";
import { moment, say } from "../words.js";
import { HedgeFields, hedgeSettingsOf, KindChoice } from "./hedge-fields.js";

type Perform = (work: () => Promise<unknown>) => void;

export function Schedules() {
  const { error, count, perform } = useAction();
  const listed = useLoaded(String(count), () => getAll<Schedule>("schedules", "schedules"), { isLive: true });
  return (
    <>
      <h1>{say("schedules")}</h1>
      {listed.value?.length === 0 && <p class="card">{say("noSchedules")}</p>}
      {!!listed.value?.length && (
        <section class="card">
          <Table columns={["name", "cron", "next", "lastRun", "actions"]}>
            {listed.value.map((schedule) => (
              <ScheduleRow key={schedule.definition.name} schedule={schedule} perform={perform} />
            ))}
          </Table>
        </section>
      )}
      <Failure error={error ?? listed.error} />
      <NewSchedule perform={perform} />
    </>
  );
}

const DELAYS: Record<string, "waitsForLastRun" | "waitsForQueue"> = {
  DELAY_CAUSE_LAST_RUN: "waitsForLastRun",
  DELAY_CAUSE_FULL_QUEUE: "waitsForQueue",
};

function ScheduleRow({ schedule, perform }: { schedule: Schedule; perform: Perform }) {
  const { definition, paused, nextAt, lastRun, delay, dataRefusal } = schedule;
  const path = route`schedules/${definition.name}`;
  return (
    <tr>
      <td>
        {definition.name}
        <small>{`${say("case")}: ${definition.caseId}`}</small>
        {definition.hedge && <small>{say("hedgeKind")}</small>}
        {dataRefusal && <small>{`${say("dataRefused")}: ${dataRefusal}`}</small>}
      </td>
      <td>
        <code>{definition.cron}</code>
        <small>{definition.timeZone}</small>
        {definition.replanOnData && <small>{say("replanOnData")}</small>}
      </td>
      <td>
        {paused ? say("paused") : nextAt && moment(nextAt, definition.timeZone)}
        {delay && (
          <small>{`${say(DELAYS[delay.cause] ?? "delayed")} ${moment(delay.since, definition.timeZone)}`}</small>
        )}
      </td>
      <td>
        {lastRun ? (
          <a href={route`#/runs/${lastRun.id}`}>
            <Outcome run={lastRun} />
          </a>
        ) : (
          "–"
        )}
      </td>
      <td>
        <div class="actions">
          {(["trigger", paused ? "resume" : "pause"] as const).map((verb) => (
            <button key={verb === "trigger"} type="button" onClick={() => perform(() => post(`${path}/${verb}`))}>
              {say(verb)}
            </button>
          ))}
          <button
            type="button"
            onClick={() => confirm(`${definition.name}\n${say("confirmDelete")}`) && perform(() => remove(path))}
          >
            {say("delete")}
          </button>
        </div>
      </td>
    </tr>
  );
}

function NewSchedule({ perform }: { perform: Perform }) {
  const recent = useLoaded("cases", () => get<{ caseVersions?: CaseVersion[] }>("cases?pageSize=200"));
  const [isHedge, setHedge] = useState(false);
  const caseIds = new Set(recent.value?.caseVersions?.map(({ caseId }) => caseId));

  async function create(form: HTMLFormElement) {
    const fields = filledIn(new FormData(form));
    const { name, caseId, cron, timeZone, finalStorage, months, replanOnData } = fields;
    const work = isHedge ? { hedge: hedgeSettingsOf(fields) } : { months: months && Number(months) };
    await post("schedules", {
      name,
      caseId,
      cron,
      timeZone,
      finalStorage,
      replanOnData: Boolean(replanOnData),
      ...work,
    });
    form.reset();
    setHedge(false);
  }

  return (
    <form
      class="card"
      onSubmit={(event) => {
        event.preventDefault();
        perform(() => create(event.currentTarget));
      }}
    >
      <h2>{say("newSchedule")}</h2>
      <div class="fields">
        <Field label="name" hint="nameHint" name="name" required />
        <Field label="case" hint="scheduleCaseHint" name="caseId" list="cases" required />
        <Field label="cron" hint="cronHint" name="cron" defaultValue="0 6 * * 1" required />
        <Field label="timeZone" name="timeZone" list="zones" defaultValue="America/Sao_Paulo" required />
        <KindChoice onChoose={setHedge} />
        {isHedge ? <HedgeFields /> : <Field label="months" hint="monthsHint" name="months" type="number" min={1} />}
        <Field label="finalStorage" hint="finalStorageHint" name="finalStorage" />
      </div>
      <Suggestions id="cases" values={[...caseIds]} />
      <Suggestions id="zones" values={Intl.supportedValuesOf("timeZone")} />
      <p>
        <label>
          <input type="checkbox" name="replanOnData" /> {say("replanOnData")}
        </label>
      </p>
      <button type="submit" class="primary">
        {say("create")}
      </button>
    </form>
  );
}

function Suggestions({ id, values }: { id: string; values: string[] }) {
  return (
    <datalist id={id}>
      {values.map((value) => (
        <option key={value} value={value} />
      ))}
    </datalist>
  );
}
