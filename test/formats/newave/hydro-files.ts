import { row } from "./columns.js";

export const lines = (titles: number, ...rows: string[]) => [...Array(titles).fill(" XXX"), ...rows, ""].join("\n");

const RESERVOIR = {
  name: "PLANT",
  volumes: [100, 1100],
  reference: 1100,
  regulation: "M",
  forebay: [500, 0.02],
  area: [-480, 1],
  units: 2,
  power: 200,
  flow: 200,
  ratedHead: 100,
  turbine: 1,
  productivity: 0.009,
  loss: [2, 1],
  tailraces: [[400, 0.001]],
  tailraceLevels: [0],
  meanTailrace: 400.2,
  minOutflow: 20,
  outages: [10, 20],
};
export type Registered = Partial<typeof RESERVOIR>;

const PLANTS: Record<number, Registered> = {
  1: {},
  2: {
    regulation: "D",
    volumes: [50, 80],
    reference: 200,
    forebay: [398, 0.01],
    tailraces: [[350]],
    meanTailrace: 350,
    area: [5],
    power: 90,
    ratedHead: 45,
    turbine: 2,
  },
  3: { productivity: 0, units: 0 },
  4: { productivity: 0, units: 0, regulation: "D" },
  5: { loss: [1, 2] },
  6: { volumes: [52.6, 152.6], power: 30, flow: 30 },
};

/** A registry whose posts and downstream plants are all wrong, as only those of confhd.dat count. */
export function hidr(changes: Record<number, Registered | null> = {}, size = 792, records = 320): Buffer {
  const file = Buffer.alloc(size * records);
  for (const [code, own] of Object.entries(PLANTS)) {
    if (changes[Number(code)] === null) continue;
    const plant = { ...RESERVOIR, ...own, ...changes[Number(code)] };
    const record = file.subarray((Number(code) - 1) * size);
    const at = (offset: number) => (offset < 104 ? offset : offset + size - 792);
    const reals = (offset: number, ...values: number[]) =>
      values.map((value, index) => record.writeFloatLE(value, at(offset) + 4 * index));
    const integers = (offset: number, ...values: number[]) =>
      values.map((value, index) => record.writeInt32LE(value, at(offset) + 4 * index));
    record.write(plant.name.padEnd(12), "latin1");
    integers(12, 300);
    integers(32, 99);
    reals(40, ...plant.volumes);
    for (const [index, polynomial] of [plant.forebay, plant.area].entries()) {
      if (size === 792) reals(64 + 20 * index, ...polynomial);
      else polynomial.map((value, power) => record.writeDoubleLE(value, 64 + 40 * index + 8 * power));
    }
    integers(104, -5, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 1, plant.units);
    reals(176, plant.power);
    reals(496, plant.ratedHead);
    integers(516, plant.flow);
    reals(536, plant.productivity, plant.loss[1]);
    integers(544, plant.tailraces.length);
    for (const [index, polynomial] of plant.tailraces.entries()) reals(548 + 20 * index, ...polynomial);
    reals(668, ...plant.tailraceLevels);
    reals(692, plant.meanTailrace);
    integers(696, 1);
    integers(708, plant.minOutflow, 1, plant.turbine);
    reals(724, ...plant.outages);
    integers(732, plant.loss[0]);
    reals(787, plant.reference);
    record.write(plant.regulation, size - 1);
  }
  return file;
}

/** Post 1 has 100 m³/s in 1931, 200 in 1932 and 300 in 1933, plus the month's number. Post 2 loses 10 in January. */
export function naturalFlow(post: number, year: number, month: number): number {
  const source = 100 * (year - 1930) + month;
  return { 1: source, 2: source + (month === 1 ? -10 : 30), 5: source + 150, 6: 50 }[post] ?? 0;
}

/** 1931 to 1933, and a provisional year of zeros. */
export function vazoes(posts = 320, flowOf = naturalFlow): Buffer {
  const file = Buffer.alloc(4 * posts * 48);
  for (let index = 0; index < 36; index++) {
    for (let post = 1; post <= 6; post++) {
      file.writeInt32LE(flowOf(post, 1931 + Math.floor(index / 12), (index % 12) + 1), 4 * (index * posts + post - 1));
    }
  }
  return file;
}

const ROW = { name: "", post: 0, downstream: 0, region: 1, initial: 50, status: "EX", modif: 1 };
const ROWS: Record<number, Partial<typeof ROW>> = {
  1: { name: "ALTO", post: 1, downstream: 2 },
  2: { name: "FIO", post: 2, initial: 0 },
  3: { name: "FICT.ALTO", post: 1, downstream: 4, region: 2, initial: 10 },
  4: { name: "FICT.FIO", post: 2, downstream: 5, region: 2, initial: 0 },
  5: { name: "BAIXO", post: 5, region: 2 },
  6: { name: "NOVA", post: 6, downstream: 5, region: 2, initial: 0, status: "NE" },
};

/** ALTO flows into FIO, which reaches BAIXO only through its copy. NOVA is built on a tributary. Mouth first. */
export function confhd(changes: typeof ROWS = {}): string {
  const rows = [5, 1, 2, 3, 4, 6].map((code) => {
    const { name, post, downstream, region, initial, status, modif } = { ...ROW, ...ROWS[code], ...changes[code] };
    return row(
      [5, code],
      [18, name.padEnd(12)],
      [23, post],
      [29, downstream],
      [34, region],
      [41, initial.toFixed(2)],
      [46, status],
      [53, modif],
      [62, 1931],
      [71, 1933],
    );
  });
  return lines(2, ...rows);
}

export const modif = (...rows: string[]) => lines(2, ...rows.map((text) => ` ${text}`));
export const filling = (code: number, start: string, months: number, filled: number) =>
  row([4, code], [25, start], [33, months], [42, filled.toFixed(1)]);
export const unit = (date: string, power: number, code: number | "" = "") =>
  row([4, code], [51, date], [58, power.toFixed(1)], [62, 1], [65, 1]);
export const dsvagua = (year: number, code: number, flow: number) =>
  row(
    [4, year],
    [9, code],
    ...Array.from({ length: 12 }, (_, month): [number, string] => [16 + 7 * month, flow.toFixed(2)]),
  );

export function hydroFiles(): Record<string, string | Uint8Array> {
  return {
    "confhd.dat": confhd(),
    "modif.dat": modif("USINA    1    ALTO", "VAZMIN   25", "USINA    3", "VOLMAX   55.000 '%'"),
    "exph.dat": lines(3, filling(6, "12/2024", 2, 50), unit("3/2025", 30), unit("5/2025", 30), "9999"),
    "dsvagua.dat": lines(2, dsvagua(2024, 1, -2), dsvagua(2025, 1, -3), "9999"),
    "hidr.dat": hidr(),
    "vazoes.dat": vazoes(),
  };
}
