export { factorise } from "./core/numeric";
export { solve } from "./core/substitution";
export { analyse, countEntries, countFlops } from "./core/symbolic";
export { firstEntryOutside, orderPivots, placePivots } from "./ordering/ordering";
export { analyseSeries, layOutSeries } from "./series/analysis";
export { eliminateSeries, expandFromCore, reduceToCore } from "./series/elimination";
export { countCore, createSeriesFactor, firstMisalignedStripe, placeInCore, placeSeries } from "./series/factor";
