import type { Grid } from "../physics/grid.js";
import type { Monthly } from "../physics/monthly.js";

/**
 * By hydro plant, m³/s that must leave it whatever its own minOutflow says: what surely reaches it, less the most that
 * it can store. A minOutflow below this cannot bind, and needs no row.
 */
export function unavoidableOutflows({ case: { penalties }, hydroPlants, months }: Grid): Monthly[] {
  const outflows = hydroPlants.map(({ netInflow }) => netInflow.slice());
  const isMinimumHard = penalties?.outflow === undefined;
  hydroPlants.forEach((plant, index) => {
    const { physics, downstream, minVolume, maxVolume, evaporation, minTurbined, minOutflow } = plant;
    const outflow = outflows[index];
    for (let month = 0; month < months.length; month++) {
      const emptiest = month === 0 ? plant.initialVolume : minVolume[month - 1];
      const fullest = maxVolume[month];
      const isLevelFixed = fullest === minVolume[month] && (month === 0 || emptiest === maxVolume[month - 1]);
      // Where the level may move, what evaporates is not known beforehand.
      const isKnown = isLevelFixed || evaporation[month] === 0;
      const kept = isKnown ? physics.retained(emptiest, fullest, evaporation[month]) : Infinity;
      outflow[month] = Math.max(outflow[month] - kept / months[month].volumePerFlow, minTurbined[month]);
      if (downstream < 0) continue;
      outflows[downstream][month] += isMinimumHard ? Math.max(outflow[month], minOutflow[month]) : outflow[month];
    }
  });
  return outflows;
}
