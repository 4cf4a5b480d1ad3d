import { type Command, InvalidArgumentError, Option } from "commander";
import { InputError } from "../lib/case/input-error.js";
import { smallInteger } from "./arguments.js";

export interface RunFlags {
  server?: string;
  tls?: boolean;
  caseId?: string;
  caseVersion?: number;
  name?: string;
  label?: Record<string, string>;
  idempotencyKey?: string;
}

const NEED_SERVER = {
  caseId: "--case-id",
  name: "--name",
  label: "--label",
  idempotencyKey: "--idempotency-key",
  tls: "--tls",
};

export const keyOption = () =>
  new Option("--idempotency-key <key>", "repeating the command with this key stores nothing twice");

/** For a command that has a <case> and can make a run on the services. A stored case may take the argument's place. */
export function withRunFlags(command: Command): Command {
  command.registeredArguments[0].argOptional();
  const storing = command.name() === "submit" ? "; with a file, store that as its next version" : "";
  return command
    .option("--case-id <id>", `run this stored case in place of a file${storing}`)
    .option("--case-version <number>", "the stored case's version (default: the latest)", smallInteger)
    .option("--name <text>", "what listings call the run")
    .option("--label <key=value>", "label the run; may be repeated", addLabel)
    .addOption(keyOption())
    .hook("preAction", checkRunFlags);
}

function checkRunFlags(command: Command): void {
  const [[path], flags] = [command.args, command.opts()];
  if (path === undefined && !flags.caseId) command.error("error: missing required argument 'case', or --case-id");
  if (path !== undefined && flags.caseVersion !== undefined) {
    throw new InputError([{ place: "--case-version", cause: "is for a stored case, and a file was given" }]);
  }
  const [, stray] = Object.entries(NEED_SERVER).find(([name]) => flags[name] !== undefined) ?? [];
  if (stray && flags.server === undefined) throw new InputError([{ place: stray, cause: "needs --server" }]);
}

export function addLabel(text: string, labels: Record<string, string> = {}): Record<string, string> {
  const [, key, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (key === undefined) throw new InvalidArgumentError("It must be KEY=VALUE.");
  if (key === "__proto__") throw new InvalidArgumentError("That key is reserved.");
  if (Object.hasOwn(labels, key)) throw new InvalidArgumentError("That key is given twice.");
  return { ...labels, [key]: value };
}
