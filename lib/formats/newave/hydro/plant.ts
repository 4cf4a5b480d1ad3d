import type { HydroPlant, Series } from "../../../case/case.js";
import { mean } from "../../../case/sums.js";
import { Curve } from "../../../physics/curve.js";
import type { Deck } from "../deck/deck.js";
import { compact } from "../deck/study.js";
import { lakeOf, netHead, ratedFlow, tailraceOf } from "./curves.js";
import { capacityOf, minOutflowOf, volumeLimitsOf, withdrawalOf } from "./limits.js";
import type { Site } from "./sites.js";

/** The power of the head by which a turbine's greatest flow varies, for Kaplan turbines and for all others. */
const HEAD_EXPONENTS = { kaplan: 0.2, other: 0.5 };

/** A plant's physics and limits, and where they depart from the deck. */
export interface Description {
  readonly fields: Omit<HydroPlant, "id" | "subsystem" | "inflow">;
  readonly isFloorEased: boolean;
  readonly isTailraceMoved: boolean;
  readonly lacksHead: boolean;
  readonly asksTooMuch: boolean;
}

export function describePlant(site: Site, below: Site | undefined, deck: Deck): Description {
  const { study } = deck;
  const { record, dated } = site;
  const lake = lakeOf(site, study);
  const lowestLevel = new Curve(lake.forebayPolynomial).at(record.minVolume);
  const { isMoved, ...tailrace } = tailraceOf(site, below, lowestLevel, study);
  const hasHead = netHead(record, lowestLevel - tailrace.tailracePolynomial[0]) > 0;
  const hasTurbines = ratedFlow(site) > 0;
  const capacity = capacityOf(site, deck);
  const minOutflow = minOutflowOf(site, deck);
  const withdrawal = withdrawalOf(site, study);
  const claims = minOutflow.map((flow, index) => flow + withdrawal[index]);
  const { floors, ceilings, isEased } = volumeLimitsOf(site, study, claims);
  const evaporation = study.map((index, _, month) => (index < site.worksFrom ? 0 : record.evaporation[month - 1]));
  const volume = (stored: readonly number[]) => compact(record.stores ? stored : [record.maxVolume]);
  const single = (stored: number) => Number(volume([stored]));
  return {
    fields: {
      name: site.name,
      code: site.code,
      post: site.post,
      productivity: record.productivity,
      ...lake,
      ...tailrace,
      meanTailraceLevel: compact(study.map((index) => dated.CFUGA?.[index] ?? record.meanTailrace)),
      ...(record.isLossPercentage ? { headLossFraction: record.loss / 100 } : { headLoss: record.loss }),
      spillRaisesTailrace: record.spillRaisesTailrace,
      ...(hasTurbines && hasHead && { turbineLimit: turbineLimitOf(site) }),
      deadVolume: single(record.minVolume),
      fullVolume: single(record.maxVolume),
      initialVolume: single(site.initialVolume),
      minVolume: volume(floors),
      maxVolume: volume(ceilings),
      maxTurbined: compact(capacity.flow),
      maxGeneration: compact(capacity.power),
      ...unlessZero("minOutflow", minOutflow),
      ...unlessZero("withdrawal", withdrawal),
      ...unlessZero("evaporation", evaporation),
    },
    isFloorEased: record.stores && isEased,
    isTailraceMoved: isMoved,
    asksTooMuch: mean(minOutflow) > Math.max(mean(site.naturalFlows), 0),
    lacksHead: hasTurbines && !hasHead,
  };
}

function turbineLimitOf(site: Site): HydroPlant["turbineLimit"] {
  const flowTimesHead = site.units.reduce((sum, { units, flow, ratedHead }) => sum + units * flow * ratedHead, 0);
  const exponent = site.record.isKaplan ? HEAD_EXPONENTS.kaplan : HEAD_EXPONENTS.other;
  return { ratedHead: Number(compact([flowTimesHead / ratedFlow(site)])), exponent };
}

function unlessZero(field: keyof HydroPlant, values: readonly number[]): Record<string, Series> {
  return values.some((value) => value !== 0) ? { [field]: compact(values) } : {};
}
