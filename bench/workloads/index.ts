import { cjk } from "./cjk.tsx";
import { rss } from "./rss.tsx";
import { sitemap } from "./sitemap.tsx";
import { soap } from "./soap.tsx";
import { svg } from "./svg.tsx";

export const workloads = [soap, () => rss(20), () => rss(1000), sitemap, svg, cjk];
