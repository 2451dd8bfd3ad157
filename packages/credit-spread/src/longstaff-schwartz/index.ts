export { longstaffSchwartzAmerican } from "./american.js";
export {
  type LongstaffSchwartz,
  type LongstaffSchwartzParameters,
  longstaffSchwartz,
  longstaffSchwartzGreeks,
  longstaffSchwartzPrice,
} from "./model.js";
export { longstaffSchwartzMonteCarlo } from "./monte-carlo.js";
