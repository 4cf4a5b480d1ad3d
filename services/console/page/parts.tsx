import type { ComponentChildren, ComponentProps } from "preact";
import { useEffect, useId, useRef } from "preact/hooks";
import { ApiError } from "./api.js";
import type { Notes, Problem, Run } from "./messages.js";
import { figure, type Phrase, say } from "./words.js";

type FieldProps = { label: Phrase; name: string };

export function Field({ label, hint, ...input }: FieldProps & { hint?: Phrase } & ComponentProps<"input">) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{say(label)}</label>
      <input id={id} aria-describedby={hint && `${id}-hint`} autocomplete="off" {...input} />
      {hint && <small id={`${id}-hint`}>{say(hint)}</small>}
    </div>
  );
}

export function Choice({ label, ...select }: { label: Phrase } & ComponentProps<"select">) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{say(label)}</label>
      <select id={id} {...select} />
    </div>
  );
}

/** A form's text fields that were filled in. */
export function filledIn(form: FormData): Record<string, string | undefined> {
  const texts = [...form].map(([name, value]) => [name, typeof value === "string" ? value.trim() : ""]);
  return Object.fromEntries(texts.filter(([, text]) => text));
}

const NUMERIC: readonly Phrase[] = [
  "cost",
  "meanCost",
  "iterations",
  "busyThreads",
  "startShare",
  "targetShare",
  "waterValue",
];

export function Table({ columns, children }: { columns: Phrase[]; children: ComponentChildren }) {
  const titles = columns.map((column) => (
    <th key={column} scope="col" class={NUMERIC.includes(column) ? "number" : undefined}>
      {say(column)}
    </th>
  ));
  return (
    <table>
      <thead>
        <tr>{titles}</tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  );
}

export function Figure({ label, children }: { label: Phrase; children: ComponentChildren }) {
  return (
    <div>
      <dt>{say(label)}</dt>
      <dd>{children}</dd>
    </div>
  );
}

export function Alert({ title, lines }: { title: string; lines: string[] }) {
  return (
    <div class="alert" role="alert">
      <strong>{title}</strong>
      {lines.length > 0 && <Lines lines={lines} />}
    </div>
  );
}

export const problemLine = ({ place, cause }: Problem): string => (place ? `${place}: ${cause}` : cause);

export function Failure({ error }: { error: unknown }) {
  const holder = useRef<HTMLDivElement>(null);
  const message = error instanceof Error ? error.message : error && String(error);
  useEffect(() => void holder.current?.scrollIntoView({ block: "nearest" }), [message]);
  if (!message) return null;
  const problems = error instanceof ApiError ? error.reply.problems : [];
  return (
    <div ref={holder}>
      {problems.length > 0 ? (
        <Alert title={say("badInput")} lines={problems.map(problemLine)} />
      ) : (
        <Alert title={say("failure")} lines={[String(message)]} />
      )}
    </div>
  );
}

function Lines({ lines }: { lines: string[] }) {
  return (
    <ul>
      {lines.map((line) => (
        <li key={line}>{line}</li>
      ))}
    </ul>
  );
}

export function ImportNotes({ notes }: { notes: Notes }) {
  const { summary = [], warnings = [], leftOut = [], brief = [] } = notes;
  if (summary.length + warnings.length + leftOut.length + brief.length === 0) return null;
  const group = (title: Phrase, lines: string[]) =>
    lines.length > 0 && (
      <details open={title !== "leftOut"}>
        <summary>{`${say(title)} (${lines.length})`}</summary>
        <Lines lines={lines} />
      </details>
    );
  return (
    <section class="card">
      <h2>{say("notes")}</h2>
      <Lines lines={summary} />
      {group("warnings", warnings)}
      {group("brief", brief)}
      {group("leftOut", leftOut)}
    </section>
  );
}

/** Of a finished plan or hedge. */
export const summaryOf = (run: Run) => run.plan ?? run.hedge?.summary;

export const isOptimal = (run: Run): boolean => summaryOf(run)?.status === "PLAN_STATUS_OPTIMAL";

/** Only an optimal plan's cost means anything. */
export const costOf = (run: Run): string => (isOptimal(run) ? figure((summaryOf(run)?.cost ?? 0) / 1e6, 2) : "–");

export const shortId = (id: string): string => id.slice(-8);

export function Outcome({ run }: { run: Run }) {
  const { state, ensemble, hedge } = run;
  const plan = summaryOf(run);
  const isBad = plan || ensemble?.failedMembers || state === "RUN_STATE_REJECTED" || state === "RUN_STATE_FAILED";
  return (
    <span class={`badge ${isOptimal(run) ? "good" : isBad ? "bad" : ""}`}>
      {ensemble && `${say(ensemble.kind)}: `}
      {hedge && `${say("hedge")}: `}
      {say(plan?.status ?? state)}
    </span>
  );
}

const OPTION_LABELS = [
  "months",
  "inflowYear",
  "finalStorage",
  "levelMonths",
  "physicalOnly",
  "alpha",
  "lambda",
  "seed",
] as const;
const NAMED = [
  ...OPTION_LABELS,
  "deck",
  "method",
  "iterationLimit",
  "inflows",
  "volumes",
  "demand",
  "scenarios",
  "scenarioModel",
  "scenarioCount",
] as const;

/** An option or a table as the form calls it, or else by its own name. */
export function optionName(name: string): string {
  const phrase = NAMED.find((known) => known === name);
  return phrase ? say(phrase) : name;
}

/** The input options that a run was made with, as labels that tell it from its case's other runs. */
export const optionLabels = (fields: Record<string, string | undefined>) =>
  Object.fromEntries(OPTION_LABELS.map((name) => [name, fields[name]]).filter(([, value]) => value));

export function labelsOf({ labels = {} }: Run): string {
  const words = Object.entries(labels).map(([name, value]) => `${optionName(name)}: ${value}`);
  return words.join(" · ");
}
