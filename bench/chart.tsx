import { render } from "xml-tsx";
import { ratio } from "./report.ts";

const COLOURS = ["#1f6feb", "#8c959f", "#c9ced4"];
const [WIDTH, LEFT, RIGHT, TOP, BAR, GAP] = [720, 170, 60, 76, 13, 14];

/** A bar chart of times as multiples of the template's. */
export function drawChart(series: string[], groups: { name: string; values: number[] }[]): string {
  const scale = (WIDTH - LEFT - RIGHT) / Math.max(...groups.flatMap(({ values }) => values));
  const step = series.length * BAR + GAP;
  const bottom = TOP + groups.length * step;
  const x = (value: number): number => Math.round(LEFT + value * scale);
  const title = "Time from data to bytes, against a hand-written template (shorter is faster)";
  const chart = (
    <svg
      xmlns="http://www.w3.org/2000/svg"
      width={WIDTH}
      height={bottom + 20}
      font-family="sans-serif"
      font-size="12"
      fill="#24292f"
      role="img"
    >
      <title>{title}</title>
      <rect width="100%" height="100%" fill="#fff" />
      <text x="16" y="26" font-size="15" font-weight="bold">
        {title}
      </text>
      {series.map((name, i) => (
        <g transform={`translate(${LEFT + 45 * i * (i + 1)} 44)`}>
          <rect width="11" height="11" fill={COLOURS[i]} />
          <text x="16" y="10">
            {name}
          </text>
        </g>
      ))}
      {groups.map(({ name, values }, row) => (
        <g transform={`translate(0 ${TOP + row * step})`}>
          <text x={LEFT - 10} y={(series.length * BAR) / 2 + 4} text-anchor="end">
            {name}
          </text>
          {values.map((value, i) => (
            <>
              <rect
                x={LEFT}
                y={i * BAR}
                width={x(value) - LEFT}
                height={BAR - 2}
                fill={COLOURS[i]}
              />
              <text x={x(Math.max(value, 1)) + 5} y={i * BAR + 10} font-size="11">
                {ratio(value)}
              </text>
            </>
          ))}
        </g>
      ))}
      <path d={`M${x(1)} ${TOP - 8}V${bottom - 6}`} stroke="#24292f" stroke-dasharray="3 3" />
      <text x={x(1)} y={bottom + 8} text-anchor="middle" font-size="11">
        template
      </text>
    </svg>
  );
  return `${render(chart, { indent: 2 })}\n`;
}
