import { BitwrightError, fromBytes, type Limits, type Options, u8 } from "bitwright";
import { followTcp, type ReassemblyLimits } from "bitwright/net";
import { parseFlags, wholeNumber } from "../arguments";
import { quote } from "../escape";
import { Misuse } from "../problem";
import { limitsInForce } from "./heap";
import { isRecord } from "./json-values";

const FLAGS = {
  hex: { type: "string", multiple: true },
  ctx: { type: "string" },
  limit: { type: "string", multiple: true },
  tcp: { type: "string" },
  udp: { type: "string" },
  message: { type: "string" },
  html: { type: "boolean" },
  update: { type: "boolean" },
  "to-hex": { type: "boolean" },
  "no-check": { type: "boolean" },
} as const;

export type Flag = keyof typeof FLAGS;

/** The library's default. */
const FRAME_BYTES = 2 ** 24;

/** What the flags ask for. */
export interface Settings {
  /** What every read and write is given. It has no limits unless some are set, as they cost time at each call. */
  readonly options: Pick<Options, "ctx" | "limits">;
  readonly frameBytes: number;
  readonly reassembly: Partial<ReassemblyLimits>;
  /** The message of a capture to explain, from 1. */
  readonly message: number;
  readonly html: boolean;
  readonly update: boolean;
  readonly toHex: boolean;
  readonly check: boolean;
}

export interface Arguments extends Settings {
  readonly module: string;
  readonly type: string;
  readonly port: { readonly tcp: number } | { readonly udp: number } | undefined;
  /** The limits of values that `--limit` sets. */
  readonly givenLimits: Partial<Limits> | undefined;
  /** Whether a flag is given that only a capture has a use for. */
  readonly needsCapture: boolean;
  /** One of these two is given, if the command takes an input. */
  readonly file: string | undefined;
  readonly hex: string | undefined;
}

function contextOf(text: string): object {
  let ctx: unknown;
  try {
    ctx = JSON.parse(text);
  } catch {
    // It is refused below.
  }
  if (isRecord(ctx)) return ctx;
  throw new Misuse(`--ctx takes a JSON object, as in --ctx '{"version":2}', not ${quote(text)}`);
}

/** The library lists the names of its limits when it is given another. */
function namesKnownTo(use: (limits: object) => unknown): readonly string[] {
  try {
    use({ "": 0 });
  } catch (error) {
    if (error instanceof BitwrightError && error.choices) return error.choices;
    throw error;
  }
  return [];
}

/** Those of values, and those of reassembly. */
function limitsOf(given: readonly string[]): [Partial<Limits>, Partial<ReassemblyLimits>] {
  const groups = [
    namesKnownTo((limits) => fromBytes(u8, Uint8Array.of(0), { limits })),
    namesKnownTo((limits) => followTcp([], { limits })),
  ];
  const entries = given.map((text) => {
    const [, name, value] = /^(\w+)=(.*)$/s.exec(text) ?? [];
    if (!name) throw new Misuse(`--limit takes NAME=N, as in --limit depth=1000, not ${quote(text)}`);
    if (!groups.flat().includes(name))
      throw new Misuse(`there is no limit ${name}; the limits are ${groups.flat().join(", ")}`);
    return [name, wholeNumber(`--limit ${name}`, value, 0)] as const;
  });
  const [ofValues, ofReassembly] = groups.map((names) => entries.filter(([name]) => names.includes(name)));
  return [Object.fromEntries(ofValues), Object.fromEntries(ofReassembly)];
}

function portOf({ tcp, udp }: { tcp?: string; udp?: string }): Arguments["port"] {
  if (tcp !== undefined && udp !== undefined) throw new Misuse("give --tcp or --udp, not both");
  if (tcp !== undefined) return { tcp: wholeNumber("--tcp", tcp, 0, 0xffff) };
  return udp === undefined ? undefined : { udp: wholeNumber("--udp", udp, 0, 0xffff) };
}

/** A command takes an input if `flags` has "hex". */
export function parseArguments(args: string[], flags: readonly Flag[]): Arguments | "help" | "version" {
  const own = Object.fromEntries(flags.map((flag) => [flag, FLAGS[flag]])) as typeof FLAGS;
  const afterHex = args.includes("--hex") ? (args[args.indexOf("--hex") + 1] ?? "-") : "";
  if (flags.includes("to-hex") && /^-|\./.test(afterHex))
    throw new Misuse("--hex TEXT gives the input; for output in hex, use --to-hex");
  const { values, positionals } = parseFlags(args, own);
  if (values.help || values.version) return values.help ? "help" : "version";
  const [hex, secondHex] = values.hex ?? [];
  if (secondHex !== undefined) throw new Misuse("--hex can be given only once");
  const wanted = flags.includes("hex") && hex === undefined ? 3 : 2;
  if (positionals.length < wanted) {
    const missing = [
      'no MODULE is given; name a file, or a package such as "bitwright/net"',
      "no TYPE is given; name an export of the module",
      'no INPUT is given; name a file, or "-" for standard input, or use --hex TEXT',
    ];
    throw new Misuse(missing[positionals.length]);
  }
  if (positionals.length > wanted) {
    const mend = hex === undefined ? "" : "; --hex TEXT is the input, and needs quotes if it has spaces";
    throw new Misuse(`${quote(positionals[wanted])} is one argument too many${mend}`);
  }
  const [module, type, file] = positionals;
  const [given, reassembly = {}] = values.limit ? limitsOf(values.limit) : [];
  const limits = limitsInForce(undefined, given);
  return {
    module,
    type,
    port: portOf(values),
    givenLimits: given,
    needsCapture: values.message !== undefined || Object.keys(reassembly).length > 0,
    file,
    hex,
    options: {
      ctx: values.ctx === undefined ? undefined : contextOf(values.ctx),
      limits,
    },
    frameBytes: limits?.frameBytes ?? FRAME_BYTES,
    reassembly,
    message: wholeNumber("--message", values.message ?? "1", 1),
    html: values.html === true,
    update: values.update === true,
    toHex: values["to-hex"] === true,
    check: !values["no-check"],
  };
}
