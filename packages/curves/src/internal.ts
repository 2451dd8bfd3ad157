// For the other packages of Tenor. Nothing here is promised to stay.
export { DAYS_A_YEAR, yearsBetween } from "./day-count.js";
