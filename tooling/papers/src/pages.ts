import type { Page } from "./page.js";
import { BASU } from "./sources/basu.js";
import { BOAFO_YIRENKYI } from "./sources/boafo-yirenkyi.js";
import { REPPLINGER } from "./sources/repplinger.js";
import { TAHANI_LI } from "./sources/tahani-li.js";

export const PAGES: readonly Page[] = [TAHANI_LI, REPPLINGER, BASU, BOAFO_YIRENKYI];
