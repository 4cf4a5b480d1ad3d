export { differentiatePlants } from "./derivatives";
export { readPlants } from "./records";
export { evaluatePlants } from "./values";
