import type { Case, HydroPlant } from "../case/case.js";
import { Curve } from "./curve.js";

/** MWh from 1 hm³ at 1 MW per m³/s. */
export const ENERGY_PER_VOLUME = 1e6 / 3600;

/** hm³ that evaporate from a lake: `depth` in mm, and `area` in km². */
export const evaporatedVolume = (depth: number, area: number): number => (area / 1000) * depth;

/** How one plant turns water into power. The optimiser's kernels take their constants from here. */
export class PlantPhysics {
  readonly forebay: Curve;
  readonly tailrace: Curve;
  readonly area: Curve;
  readonly productivity: number;
  /** The share of the gross head that reaches the turbines. */
  readonly headShare: number;
  /** The weight of the month's end volume in the volume that sets the level; its start has the rest. */
  readonly endShare: number;
  /** 1 if spill raises the tailrace, else 0. */
  readonly spillShare: number;
  readonly hasTurbineLimit: boolean;
  readonly ratedHead: number;
  /** The head that a flow needs grows with this power of the flow. */
  readonly flowPower: number;
  readonly headLoss: number;

  /** At the last operating point: m and MW. */
  head = Number.NaN;
  power = Number.NaN;

  constructor(plant: HydroPlant, headAt: Case["headAt"]) {
    this.forebay = new Curve(plant.forebayPolynomial);
    this.tailrace = new Curve(plant.tailracePolynomial, plant.tailraceValidUpTo);
    this.area = new Curve(plant.areaPolynomial ?? []);
    this.productivity = plant.productivity;
    this.headShare = 1 - (plant.headLossFraction ?? 0);
    this.headLoss = plant.headLoss ?? 0;
    this.endShare = headAt === "end" ? 1 : 0.5;
    this.spillShare = plant.spillRaisesTailrace === false ? 0 : 1;
    const { turbineLimit } = plant;
    this.hasTurbineLimit = turbineLimit !== undefined;
    this.ratedHead = turbineLimit?.ratedHead ?? 0;
    this.flowPower = 1 / (turbineLimit?.exponent ?? 1);
  }

  /** Sets the head and the power. */
  operate(startVolume: number, endVolume: number, turbined: number, spilled: number): void {
    const level = this.level(startVolume, endVolume);
    this.head = this.netHead(level, this.tailrace.at(turbined + this.spillShare * spilled));
    this.power = this.productivity * turbined * this.head;
  }

  /** hm³ that the lake takes from the river in a month: what it gains, and what evaporates from it. */
  retained(startVolume: number, endVolume: number, evaporation: number): number {
    if (evaporation === 0) return endVolume - startVolume;
    return endVolume - startVolume + evaporatedVolume(evaporation, this.area.at(this.level(startVolume, endVolume)));
  }

  private level(startVolume: number, endVolume: number): number {
    return this.forebay.at(startVolume + this.endShare * (endVolume - startVolume));
  }

  netHead(forebayLevel: number, tailraceLevel: number): number {
    return (forebayLevel - tailraceLevel) * this.headShare - this.headLoss;
  }

  /** The least head at which the turbines pass this share of their greatest flow. */
  headNeeded(flowShare: number): number {
    return this.ratedHead * Math.max(flowShare, 0) ** this.flowPower;
  }
}
