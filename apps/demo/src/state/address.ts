// The page's state as the part of its address after #, which a browser sends to no server.
import type { PricingRequest } from "@x/pricers";
import { branchesOf, branchOf, partOf } from "../form/schema.js";
import type { Catalogue } from "../worker/jobs.js";
import { depthOver, isRecord, valueAt } from "./tree.js";

export const VIEW_NAMES = ["market", "credit", "price", "explore", "methods", "book"] as const;
export type ViewName = (typeof VIEW_NAMES)[number];

export interface Address {
  readonly view: ViewName;
  readonly request: PricingRequest;
  /** The field and the figure that are drawn against each other. */
  readonly x?: string;
  readonly y?: string;
  /** Of the sample paths. */
  readonly seed?: string;
  /** The example files that are open, separated by commas. */
  readonly examples?: string;
  /** The model that the Market view shows: `gaussian`, or else USV. */
  readonly fit?: string;
}

const TEXTS = ["x", "y", "seed", "examples", "fit"] as const;
export const DEEPEST_REQUEST: number = 8;

/** Whether a view shows the market day, and not the request in the form. */
export function isDayView(view: ViewName): view is "market" | "credit" {
  return view === "market" || view === "credit";
}

function usualRequest({ models }: Catalogue): PricingRequest {
  return models[0].presets[0].request;
}

export function hashOf(address: Address, catalogue: Catalogue): string {
  const isIdle = isDayView(address.view) && address.request === usualRequest(catalogue);
  const fields = [
    ["view", address.view],
    ...TEXTS.map((key) => [key, address[key]]),
    ["request", isIdle ? undefined : JSON.stringify(address.request)],
  ];
  const encoded = (text: string): string => encodeURIComponent(text).replace(/%3A|%2C/g, decodeURIComponent);
  return `#${fields.flatMap(([key, text]) => (text ? `${key}=${encoded(text)}` : [])).join("&")}`;
}

/** Checks only what the form needs in order to show the request. Pricing explains the rest beside each field. */
function requestOf(text: string, catalogue: Catalogue): PricingRequest | string {
  let request: unknown;
  try {
    request = JSON.parse(text);
  } catch {
    return "is not JSON; was the link cut short?";
  }
  if (!isRecord(request) || depthOver(request, DEEPEST_REQUEST)) return "is not a pricing request.";
  for (const part of ["model", "instrument"]) {
    const schema = partOf(catalogue.schema, part);
    const type = JSON.stringify(valueAt(request, [part, "type"]))?.slice(0, 60) ?? "missing";
    if (!branchOf(schema, request[part]))
      return `has no known ${part}: its type is ${type}, and the types are ${[...branchesOf(schema).keys()].join(", ")}.`;
  }
  const { greeks: _greeks, ...rest } = request;
  return rest as unknown as PricingRequest;
}

/** `notice` says why a link's request was set aside. */
export function addressOf(hash: string, catalogue: Catalogue): { address: Address; notice?: string } {
  const fields = new URLSearchParams(hash.slice(1));
  const view = VIEW_NAMES.find((name) => name === fields.get("view")) ?? (fields.has("request") ? "price" : "market");
  const texts = Object.fromEntries(TEXTS.map((key) => [key, fields.get(key) ?? undefined]));
  const [text, usual] = [fields.get("request"), usualRequest(catalogue)];
  const request = text === null ? usual : requestOf(text, catalogue);
  if (typeof request !== "string") return { address: { ...texts, view, request } };
  return {
    address: { ...texts, view, request: usual },
    notice: `The link's request ${request} A preset is shown instead.`,
  };
}
