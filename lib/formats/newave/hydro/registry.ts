import { InputError } from "../../../case/input-error.js";

/** Generating units that are all alike. Power and flow are each unit's. */
export interface UnitSet {
  units: number;
  power: number;
  flow: number;
  ratedHead: number;
}

/** A plant's record in hidr.dat, in hm³, m, m³/s, MW and per cent. */
export interface Registration {
  minVolume: number;
  maxVolume: number;
  referenceVolume: number;
  /** Only a plant with monthly regulation carries water from one month to the next. */
  stores: boolean;
  forebay: number[];
  area: number[];
  /** mm, January first. */
  evaporation: number[];
  /** Always five, of which the first `setCount` are in use. */
  sets: UnitSet[];
  setCount: number;
  isKaplan: boolean;
  productivity: number;
  loss: number;
  isLossPercentage: boolean;
  tailraces: { polynomial: number[]; downstreamLevel: number }[];
  meanTailrace: number;
  spillRaisesTailrace: boolean;
  minOutflow: number;
  forcedOutage: number;
  plannedOutage: number;
}

/** MW per m³/s per m. Water yields 0.00981 with no loss at all, so a figure well above that is a mistake. */
const MOST_PRODUCTIVITY = 0.011;
/** The bytes of one plant's record in the usual layout. */
const SHORT_RECORD = 792;
/** Holds the level and area polynomials in double precision, which moves all that follows them. */
const LONG_RECORD = 832;
const REGULATIONS = ["M", "S", "D"];

/** hidr.dat: one fixed-length record for each plant code. */
export class Registry {
  private readonly bytes: Buffer;
  private readonly recordSize: number;

  constructor(
    readonly name: string,
    bytes: Uint8Array,
  ) {
    this.bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    // The file's size cannot tell the layouts apart: the number of records varies, and stray bytes may follow them.
    const [short, long] = [SHORT_RECORD, LONG_RECORD].map((size) => this.countRegulations(size));
    if (short + long === 0) {
      const cause = `holds no plant record of ${SHORT_RECORD} or ${LONG_RECORD} bytes`;
      throw new InputError([{ place: name, cause }]);
    }
    this.recordSize = long > short ? LONG_RECORD : SHORT_RECORD;
  }

  /** The plant's record, or why there is none. */
  find(code: number): Registration | string {
    const record = this.bytes.subarray((code - 1) * this.recordSize, code * this.recordSize);
    if (record.length < this.recordSize) return `${this.name} ends before its record`;
    if (/^[\0 ]*$/.test(record.toString("latin1", 0, 12))) return `its record in ${this.name} is empty`;
    const regulation = record.toString("latin1", this.recordSize - 1);
    if (!REGULATIONS.includes(regulation)) return `its record in ${this.name} has no regulation (M, S or D)`;
    return decode(record, regulation);
  }

  private countRegulations(recordSize: number): number {
    let count = 0;
    for (let last = recordSize - 1; last < this.bytes.length; last += recordSize) {
      if (REGULATIONS.includes(String.fromCharCode(this.bytes[last]))) count++;
    }
    return count;
  }
}

function decode(record: Buffer, regulation: string): Registration {
  const shift = record.length - SHORT_RECORD;
  const list = <T>(length: number, item: (index: number) => T) => Array.from({ length }, (_, index) => item(index));
  const coefficient = (index: number) =>
    shift > 0 ? record.readDoubleLE(64 + 8 * index) : record.readFloatLE(64 + 4 * index);
  const integer = (offset: number) => record.readInt32LE(offset + shift);
  const real = (offset: number) => asTyped(record.readFloatLE(offset + shift));
  return {
    minVolume: asTyped(record.readFloatLE(40)),
    maxVolume: asTyped(record.readFloatLE(44)),
    referenceVolume: real(787),
    stores: regulation === "M",
    forebay: list(5, coefficient),
    area: list(5, (power) => coefficient(5 + power)),
    evaporation: list(12, (month) => integer(104 + 4 * month)),
    setCount: integer(152),
    sets: list(5, (set) => ({
      units: integer(156 + 4 * set),
      power: real(176 + 4 * set),
      ratedHead: real(496 + 4 * set),
      flow: integer(516 + 4 * set),
    })),
    isKaplan: integer(716) === 2,
    productivity: real(536),
    loss: real(540),
    isLossPercentage: integer(732) === 1,
    tailraces: list(Math.min(integer(544), 6), (curve) => ({
      polynomial: list(5, (power) => real(548 + 20 * curve + 4 * power)),
      downstreamLevel: real(668 + 4 * curve),
    })),
    meanTailrace: real(692),
    spillRaisesTailrace: integer(696) === 1,
    minOutflow: integer(708),
    forcedOutage: real(724),
    plannedOutage: real(728),
  };
}

/** Single precision holds seven digits: 0.0088 is stored as 0.00879999995. */
function asTyped(value: number): number {
  return Number(value.toPrecision(7));
}

/** What makes a record, with its changes, physically impossible. */
export function registrationFault(record: Registration): string | undefined {
  const { minVolume, maxVolume, sets, setCount, productivity, loss, forcedOutage, plannedOutage } = record;
  const within = (value: number, most: number) => value >= 0 && value <= most;
  if (!allFinite(record)) return "a value that is not a number";
  if (!within(minVolume, maxVolume)) return `volumes from ${minVolume} to ${maxVolume} hm³`;
  if (!within(setCount, sets.length)) return `${setCount} unit sets`;
  if (sets.some((set) => Object.values(set).some((value) => value < 0))) return "a unit set with a negative figure";
  if (!within(productivity, MOST_PRODUCTIVITY)) return `a productivity of ${productivity} MW per m³/s per m`;
  if (!within(loss, record.isLossPercentage ? 99 : 1000)) return `a head loss of ${loss}`;
  if (!within(forcedOutage, 100) || !within(plannedOutage, 100)) return "an outage rate outside 0 to 100 %";
  return undefined;
}

function allFinite(value: unknown): boolean {
  if (typeof value === "object" && value !== null) return Object.values(value).every(allFinite);
  return typeof value !== "number" || Number.isFinite(value);
}
