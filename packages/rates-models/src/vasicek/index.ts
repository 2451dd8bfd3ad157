export { type Vasicek, type VasicekParameters, vasicek } from "./model.js";
