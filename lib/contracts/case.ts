import type { Case, Series } from "../case/case.js";
import { validateCase } from "../case/validation/validation.js";
import { headVolumes } from "./enums.js";
import { Case as CaseMessage, HeadAt, type Series as SeriesMessage } from "./generated/jusante/v1/case.js";
import { merge, split } from "./parts.js";

const SUBSYSTEM_SERIES = ["demand", "fixedGeneration"] as const;
const TIER_SERIES = ["depth", "cost"] as const;
const LINE_SERIES = ["minFlow", "maxFlow"] as const;
const THERMAL_SERIES = ["minGeneration", "maxGeneration", "cost", "quadraticCost"] as const;
const HYDRO_SERIES = [
  "meanTailraceLevel",
  "minVolume",
  "maxVolume",
  "inflow",
  "withdrawal",
  "minTurbined",
  "maxTurbined",
  "maxSpilled",
  "minOutflow",
  "maxGeneration",
  "evaporation",
] as const;

/** A case as messages that each fit in a gRPC call. */
export function caseToParts(input: Case): CaseMessage[] {
  const { $schema: _, headAt, subsystems, lines = [], thermalPlants = [], hydroPlants, ...rest } = input;
  const whole: CaseMessage = {
    ...rest,
    headAt: headAt === undefined ? HeadAt.UNSPECIFIED : headVolumes.toCode(headAt),
    subsystems: subsystems.map((subsystem) => ({
      ...wrapSeries(subsystem, SUBSYSTEM_SERIES),
      deficitTiers: (subsystem.deficitTiers ?? []).map((tier) => wrapSeries(tier, TIER_SERIES)),
    })),
    lines: lines.map((line) => wrapSeries(line, LINE_SERIES)),
    thermalPlants: thermalPlants.map((plant) => wrapSeries(plant, THERMAL_SERIES)),
    hydroPlants: hydroPlants.map((plant) => ({
      ...wrapSeries(plant, HYDRO_SERIES),
      areaPolynomial: plant.areaPolynomial ?? [],
      inflowRecord: plant.inflowRecord ?? [],
    })),
  };
  return split(whole, () => CaseMessage.create());
}

/**
 * The valid case that the parts make up.
 * @throws {InputError} with the problems that the same case would have as a file.
 */
export function caseFromParts(parts: readonly CaseMessage[]): Case {
  const whole = merge(parts, () => CaseMessage.create());
  return validateCase(
    present({
      ...whole,
      // An unknown code stays a number, for validation to refuse.
      headAt: whole.headAt === HeadAt.UNSPECIFIED ? undefined : (headVolumes.find(whole.headAt) ?? whole.headAt),
      penalties: whole.penalties && present(whole.penalties),
      subsystems: whole.subsystems.map((subsystem) => {
        const deficitTiers = unlessEmpty(subsystem.deficitTiers.map((tier) => unwrapSeries(tier, TIER_SERIES)));
        return unwrapSeries({ ...subsystem, deficitTiers }, SUBSYSTEM_SERIES);
      }),
      lines: unlessEmpty(whole.lines.map((line) => unwrapSeries(line, LINE_SERIES))),
      thermalPlants: unlessEmpty(whole.thermalPlants.map((plant) => unwrapSeries(plant, THERMAL_SERIES))),
      hydroPlants: whole.hydroPlants.map((plant) =>
        unwrapSeries(
          {
            ...plant,
            areaPolynomial: unlessEmpty(plant.areaPolynomial),
            inflowRecord: unlessEmpty(plant.inflowRecord),
          },
          HYDRO_SERIES,
        ),
      ),
    }),
  );
}

function wrapSeries<Field extends string, Element extends Partial<Record<Field, Series>>>(
  element: Element,
  fields: readonly Field[],
): Omit<Element, Field> & Partial<Record<Field, SeriesMessage>> {
  const wrapped: Partial<Record<Field, SeriesMessage>> = {};
  for (const field of fields) {
    const series: Series | undefined = element[field];
    if (series !== undefined) wrapped[field] = { values: typeof series === "number" ? [series] : series };
  }
  return { ...element, ...wrapped };
}

function unwrapSeries<Field extends string, Element extends Partial<Record<Field, SeriesMessage>>>(
  element: Element,
  fields: readonly Field[],
): object {
  const unwrapped: Record<string, unknown> = { ...element };
  for (const field of fields) {
    const values = element[field]?.values;
    unwrapped[field] = values?.length === 1 ? values[0] : values;
  }
  return present(unwrapped);
}

/** Protobuf cannot tell an empty list from an absent one, and in a case they mean the same. */
function unlessEmpty<Element>(list: Element[]): Element[] | undefined {
  return list.length > 0 ? list : undefined;
}

function present(fields: object): object {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
}
