// What the Explore and Methods views draw of one request.
import { type PricingRequest, type SamplePaths, samplePaths, type VarianceDensity, varianceDensity } from "@x/pricers";

export { volatilitySmile as smile } from "@x/pricers";

export function paths({ request, seed }: { readonly request: PricingRequest; readonly seed: string }): SamplePaths {
  return samplePaths(request, { paths: 24, seed });
}

export function density(request: PricingRequest): VarianceDensity {
  return varianceDensity(request);
}
