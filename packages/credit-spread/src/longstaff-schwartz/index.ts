export {
  type LongstaffSchwartz,
  type LongstaffSchwartzParameters,
  longstaffSchwartz,
  longstaffSchwartzGreeks,
  longstaffSchwartzPrice,
} from "./model.js";
