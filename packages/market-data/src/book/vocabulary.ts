// A blotter's words. The fields themselves come from the catalogue of @x/pricers, and an entry here whose field or value
// the catalogue lacks has no effect. Phrases are written as in ../columns/vocabulary.ts.

/** Other headings of a field, or of a role that is no field: `id`, `direction`, `structure` and `quantity`. */
export const HEADINGS: Readonly<Record<string, string>> = {
  id: `=trade id, =deal id, =trade ref, =trade reference, =trade number, =trade no, =deal number, =deal no, =deal ref,
    =deal, =trade, =ticket, =ticket id, =ticket number, =ref, =reference, =identifier, =position id, =contract id, =quote id`,
  type: `=product, =product type, =instrument, =instrument type, =trade type, =deal type, =security type, =contract type,
    =kind, =cap floor, =produkt`,
  side: `pay receive, pay rec, pay rcv, receive pay, rec pay, payer receiver, payer or receiver, pay or receive, =p r,
    =pay rec fixed, =pay receive fixed, =fixed leg, =fixed side, =swaption type, =swap type, =swap direction`,
  right: "call put, put call, call or put, put or call, =c p, =p c, =option type, =cp flag",
  exercise: "=style, exercise style, exercise type, option style",
  direction: `buy sell, sell buy, buy or sell, bought sold, long short, long or short, =b s, =l s, =direction, =dir, =sign,
    =way, =action, =trade direction, =trade side, =our side, =option position`,
  structure: "=structure, =expiry x tenor, =expiry tenor, =expiry into tenor",
  quantity: "=quantity, =qty, =contracts, =lots, =units, =position, =holding, =number of contracts, =multiplier",
  notional: `notional amount, notional amt, notional value, notional principal, nominal, nominal amount, nominal value,
    =principal, principal amount, principal amt, nominal amt, face amt, =face, face value, face amount, par amount, par value, =amount, =size, =trade size,
    =position size, notl, ntl, nennwert, nocional`,
  expiry: `expiry date, expiration, expiration date, =expires, =exp, =exp date, option expiry, option expiry date,
    option expiration, option maturity, option tenor, option term, exercise date, time to expiry`,
  tenor:
    "swap tenor, swap term, swap length, underlying tenor, underlying term, =tail, =term, swap maturity, swap end date",
  maturity: `maturity date, =mat, =mat date, =end, end date, termination, termination date, final maturity,
    redemption date, time to maturity, bond maturity`,
  start: "start date, =effective, effective date, accrual start, dated date, first reset",
  fixedRate: "=rate, =fixed, =swap rate, fixed coupon, =contract rate",
  strike: "strike rate, strike price, exercise price, =k, =cap rate, =floor rate, =strike level",
  couponRate: "coupon, cpn, =kupon",
  frequency: `freq, payment frequency, payment freq, pay frequency, pay freq, fixed frequency, fixed freq,
    fixed leg frequency, coupon frequency, coupon freq, cpn freq, payments per year, coupons per year`,
  dayCount: `day count convention, day count basis, day counter, day count fraction, =dcc, =dcf, =basis, day basis,
    fixed day count, fixed basis, accrual basis`,
  floatFrequency: "floating frequency, float freq, floating freq, floating leg frequency",
  floatDayCount: "floating day count, float basis, floating basis",
  index: "=float index, =floating index, =rate index, =floating rate index",
  settlement: "=settlement type, =settlement method",
  calendar: "holiday calendar, =holidays",
  businessDayRule: "business day convention, bdc, bus day conv, business day adjustment",
  endOfMonth: "=eom",
  recovery: "recovery rate",
  fixing: "last fixing, current fixing, fixing rate",
  callFrom: "first call date, next call date, first call",
  putFrom: "first put date, next put date, first put",
};

/** Headings that may or may not be a field, and so stop a file that lacks it. */
export const DOUBTFUL: Readonly<Record<string, string>> = {
  notional: "=balance, =outstanding, =volume, =par, =amt, =exposure, current face, principal",
  callFrom: "call date",
  putFrom: "put date",
};

/**
 * Fields whose names are also common words in other headings. They are not looked for among other words, and a column
 * that has one as its heading, over dates or plain numbers that the field cannot be, is about something else.
 */
export const HOMONYMS: readonly string[] = ["accrual", "bond", "index", "name", "settlement", "spread"];

/** A heading with one of these words holds no term of the trade, whatever else it says. */
export const BYSTANDERS: string = `currency, ccy, source, comment, comments, note, notes, description, premium, fee, pv, npv,
  mtm, pnl, market, delta, vega, dv 01, trade date, settlement, settle, bucket, limit, year end, atm`;

/** What a heading may carry beside its name without being another thing. */
export const CURRENCIES: string =
  "usd, eur, gbp, jpy, chf, cad, aud, nzd, sek, nok, dkk, cny, hkd, sgd, zar, pln, inr, mxn, brl";

/** For a type of instrument that lacks a field, the fields that it may mean instead. */
export const STAND_INS: Readonly<Record<string, readonly string[]>> = {
  strike: ["fixedRate"],
  fixedRate: ["strike", "couponRate", "coupon"],
  couponRate: ["coupon", "fixedRate"],
  coupon: ["couponRate", "fixedRate"],
};

/**
 * What the words in a cell say, as `field=value`. A word that is listed more than once takes the first meaning that the
 * row's type has, and `sign` is that of the notional.
 */
export const WORDS: Readonly<Record<string, string>> = {
  "type=swaption": "swaptions, swap option, swpt, swptn",
  "type=cap": "caps",
  "type=floor": "floors",
  "type=zero-bond": "zero, zero coupon, zero coupon bond, zcb, discount bond, strip",
  "type=coupon-bond": "bond, bonds, fixed bond, fixed rate bond, fixed coupon bond, bullet bond",
  "type=zero-bond-option": "zero coupon bond option, zcb option",
  "type=swap": "irs, swaps",
  "type=cds": "credit default swap, default swap, single name cds",
  "type=cds-option":
    "cds swaption, credit default swap option, credit default swaption, cds index option, index cds option",
  "side=payer": "pay, p, pays, payers, pay fixed, pay fix, fixed payer, receive float, receive floating, rec float",
  "side=receiver": `receive, r, rec, rcv, recv, receives, receivers, receive fixed, rec fixed, rcv fixed, fixed receiver,
    pay float, pay floating`,
  "side=buyer": "buy, b, bought, buy protection, protection buyer",
  "side=seller": "sell, s, sold, sell protection, protection seller",
  "right=call": "c",
  "right=put": "p",
  "sign=1": "buy, b, bought, bot, buyer, long, l, purchase, purchased, kauf",
  "sign=-1": "sell, s, sold, sld, seller, short, sale, write, written, verkauf",
  "exercise=european": "e, euro, eur opt",
  "exercise=bermudan": "b, berm, bermuda",
  "exercise=american": "a, amer",
  "idle=": "interest rate, ir, vanilla, plain, otc, option",
};

/** Other spellings of the values of any field. */
export const SPELLINGS: Readonly<Record<string, string>> = {
  "ACT/360": "a 360",
  "ACT/365F": "a 365, a 365 f",
  "ACT/ACT": "a a",
  "30/360": "bond basis, 30 360 bond basis, thirty 360",
  "modified-following": "mf, mod following, mod foll, mod fol",
  "modified-preceding": "mp, mod preceding",
  following: "f, foll",
  US: "usd, nyc, new york, united states",
  UK: "gbp, lon, london, united kingdom",
  JP: "jpy, tky, tokyo, japan",
  TARGET: "eur, target 2, tgt",
};

/** Headings over cells of yes and no, and the words that a yes and a no stand for. */
export const SWITCHES: Readonly<Record<string, readonly [yes: string, no: string]>> = {
  long: ["long", "short"],
  short: ["short", "long"],
  buy: ["buy", "sell"],
  bought: ["buy", "sell"],
  sold: ["sell", "buy"],
  payer: ["payer", "receiver"],
  payfixed: ["payer", "receiver"],
  receiver: ["receiver", "payer"],
  call: ["call", "put"],
  put: ["put", "call"],
  bermudan: ["bermudan", ""],
  american: ["american", ""],
};
