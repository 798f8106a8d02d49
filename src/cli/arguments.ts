import { parseArgs } from "node:util";
import type { ParseOptions } from "../parser/options.ts";

export const HELP = `Usage: xml-tsx generate <file.xsd | file.wsdl> [-o out.ts] [--map URL=FILE]...
       xml-tsx convert <file.xml> [-o out.tsx]

  generate  Writes typed components for a schema, and a client for a WSDL.
  convert   Writes a TSX component that renders a sample.

The file "-", or none, is standard input.

  -o, --output FILE      Write to a file instead of standard output
      --map URL=FILE     Read an import's location, or its namespace, from a local file
      --encoding NAME    Read the input in this encoding, whatever it declares
      --lenient          Accept blank lines before the declaration, or a wrong encoding in it
      --entity NAME=XML  Supply an entity that is external or not declared
      --max-size N, --max-nodes N, --max-depth N, --max-attributes N, --max-entity-expansion N
                         Raise a limit of the parser
  -h, --help
  -v, --version

Exit status: 0 on success, 1 if the input or a file is at fault, 2 if the command line is.
`;

export class UsageError extends Error {}

export interface Arguments {
  command: "generate" | "convert" | "help" | "version";
  /** Undefined for the standard streams. */
  input?: string;
  output?: string;
  map: Map<string, string>;
  parseOptions: ParseOptions;
}

const LIMITS = ["maxSize", "maxNodes", "maxDepth", "maxAttributes", "maxEntityExpansion"];

const flagFor = (option: string): string =>
  option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

export function readArguments(args: string[]): Arguments {
  const { values, positionals } = parse(args);
  const [command, input, extra] = positionals;
  if (values.help || values.version) {
    return { command: values.help ? "help" : "version", map: new Map(), parseOptions: {} };
  }
  if (command !== "generate" && command !== "convert") {
    throw new UsageError(command ? `Unknown command ${command}` : "Give a command");
  }
  if (extra !== undefined) throw new UsageError(`${command} takes one file`);
  if (values.map && command === "convert") throw new UsageError("--map is for generate");

  const limits = LIMITS.map((name) => {
    const given = (values as Record<string, unknown>)[flagFor(name)];
    if (given !== undefined && !/^[1-9]\d*$/.test(`${given}`)) {
      throw new UsageError(`--${flagFor(name)} takes a whole number`);
    }
    return [name, given && Number(given)];
  });
  return {
    command,
    input: input === "-" ? undefined : input,
    output: values.output === "-" ? undefined : values.output,
    // A URL may have "=" in its query, and an entity's text may too.
    map: new Map(pairs(values.map, /^(.+)=(.+)$/s, "--map takes URL=FILE")),
    parseOptions: {
      encoding: values.encoding,
      lenient: values.lenient,
      entities: Object.fromEntries(
        pairs(values.entity, /^([^=]+)=(.*)$/s, "--entity takes NAME=XML"),
      ),
      ...Object.fromEntries(limits),
    },
  };
}

/** Rewords the library's advice about options as advice about flags. */
export function withFlags(message: string): string {
  return message
    .replace(/(?<=Raise )max\w+/, (name) => `--${flagFor(name)}`)
    .replace("set lenient: true", "add --lenient")
    .replace("in the entities option", "with --entity")
    .replace("the encoding option", "with --encoding");
}

function parse(args: string[]) {
  try {
    return parseArgs({
      args,
      allowPositionals: true,
      options: {
        output: { type: "string", short: "o" },
        map: { type: "string", multiple: true },
        encoding: { type: "string" },
        lenient: { type: "boolean" },
        entity: { type: "string", multiple: true },
        help: { type: "boolean", short: "h" },
        version: { type: "boolean", short: "v" },
        ...(Object.fromEntries(
          LIMITS.map((name) => [flagFor(name), { type: "string" }]),
        ) as object),
      },
    });
  } catch (error) {
    throw new UsageError((error as Error).message.replace(/\.\s.*/s, ""));
  }
}

function pairs(given: string[] | undefined, form: RegExp, advice: string): [string, string][] {
  return (given ?? []).map((pair) => {
    const [, name, value = ""] = form.exec(pair) ?? [];
    if (name === undefined) throw new UsageError(advice);
    return [name, value];
  });
}
