import type { Contour, ContourIntegral, ContourIntegrand, ContourSettings } from "@x/quadrature";
import { clearOf, invertTransform, type LawShape, SADDLE_HEIGHT } from "@x/quadrature/internal";
import { normalCdf } from "@x/special-fns";

/** Rising points of the real axis, with an integrand's residue at each. */
export interface Poles {
  readonly points: readonly number[];
  readonly residues: readonly number[];
}

/**
 * (1/2πi) ∫ f(z) dz along a contour that passes right of the poles, wherever `near` itself crosses. Each pole is taken
 * out with a Gaussian whose integral is known, so that it does not limit the step.
 */
export function integrateRightOf(
  { points, residues }: Poles,
  f: ContourIntegrand,
  near: Contour,
  shape: LawShape,
  tolerance: number,
  companions: number = 0,
  foresee?: ContourSettings["foresee"],
): ContourIntegral {
  const contour = clearOf(points, near);
  const { crossing } = contour;
  const width = Math.sqrt(2 * SADDLE_HEIGHT) / contour.scale;
  const bend = 0.5 * width * width;
  const heights = points.map((at, k) => residues[k] * Math.exp(-bend * (at - crossing) ** 2));
  const regular: ContourIntegrand = (re, im, out, others) => {
    f(re, im, out, others);
    const size = Math.exp(bend * ((re - crossing) ** 2 - im * im));
    if (size < 1e-18) return;
    const gaussianRe = size * Math.cos(2 * bend * (re - crossing) * im);
    const gaussianIm = size * Math.sin(2 * bend * (re - crossing) * im);
    for (let k = 0; k < points.length; k++) {
      const across = re - points[k];
      const share = heights[k] / (across * across + im * im);
      out.re -= share * (gaussianRe * across + gaussianIm * im);
      out.im -= share * (gaussianIm * across - gaussianRe * im);
    }
  };
  const integral = invertTransform(regular, contour, shape, tolerance, companions, foresee);
  const value = points.reduce((sum, at, k) => sum + residues[k] * normalCdf((at - crossing) * width), integral.value);
  return { value, error: integral.error, companions: integral.companions };
}
