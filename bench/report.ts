/** Prints a Markdown table, so that the figures can go into the docs as they are. */
export function printTable(title: string, heading: string[], rows: string[][]): void {
  const line = (cells: string[]): string => `| ${cells.join(" | ")} |`;
  console.log(
    [`\n${title}\n`, line(heading), `|${"---|".repeat(heading.length)}`, ...rows.map(line)].join(
      "\n",
    ),
  );
}

export const ratio = (value: number): string => `${value.toFixed(value < 10 ? 2 : 1)}×`;

export const duration = (ms: number): string =>
  ms < 1 ? `${(ms * 1000).toPrecision(3)} µs` : `${Number(ms.toPrecision(3))} ms`;
