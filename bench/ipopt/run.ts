import koffi from "koffi";
import type { PlainProgram } from "../../test/support/programs/plain-program.js";
import { processorSeconds } from "../measurement.js";
import { CALLBACKS, type Ipopt, type Pointer } from "./binding.js";
import { callbacksFor } from "./callbacks.js";

/** Ipopt tells integer options from real ones, so an integer is written as a bigint. */
export type IpoptOptions = Record<string, string | number | bigint>;

export interface IpoptRun {
  /** `stopped` is at the time limit. */
  status: "converged" | "stopped" | "failed";
  /** Of the processor, inside Ipopt: without the time spent on the program's values and derivatives. */
  seconds: number;
  iterations: number;
  x: Float64Array;
}

/** Ipopt's Solve_Succeeded and User_Requested_Stop. */
const STATUSES: Record<number, IpoptRun["status"]> = { 0: "converged", 5: "stopped" };
const ZERO_BASED = 0;

export function runIpopt(ipopt: Ipopt, program: PlainProgram, options: IpoptOptions, limitSeconds: number): IpoptRun {
  // The start time is moved later by the length of every callback, so that only Ipopt's own time is counted.
  let started = 0;
  let iterations = 0;
  const secondsInside = () => processorSeconds() - started;
  const functions = Object.entries(callbacksFor(program)).map(([name, callback]) => {
    const untimed = (...parameters: unknown[]) => {
      const entered = processorSeconds();
      Reflect.apply(callback, undefined, parameters);
      started += processorSeconds() - entered;
      return true;
    };
    return koffi.register(untimed, CALLBACKS[name as keyof typeof CALLBACKS]);
  });
  const onIteration = koffi.register((_mode: number, iteration: number) => {
    iterations = iteration;
    return secondsInside() < limitSeconds;
  }, CALLBACKS.iteration);

  const zeros = new Float64Array(program.constraintCount);
  const problem: Pointer = ipopt.create(
    ...[program.start.length, program.lower, program.upper],
    ...[program.constraintCount, zeros, zeros],
    ...[program.jacobian.rows.length, program.hessian.rows.length, ZERO_BASED],
    ...functions,
  );
  try {
    ipopt.onIteration(problem, onIteration);
    for (const [name, value] of Object.entries(options)) {
      const set =
        typeof value === "string" ? ipopt.setText : typeof value === "bigint" ? ipopt.setInteger : ipopt.setNumber;
      if (!set(problem, name, value)) throw new Error(`Ipopt refuses the option ${name} = ${value}`);
    }
    const x = program.start.slice();
    started = processorSeconds();
    const status: number = ipopt.solve(problem, x, null, null, null, null, null, null);
    return { status: STATUSES[status] ?? "failed", seconds: secondsInside(), iterations, x };
  } finally {
    ipopt.free(problem);
    for (const callback of [...functions, onIteration]) koffi.unregister(callback);
  }
}
