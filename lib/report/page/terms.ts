import type { Words } from "../../plan/limits.js";
import { portugueseLevel } from "../../plan/names.js";
import type { PlanStatus } from "../../plan/plan.js";
import { html } from "./elements.js";
import { figure, monthNames, say } from "./words.js";

export interface Term {
  readonly title: string;
  readonly unit: string;
}

/** The figures that describe a system or a subsystem, each with its unit. */
export function systemTerms() {
  const power = say("mean MW", "MWmed");
  return {
    marginalCost: { title: say("Marginal cost", "CMO"), unit: "R$/MWh" },
    storedEnergy: { title: say("Stored energy", "Energia armazenada (EARM)"), unit: say("MW-month", "MWmês") },
    hydroGeneration: { title: say("Hydro generation", "Geração hidráulica"), unit: power },
    thermalGeneration: { title: say("Thermal generation", "Geração térmica"), unit: power },
    deficit: { title: say("Deficit", "Déficit"), unit: power },
  } satisfies Record<string, Term>;
}

export const levelName = (name: string): string => say(name, portugueseLevel(name));

export const unitName = (unit: string): string => say(unit, unit.replace("MW-month", "MWmês"));

/** For a column, with a unit that does not break across lines. */
export const heading = ({ title, unit }: Term): string =>
  `${title}, ${unit.replace(" ", "\u00a0").replace("-", "\u2011")}`;

/** One unit for costs that are read together. */
export function costScale(costed: readonly { cost: number }[]) {
  const isLarge = costed.some(({ cost }) => Math.abs(cost) >= 1e7);
  const [divisor, unit] = isLarge ? [1e6, say("R$ million", "R$ milhões")] : [1, "R$"];
  return { divisor, unit, show: (cost: number) => figure(cost / divisor, isLarge ? 1 : 0) };
}

/** A line of a cost's statement: a part is indented under its whole. */
export function costTitle({ title, isPart }: { title: Words; isPart: boolean }): HTMLElement {
  return html(isPart ? "span" : "b", isPart ? { class: "part" } : {}, say(...title));
}

export function statusName(status: PlanStatus | "failed"): string {
  return {
    optimal: say("optimal", "ótimo"),
    infeasible: say("infeasible", "inviável"),
    iterationLimit: say("iteration limit", "limite de iterações"),
    timeLimit: say("time limit", "limite de tempo"),
    cancelled: say("cancelled", "cancelado"),
    stalled: say("stalled", "sem progresso"),
    simulated: say("simulated", "simulado"),
    failed: say("failed", "falhou"),
  }[status];
}

export const scenariosName = (count: number): string =>
  `${figure(count)} ${count === 1 ? say("scenario", "cenário") : say("scenarios", "cenários")}`;

export function spanName(horizon: { start: string; months: number }): string {
  const months = monthNames(horizon);
  return months.length === 1 ? months[0] : `${months[0]} ${say("to", "a")} ${months.at(-1)}`;
}
