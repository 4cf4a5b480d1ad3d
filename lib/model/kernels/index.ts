export { createCurve } from "./curves";
export { differentiatePlants } from "./derivatives";
export {
  addPowerTerm,
  createPlant,
  createQuantity,
  setCurves,
  setQuantities,
  setRows,
  setSeries,
  setStripes,
} from "./records";
export { evaluatePlants } from "./values";
