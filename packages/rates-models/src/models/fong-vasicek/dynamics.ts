/** The pricing-measure coefficients: dr = (α (r̄ − r) + λ v) dt + √v dW,  dv = (μ − κ v) dt + ξ √v dZ,  dW dZ = ρ dt. */
export interface Dynamics {
  readonly alpha: number;
  readonly longRunRate: number;
  readonly lambda: number;
  readonly mu: number;
  readonly kappa: number;
  readonly xi: number;
  readonly rho: number;
}
