import { monthLabel } from "./calendar.js";
import type { Case } from "./case.js";
import { InputError } from "./input-error.js";
import type { Path } from "./validation/fault.js";
import { seriesFieldsAt } from "./validation/shape.js";

/**
 * The case over `months` months from `offset`, with every series shortened. Initial and final volumes stay as they are.
 * @throws {InputError} if the case does not have those months.
 */
export function windowOf(input: Case, offset: number, months: number): Case {
  const { horizon, subsystems, lines, thermalPlants, hydroPlants } = input;
  if (![offset, months].every(Number.isInteger) || offset < 0 || months < 1 || offset + months > horizon.months) {
    const cause = `must be from 1 to ${horizon.months - offset}, as the case ends in ${monthLabel(horizon.start, horizon.months - 1)}, not ${months}`;
    throw new InputError([{ place: "months", cause }]);
  }
  const shorten = <Element extends object>(elements: readonly Element[], ...list: Path): Element[] => {
    const fields = seriesFieldsAt([...list, 0]);
    return elements.map((element) => {
      const monthly = Object.entries(element).filter(([field, value]) => fields.includes(field) && value?.length > 1);
      return {
        ...element,
        ...Object.fromEntries(monthly.map(([field, values]) => [field, values.slice(offset, offset + months)])),
      };
    });
  };
  return {
    ...input,
    horizon: { start: monthLabel(horizon.start, offset), months },
    subsystems: shorten(subsystems, "subsystems").map((subsystem) => ({
      ...subsystem,
      ...(subsystem.deficitTiers && { deficitTiers: shorten(subsystem.deficitTiers, "subsystems", 0, "deficitTiers") }),
    })),
    ...(lines && { lines: shorten(lines, "lines") }),
    ...(thermalPlants && { thermalPlants: shorten(thermalPlants, "thermalPlants") }),
    hydroPlants: shorten(hydroPlants, "hydroPlants"),
  };
}
