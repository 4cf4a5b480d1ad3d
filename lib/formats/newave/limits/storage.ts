// The soft floors on storage: by REE in curva.dat, and by plant in the VMINP rows of modif.dat.
import type { GroupLimit } from "../../../case/group-limit.js";
import { VOLUME_PER_FLOW } from "../../../physics/stored-energy.js";
import { compact } from "../deck/study.js";
import { accumulatedProductivity } from "../hydro/energy.js";
import type { Site } from "../hydro/sites.js";
import { boundOf } from "./bounds.js";
import { readStorageCurves, type StorageCurves } from "./curva.js";
import type { Context } from "./terms.js";

/** The hours of NEWAVE's month. */
const MONTH_HOURS = 730.5;

export function storageFloors(context: Context): GroupLimit[] {
  if (!context.deck.settings.uses.curva) return [];
  const { curves, chargedIn } = readStorageCurves(context.deck, context.regions);
  const floors = [...regionFloors(context, curves), ...plantFloors(context)];
  return floors.map((floor) => ({ ...floor, ...(chargedIn && { chargedIn }) }));
}

/** A fictitious reservoir holds its real twin's water, so the twin's volume stands for it. */
function reservoirsOf({ hydro }: Context): { site: Site; twin: Site; id: string }[] {
  return hydro.sites.flatMap((site) => {
    const isReal = ({ code }: Site) => hydro.ids.has(code);
    const twin = isReal(site) ? site : hydro.sites.find((other) => isReal(other) && other.post === site.post);
    const id = twin && hydro.ids.get(twin.code);
    const stores = ({ record }: Site) => record.stores && record.maxVolume > record.minVolume;
    return twin && id && stores(site) && stores(twin) ? [{ site, twin, id }] : [];
  });
}

/** A limit has no constant term, so the energy of the dead volumes is counted in both the sum and its floor. */
function regionFloors(context: Context, curves: StorageCurves["curves"]): GroupLimit[] {
  const { deck, regions, hydro } = context;
  const names = [...regions.values()].map(({ name }) => name);
  return [...curves].map(([code, { price, percentages }]) => {
    const energies = new Map<string, number[]>();
    const floors = deck.study.map(() => 0);
    for (const { site, twin, id } of reservoirsOf(context).filter(({ site }) => site.region === code)) {
      const energy = energies.get(id) ?? deck.study.map(() => 0);
      for (let month = Math.max(site.worksFrom, 0); month < deck.study.months; month++) {
        const perVolume = Number(compact([accumulatedProductivity(site, hydro.sites, month) / VOLUME_PER_FLOW]));
        const useful = site.record.maxVolume - site.record.minVolume;
        energy[month] += perVolume;
        floors[month] += perVolume * (twin.record.minVolume + (percentages[month] / 100) * useful);
      }
      if (energy.some(Boolean)) energies.set(id, energy);
    }
    const name = regions.get(code)?.name ?? "";
    const region = name && names.indexOf(name) === names.lastIndexOf(name) ? name : `REE ${code}`;
    const stated = percentages.filter(Boolean);
    const range = [...new Set([Math.min(...stated), Math.max(...stated)])].join(" to ");
    if (energies.size === 0) deck.noteLeftOut("The storage floor (curva.dat) of an REE with no reservoir", [region]);
    return {
      id: `storage-floor-${region}`,
      name: `Storage floor of ${region} (${range} %; figures include the dead volume)`,
      terms: [...energies].map(([id, energy]) => ({ quantity: "volume", id, coefficient: compact(energy) })),
      min: boundOf(floors.map((floor, month) => (percentages[month] > 0 && floor > 0 ? floor : -Infinity))),
      unit: "MW-month",
      penalty: Number(compact([price * MONTH_HOURS])),
    };
  });
}

/** Where a plant and its copy both have a floor, the higher one holds. */
function plantFloors(context: Context): GroupLimit[] {
  const { deck, prices } = context;
  const floored = reservoirsOf(context).filter(({ site }) => site.dated.VMINP);
  return [...new Map(floored.map(({ id, twin }) => [id, twin]))].map(([id, twin]) => {
    const sites = floored.filter((reservoir) => reservoir.id === id).map(({ site }) => site);
    const floors = deck.study.map((month) => {
      const floor = Math.max(...sites.map(({ dated }) => dated.VMINP?.[month] ?? 0));
      return month >= twin.worksFrom && floor > twin.record.minVolume ? floor : -Infinity;
    });
    return {
      id: `min-volume-${id}`,
      name: `Minimum volume of ${id}`,
      terms: [{ quantity: "volume", id }],
      min: boundOf(floors),
      penalty: Math.max(...sites.map(({ region }) => prices.ofVolume("VOLMIN", region))),
    };
  });
}
