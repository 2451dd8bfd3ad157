// A made-up day of quotes, of about the size and shape of a real one.

export const valuationDate = "2025-02-10";
const TERMS = [1, 2, 3, 5, 7, 10, 15, 20, 40];

export function quotesCurve(index = "SOFR", level = 0.04, more = {}) {
  const quotes = TERMS.map((years) => ({ type: "swap", term: `${years}y`, rate: level + 0.003 * Math.log(years) }));
  return { type: "quotes", index, quotes, ...more };
}

export const EXPIRIES = ["6m", "1y", "2y", "5y", "10y", "20y"];
export const TENORS = ["1y", "2y", "5y", "10y", "20y"];
export const years = (term) => Number.parseFloat(term) / (term.endsWith("m") ? 12 : 1);
export const level = (expiry, tenor) => 0.011 - 0.0006 * Math.sqrt(expiry) - 0.0003 * Math.sqrt(tenor);
export const smile = (offset, expiry) => (0.04 * offset + 3 * offset ** 2) / expiry ** 0.2;

export function swaptionQuotes(index = "SOFR", offsets = [-0.02, -0.01, 0, 0.01, 0.02]) {
  return EXPIRIES.flatMap((expiry) =>
    TENORS.flatMap((tenor) =>
      offsets.map((strikeOffset) => ({
        id: `${expiry}x${tenor}${strikeOffset ? `@${strikeOffset}` : ""}`,
        instrument: { type: "swaption", side: "payer", index, expiry, tenor, fixedRate: "atm" },
        measure: "normalVolatility",
        value: level(years(expiry), years(tenor)) + smile(strikeOffset, years(expiry)),
        strikeOffset,
      })),
    ),
  );
}

export function capQuotes(index = "SOFR") {
  return ["1y", "2y", "5y", "10y"].flatMap((maturity) =>
    [0.02, 0.035, 0.05, 0.065].map((strike) => ({
      id: `${maturity}@${strike}`,
      instrument: { type: "cap", index, start: "6m", maturity, strike },
      measure: "normalVolatility",
      value: 0.009 + 0.0004 * Math.log(years(maturity)) + 2 * (strike - 0.04) ** 2,
    })),
  );
}

export function marketDay(index = "SOFR") {
  const quotes = [...swaptionQuotes(index), ...capQuotes(index)];
  return index.startsWith("EURIBOR")
    ? {
        valuationDate,
        curve: quotesCurve("ESTR", 0.035),
        projectionCurve: quotesCurve(index),
        volatilities: { quotes },
      }
    : { valuationDate, curve: quotesCurve(index), volatilities: { quotes } };
}

/** The curve with each quote that `chosen` picks raised. */
export function raised(curve, rise, chosen = () => true) {
  const move = (value, i) => (chosen(i) ? value + rise : value);
  if (curve.quotes) return { ...curve, quotes: curve.quotes.map((one, i) => ({ ...one, rate: move(one.rate, i) })) };
  return curve.yields ? { ...curve, yields: curve.yields.map(move) } : { ...curve, rates: curve.rates.map(move) };
}

/** A derivative of fourth order. */
export function slope(value, step) {
  return (8 * (value(step) - value(-step)) - value(2 * step) + value(-2 * step)) / (12 * step);
}
