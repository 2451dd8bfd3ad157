export { portfolioLosses } from "./conditioned-losses.js";
export type { LossProbability, LossRisk } from "./loss-grid.js";
export type { BondPortfolio, Holding } from "./portfolio.js";
export { portfolioLossesMonteCarlo } from "./simulated-losses.js";
export { portfolioMonteCarlo, portfolioValue } from "./value.js";
