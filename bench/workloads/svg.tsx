import { attribute } from "../escape.ts";
import { DECLARATION, fresh, type Workload } from "./workload.ts";

const SVG = "http://www.w3.org/2000/svg";

const bars = fresh(
  Array.from({ length: 2000 }, (_, i) => ({
    id: `bar-${i}`,
    x: i * 2.5,
    y: (i * 37) % 400,
    height: 400 - ((i * 37) % 400),
    fill: `hsl(${i % 360} 60% 50%)`,
    label: i % 8 === 0 ? `R&D "${i}"` : `Week ${i}`,
  })),
);

type BarData = (typeof bars)[number];

const Bar = ({ bar }: { bar: BarData }) => (
  <rect
    id={bar.id}
    x={bar.x}
    y={bar.y}
    width="2"
    height={bar.height}
    fill={bar.fill}
    stroke="none"
    aria-label={bar.label}
  />
);

const rect = (bar: BarData): string =>
  `<rect id="${attribute(bar.id)}" x="${bar.x}" y="${bar.y}" width="2" height="${bar.height}" fill="${attribute(bar.fill)}" stroke="none" aria-label="${attribute(bar.label)}"/>`;

const fields = (bar: BarData) => ({
  "@id": bar.id,
  "@x": bar.x,
  "@y": bar.y,
  "@width": "2",
  "@height": bar.height,
  "@fill": bar.fill,
  "@stroke": "none",
  "@aria-label": bar.label,
});

export const svg = (): Workload => ({
  name: "SVG, 16,000 attributes",
  tree: () => (
    <svg xmlns={SVG}>
      {bars.map((bar) => (
        <Bar bar={bar} />
      ))}
    </svg>
  ),
  template: () => `${DECLARATION}<svg xmlns="${SVG}">${bars.map(rect).join("")}</svg>`,
  object: () => ({ svg: { "@xmlns": SVG, rect: bars.map(fields) } }),
});
