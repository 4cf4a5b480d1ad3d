import type { HydroPlant } from "../../../case/case.js";
import { mean } from "../../../case/sums.js";
import { Curve } from "../../../physics/curve.js";
import type { Study } from "../deck/study.js";
import { flowsIn } from "./flows.js";
import type { Registration } from "./registry.js";
import { risingFit } from "./rising-fit.js";
import type { Site } from "./sites.js";
import { type TailraceFamily, tailraceLevel } from "./tailrace-families.js";

type Tailrace = Pick<HydroPlant, "tailracePolynomial" | "tailraceValidUpTo">;

/** How many steps a curve is checked in. Ample for polynomials of the fourth degree. */
const SAMPLES = 200;
const STEPS = Array.from({ length: SAMPLES + 1 }, (_, step) => step);
/** Reservoirs upstream may add to the greatest flood on record. */
const FLOOD_MARGIN = 1.5;
/** A plant keeps at least this share of its zero-flow head in any flood. With no head, no plan would exist. */
const LEAST_HEAD_SHARE = 0.05;
/** The share of the head by which the mean tailrace level may lie outside its curve. */
const LEVEL_TOLERANCE = 0.02;
/** The share of the months on record, driest first, whose flows a tailrace is fitted at. */
const FITTED_SHARE = 0.99;

export function netHead({ loss, isLossPercentage }: Registration, grossHead: number): number {
  return isLossPercentage ? grossHead * (1 - loss / 100) : grossHead - loss;
}

/** The forebay's mean level as a reservoir empties from a volume, or the one level of a run-of-river plant. */
export function meanLevel(record: Registration, volume: number): number {
  const forebay = new Curve(record.forebay);
  return record.stores ? forebay.meanBetween(record.minVolume, volume) : forebay.at(record.referenceVolume);
}

/** A run-of-river plant has one level and one area. Monthly levels are averaged by the water that passes at each. */
export function lakeOf(site: Site, study: Study): Pick<HydroPlant, "forebayPolynomial" | "areaPolynomial"> {
  const { record, dated, naturalFlows } = site;
  const forebay = new Curve(record.forebay);
  const area = new Curve(record.area);
  const registered = meanLevel(record, record.maxVolume);
  const steadyArea = [Math.max(area.at(registered), 0)];
  if (record.stores) {
    const volumes = samples(record.minVolume, record.maxVolume);
    const isAreaValid = volumes.every((volume) => area.at(forebay.at(volume)) >= 0);
    return {
      forebayPolynomial: trimmed(record.forebay),
      areaPolynomial: isAreaValid ? trimmed(record.area) : steadyArea,
    };
  }
  if (!dated.CMONT) return { forebayPolynomial: [registered], areaPolynomial: steadyArea };
  const weights = study.map((_, __, month) => {
    const flow = mean(flowsIn(naturalFlows, month));
    return Math.max(Math.min(flow, ratedFlow(site)), 1);
  });
  const level = mean(dated.CMONT.map((stated, index) => (stated ?? registered) * weights[index])) / mean(weights);
  return { forebayPolynomial: [level], areaPolynomial: steadyArea };
}

/** A tailrace that never falls as the outflow grows, and leaves the plant some head in any flood. */
export function tailraceOf(
  site: Site,
  below: Site | undefined,
  lowestLevel: number,
  study: Study,
): Tailrace & { isMoved: boolean } {
  const { record, naturalFlows, tailraceFamilies } = site;
  const turbines = ratedFlow(site);
  if (turbines === 0) return { tailracePolynomial: [record.meanTailrace], tailraceValidUpTo: 0, isMoved: false };
  const flood = FLOOD_MARGIN * naturalFlows.reduce((greatest, flow) => Math.max(greatest, flow), turbines);
  let { curve, isMoved } = tailraceFamilies
    ? { curve: fittedCurve(site, tailraceFamilies, below ? usualLevel(below, study) : 0), isMoved: false }
    : registeredCurve(site, below, flood);

  const room = (1 - LEAST_HEAD_SHARE) * Math.max(netHead(record, lowestLevel - curve.at(0)), 0);
  if (curve.at(flood) - curve.at(0) > room) curve = new Curve([curve.at(0), room / flood], flood);
  return { tailracePolynomial: trimmed(curve.coefficients), tailraceValidUpTo: curve.validUpTo, isMoved };
}

function usualLevel(site: Site, study: Study): number {
  const { minVolume, maxVolume } = site.record;
  return new Curve(lakeOf(site, study).forebayPolynomial).meanBetween(minVolume, maxVolume);
}

/**
 * One polynomial for the curves of polinjus.csv. Half of the flows that it is fitted at span the turbines' range, and
 * half are spread like the river's on record, so that rare floods do not spoil the fit at ordinary flows.
 */
function fittedCurve(site: Site, families: readonly TailraceFamily[], downstreamLevel: number): Curve {
  const turbines = ratedFlow(site);
  const greatest = site.record.spillRaisesTailrace ? Infinity : turbines;
  const recorded = Float64Array.from(site.naturalFlows).sort();
  const quantiles = samples(0, FITTED_SHARE * (recorded.length - 1)).map((rank) => recorded[Math.floor(rank)]);
  const flows = [...samples(0, turbines), ...quantiles.map((flow) => Math.min(Math.max(flow, 0), greatest))];
  return risingFit(
    flows,
    flows.map((flow) => tailraceLevel(families, downstreamLevel, flow)),
  );
}

function registeredCurve(site: Site, below: Site | undefined, flood: number): { curve: Curve; isMoved: boolean } {
  const { record, naturalFlows } = site;
  const turbines = ratedFlow(site);
  const curve = risingPart(new Curve(nearestCurve(record, below)), turbines, flood);

  // A curve that never comes near the mean level is missing, or ignores the backwater of the next lake.
  const meanFlow = Math.max(mean(naturalFlows), 0);
  const tolerance = LEVEL_TOLERANCE * (meanLevel(record, record.maxVolume) - record.meanTailrace);
  const highest = curve.at(Math.max(turbines, 2 * meanFlow));
  const isOutside = record.meanTailrace < curve.at(0) - tolerance || record.meanTailrace > highest + tolerance;
  if (!isOutside || record.meanTailrace <= 0) return { curve, isMoved: false };
  const [constant = 0, ...rest] = curve.coefficients;
  const moved = new Curve([constant + record.meanTailrace - curve.at(meanFlow), ...rest], curve.validUpTo);
  return { curve: moved, isMoved: true };
}

/** Of a family of curves, the one drawn for the level nearest the next lake's mean. */
function nearestCurve({ tailraces }: Registration, below: Site | undefined): number[] {
  const level = below ? meanLevel(below.record, below.record.maxVolume) : 0;
  const distance = (curve: Registration["tailraces"][number]) => Math.abs(curve.downstreamLevel - level);
  return tailraces.toSorted((one, other) => distance(one) - distance(other))[0]?.polynomial ?? [];
}

/**
 * The registry's quartics are local fits. A river's level rises ever more slowly with its flow, so a fit is used only
 * until it peaks or, beyond the turbines' flow, bends upwards. A fit that falls from the start is replaced by a line.
 */
function risingPart(fit: Curve, turbines: number, flood: number): Curve {
  const slope = new Curve(fit.coefficients.slice(1).map((coefficient, power) => (power + 1) * coefficient));
  if (slope.at(0) < 0) return new Curve([fit.at(0), Math.max(fit.at(turbines) - fit.at(0), 0) / turbines], flood);
  const flows = samples(0, turbines).concat(samples(turbines, flood));
  const slopes = flows.map((flow) => slope.at(flow));
  const end = slopes.findIndex((rise, step) => rise < 0 || (flows[step] > turbines && rise > slopes[step - 1]));
  return new Curve(fit.coefficients, flows[(end < 0 ? flows.length : end) - 1]);
}

/** m³/s through all the units that the plant will have. */
export function ratedFlow({ units }: Site): number {
  return units.reduce((sum, set) => sum + set.units * set.flow, 0);
}

function samples(from: number, to: number): number[] {
  return STEPS.map((step) => from + ((to - from) * step) / SAMPLES);
}

function trimmed(polynomial: readonly number[]): number[] {
  const [constant = 0, ...rest] = new Curve(polynomial).coefficients;
  return [constant, ...rest];
}
