export { factorise } from "./numeric";
export { firstEntryOutside, orderPivots, placePivots } from "./ordering";
export { analyseSeries, layOutSeries } from "./series-analysis";
export { eliminateSeries, expandFromCore, reduceToCore } from "./series-elimination";
export { countCore, createSeriesFactor, firstStripeAstray, placeInCore, placeSeries } from "./series-factor";
export { solve } from "./substitution";
export { analyse, countEntries, countFlops } from "./symbolic";
