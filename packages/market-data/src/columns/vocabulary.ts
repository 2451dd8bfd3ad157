// What headings, titles and unit rows can say. Each entry lists the phrases for one meaning, in lower case and without
// accents. Spaces, underscores and punctuation inside a phrase do not count, and the longest phrase wins. A phrase that
// starts with "=" counts only as the whole of a heading.

/** What a column may hold. */
export const NAMES = {
  date: `date, dates, observation date, time period, timestamp, datetime, datum, fecha, =data, =dt, =yyyymm, =yyyymmdd,
    基準日, 日付, 日期, дата`,
  asOf: `as of, as at, as of date, valuation date, curve date, reference date, ref date, evaluation date, pricing date,
    quote date, trade date, business date, market date, close of business, cob, cob date, today, stichtag`,
  start: `start, start date, effective date, accrual start, from date, =from, settle date, settlement date, spot date,
    value date, issue date, reset date, fixing date`,
  maturity: `maturity, maturities, mat, mty, matu, term, terms, pillar, pillars, node, vertex, bucket, horizon, =to, =end,
    maturity date, mat date, pillar date, node date, end date, payment date, pay date, termination date, to date,
    laufzeit, restlaufzeit, falligkeit, maturite, echeance, duree, plazo, vencimiento, prazo, scadenza, looptijd, 期間, 期限`,
  yearFraction: `year fraction, year fractions, year frac, yr frac, yf, ttm, time to maturity, =t, =time, =times, =tau`,
  tenor: "tenor, tenors, tenour",
  swapTenor: `swap tenor, swap tenors, swap term, swap length, swap maturity, swap maturities, underlying, tail, tails,
    underlying tenor, underlying term, underlying maturity, underlying swap, length`,
  indexTenor: "index tenor, rate tenor, float tenor, reset tenor, caplet tenor, libor tenor",
  expiry: `expiry, expiries, expiration, expirations, expires, exp, expiry date, expiration date, exercise date, exercise,
    option, option tenor, option tenors, option term, option maturity, option maturities, option length, opt, tte`,

  discount: `discount, discounts, discount factor, discount factors, disc factor, disc fact, df, dfs, =disc, =factor,
    discount function, zero price, zero coupon price, zero coupon prices, zero coupon bond price, zcb price, zc price,
    =zcb, =p 0 t, =p t, =b 0 t, =d t, =d 0 t, =z 0 t, =pv factor, diskontfaktor, diskontfaktoren, abzinsungsfaktor,
    facteur d actualisation, factor de descuento, fator de desconto, fattore di sconto, 割引係数`,
  zero: `zero, zeros, zeroes, zero coupon, zc, zcy, zcyc, spot, spots, spot rate, zero rate, zerozins, nullkupon, kassazins,
    cupon cero`,
  par: `par, par yield, par rate, par swap, constant maturity, constant maturities, cmt`,
  forward: `forward, forwards, fwd, fwds, forward rate, forward zero, forward par, forward swap, forward swap rate,
    instantaneous, atm rate, atm forward, terminzins`,
  swap: "swap, swaps, swap rate, irs, ois",
  rate: `rate, rates, yield, yields, yld, ytm, yield to maturity, discount rate, discount rates, interest, =r, =y, =r t,
    zins, zinssatz, rendite, taux, rendement, tasa, taxa, tasso, rente, ranta, 金利, 利率, 收益率`,
  value: "value, values, obs value, quote, quotes, level, =market, wert, valeur, valor",
  price: "price, prices, premium, premiums, premia, npv, =pv, market value, market price",
  spread: "spread, spreads, spr, sprd, skew, oas, cds",
  coupon: "coupon, coupons, coupon rate, cpn",

  volatility: "volatility, volatilities, vol, vols, vola, sigma, iv, ivol, nvol, lnvol, slnvol, bpvol, bvol",
  strike: "strike, strikes, strike rate, strike price, stk, =k, fixed rate, cap rate, atm strike, absolute strike",
  offset: `offset, offsets, strike offset, strike offsets, strike spread, strike spreads, relative strike,
    relative strikes, rel strike, atm offset, atm spread, spread to atm, moneyness, relative to atm, from atm,
    from the forward, relative to the forward`,
  shift: "shift, shifts, displacement, vol shift, lognormal shift, black shift",
  weight: "weight, weights, wgt",

  unit: "unit, units, uom, term unit, tenor unit, time unit, period unit, maturity unit, unit measure, einheit",
  compounding: `compounding, compounded, compound, comp, compounding frequency, coupon frequency, payment frequency,
    pay freq, fixed frequency, fixed freq, coupons per year, payments per year, periods per year, coupons a year`,
  frequency: "frequency, freq",
  dayCount: "day count, day counter, dcc, =basis, day basis",
  kind: `type, kind, instrument, inst, product, rate type, quote type, vol type, volatility type, curve type, measure,
    model, convention`,
  curve: "=curve, curve name, curve id, currency, ccy, =index, index name, country, rating",
  series: "series, series id, series name, series code, ticker, symbol, =key, =code, variable, indicator",
  id: "=id, quote id, =name, =label",

  swaption: "swaption, swaptions",
  cap: "cap, caps, cap floor, caps floors, caps and floors",
  floor: "floor, floors",
  caplet: "caplet, caplets, optionlet, optionlets, floorlet, floorlets",
  future: "future, futures, fut, fra, fras, eurodollar",

  /** Figures that stand beside a rate, and are never the rate. */
  other: `change, changes, chg, diff, delta, vega, dv 01, pv 01, duration, convexity, annuity, volume, turnover, open,
    high, low, previous, prev, prior, percentile, flag, flags, status, error, residual, std, stdev, count, accrual,
    decimals, multiplier, mult, shifted rate, bump, term premium, business days, unnamed, return, returns, target`,
} as const;

export type Name = keyof typeof NAMES;

/** What else a text may say of its figures. */
export const TRAITS = {
  units: {
    percent: "%, percent, per cent, percentage, percentage points, pct, pcpa, prozent, pourcent, pourcentage",
    bp: "bp, bps, basis point, basis points, bpvol, bppa, bp day, bps day, daily bp, basispunkte",
    decimal: "decimal, =decimals, in decimals, as decimals",
  },
  timeUnit: {
    days: "d, dy, day, days, calendar days, dtm, tag, tage, tagen, jour, jours, dia, dias, giorni, 日",
    weeks: "w, wk, wks, week, weeks, woche, wochen, semaine, semaines, semana, semanas",
    months:
      "m, mo, mos, mth, mths, mon, month, months, monat, monate, monaten, mois, mes, meses, mesi, 月, 个月, ヶ月, か月",
    years: "y, yr, yrs, year, years, jahr, jahre, jahren, ans, annee, annees, ano, anos, anni, jaar, 年",
  },
  scale: {
    thousands: "k, 000, 000 s, 1000, 1000 s, 1 000, thousand, thousands, tsd",
    millions: "m, mm, mn, mln, mio, mil, mill, million, millions",
    billions: "b, bn, bln, mrd, billion, billions",
  },
  frequency: {
    continuous: "continuous, continuously, cont, cts, cc, nacc, stetig",
    simple: "simple, simply, linear compounding",
    annual: "annual, annually, ann comp, yearly, naca, aer, jahrlich",
    semiannual: `semi, s a, semi ann, semiannual, semiannually, half yearly, nacs, bey, bond equivalent, coupon equivalent,
      halbjahrlich`,
    quarterly: "quarterly, nacq",
    monthly: "monthly, nacm",
    daily: "daily",
  },
  side: {
    mid: "mid, middle, mid market, mid price, px mid",
    last: "last, close, closing, adj close, last price, close price, closing price, px last, settle, settlement price",
    bid: "bid, bid price, px bid, geld",
    ask: "ask, offer, ask price, px ask, brief",
  },
  model: {
    normal: "normal, norm, bachelier, nvol, bpvol, absolute vol",
    black: "black, lognormal, ln, lnvol, bvol",
    shifted: "shifted, displaced, sln, slnvol, shifted lognormal, shifted black",
  },
  dayCount: { "ACT/360": "act 360, actual 360, a 360" },
  basis: {
    real: `real, tips, inflation, linker, linkers, index linked, indexed, breakeven, bkeven, tipsy`,
    bankDiscount: "bank discount, discount basis",
    perDay: "per day, bp day, bps day, daily bp, daily vol, daily normal",
  },
  across: {
    expiry: "expiries across, expiry across, tenors down, tenor down, rows tenor, columns expiry, rows are tenors",
  },
} as const;

export type Traits = { readonly [Trait in keyof typeof TRAITS]?: keyof (typeof TRAITS)[Trait] };

/** Phrases that hold one of the words above and mean nothing of the kind. */
export const IDLE: string = `per annum, per year, annualised, annualized, annual bp vol, annual vol, annual volatility,
  annual volatilities, annual average, annual averages, annual data, quarterly average, quarterly averages, quarterly data,
  real time, forward looking, going forward, last updated, last update, end of day, end of month, month end, year end,
  term structure, long term, short term, medium term, t bill, cont d, decimal places, annual report, quarterly report, quarterly bulletin`;

/** Of the rates in a heading such as "6M EURIBOR swap 10Y", these have a term that is no maturity. */
export const TERM_INDICES: RegExp = /^(\w*ibor|bbsw|cdor|bkbm|jibar|saron|tiie|vs)$/;

// biome-ignore format: a table
export const NUMBER_WORDS: Readonly<Record<string, number>> = {
  one: 1, two: 2, three: 3, four: 4, five: 5, six: 6, seven: 7, eight: 8, nine: 9, ten: 10, eleven: 11, twelve: 12,
  thirteen: 13, fifteen: 15, eighteen: 18, twenty: 20, thirty: 30, forty: 40, fifty: 50,
};

/** Frequencies as a cell abbreviates them. */
// biome-ignore format: a table
export const FREQUENCY_LETTERS: Readonly<Record<string, number>> = {
  a: 1, an: 1, ann: 1, pa: 1, y: 1, s: 2, q: 4, qtr: 4, qtrly: 4, quarter: 4, m: 12, mthly: 12,
};

/** Money-market terms, counted from today. */
// biome-ignore format: a table
export const SHORT_TERMS: Readonly<Record<string, string>> = {
  on: "1d", overnight: "1d", tn: "2d", tomnext: "2d", sn: "3d", spotnext: "3d", sw: "1w", spotweek: "1w",
};

/**
 * Publishers' series codes, and what each says in words. `$1` is the code's number.
 * A code's figures are what its publisher defines them to be, so no title is needed.
 */
export const CODES: readonly (readonly [code: RegExp, words: string])[] = [
  // How often a series is observed, as ISO 8601 writes it
  [/^p\d[dwmy]$/, "observations"],
  // FRED and the Federal Reserve's H.15
  [/^d?gs(\d+)m(?:o)?$/, "$1 months par percent"],
  [/^[dw]?gs(\d+)(?:yr)?$/, "$1 years par percent"],
  [/^[dw]?fii(\d+)$/, "$1 years real par percent"],
  [/^(?:dtb|wtb|tb)(\d)(?:ms)?$/, "$1 months bank discount rate percent"],
  [/^(?:dtb|tb)(\d+)(wk|yr)$/, "$1 $2 bank discount rate percent"],
  [/^[dw]swp(\d+)$/, "$1 years swap percent"],
  [/^t\d+y(?:\d+[ym]|ff|ie|ifr)m?$/, "spread percent"],
  [/^threefy(\d+)$/, "$1 years zero percent"],
  [/^(?:dff|effr|fedfunds)$/, "rate percent"],
  [/^(?:h15\/h15\/)?riflgfc([my])(\d+)_n\.\w+$/, "$2 $1 par percent"],
  [/^(?:h15\/h15\/)?riflgfcy(\d+)_xii_n\.\w+$/, "$1 years real par percent"],
  [/^bc_(\d+)_(\d)month$/, "$1.$2 months par percent"],
  [/^bc_(\d+)(month|year)$/, "$1 $2 par percent"],
  // The Federal Reserve's fitted curves
  [/^sveny(\d\d)$/, "$1 years zero continuous percent"],
  [/^svenpy(\d\d)$/, "$1 years par semiannual percent"],
  [/^(?:sven|tips)\d?f(\d\d)$/, "$1 years forward percent"],
  [/^tipsy(\d\d)$/, "$1 years real zero continuous percent"],
  [/^tipspy(\d\d)$/, "$1 years real par semiannual percent"],
  [/^bkeven\w+$/, "breakeven spread percent"],
  [/^acmy(\d\d)$/, "$1 years zero continuous percent"],
  [/^acm(?:tp|rny)\d\d$/, "term premium percent"],
  // The European Central Bank, the Bundesbank, the Bank of Canada and the Reserve Bank of Australia
  [/^(?:yc\.\S+\.)?sr_(\d\w+)$/, "$1 zero continuous percent"],
  [/^(?:yc\.\S+\.)?py_(\d\w+)$/, "$1 par percent"],
  [/^(?:yc\.\S+\.)?if_(\d\w+)$/, "$1 forward percent"],
  [/^bb\w+\.\S*\.zst\.zi\.\S*\.r(\d\d)xx\.\S*[^s]$/, "$1 years zero annually compounded percent"],
  [/^zc(\d{1,2})(\d\d)yr$/, "$1.$2 years zero continuous"],
  [/^fcmygbag(\d+)d?$/, "$1 years yield percent"],
  // The Bank of England's short, medium and long maturities
  ...Object.entries({ s: 5, m: 10, l: 20 }).flatMap(([letter, years]) =>
    Object.entries({ npy: "par", nzc: "zero", nif: "forward", rzc: "real zero", izc: "inflation zero" }).map(
      ([ending, words]) => [new RegExp(`^iu[dm]a?${letter}${ending}$`), `${years} years ${words} percent`] as const,
    ),
  ),
  // Refinitiv's benchmark bonds
  [/^[a-z]{2}(\d+)([my])t=\w*$/, "$1 $2 yield percent"],
  // Bloomberg, where a letter is a number of months and Z marks weeks
  [/^(?:ussw|usswap|usso|usosfr|eusa|euswe|eeswe|bpsw|bpsws|jyso|jysw|sfsnt)(\d)z(?: .*)?$/, "$1 weeks swap percent"],
  [/^(?:ussw|usswap|usso|usosfr|eusa|euswe|eeswe|bpsw|bpsws|jyso|jysw|sfsnt)(\d+)(?: .*)?$/, "$1 years swap percent"],
  [/^(?:us|eur|bp|jy|sf)00+(\d+)([mw])(?: .*)?$/, "$1 $2 rate percent"],
  [/^(?:gdbr|gukg|gjgb|gfrn|gbtpgr|gcan|gacgb|gt)(\d+)(?:yr?)?(?: .*)?$/, "$1 years yield percent"],
];

/** Bloomberg's swaps of under two years: `USOSFRC` is three months, and `USOSFR1F` eighteen. */
export const MONTH_LETTER_CODE: RegExp = /^(?:usso|usosfr|euswe|eeswe|bpsws|jyso|sfsnt|eusa|ussw)(\d?)([a-k])(?: .*)?$/;
