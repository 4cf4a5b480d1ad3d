export { copyComplement, countComplement, listComplement } from "./core/complement";
export { factorise } from "./core/numeric";
export { substituteBackward, substituteForward } from "./core/substitution";
export { analyse, countEntries, countFlops } from "./core/symbolic";
export { firstEntryOutside, orderPivots, placePivots } from "./ordering/ordering";
export { analyseSeries, layOutSeries } from "./series/analysis";
export { addStripes, clearSeries, eliminateSeries, expandFromCore, reduceToCore } from "./series/elimination";
export { createSeriesFactor, firstMisalignedStripe, placeCore, placeSeries } from "./series/factor";
