// Messages of PostgreSQL's protocol, version 3, for simple queries ("Message Formats" in its manual).
import {
  array,
  byteLength,
  bytes,
  count,
  field,
  i16,
  i32,
  mapOf,
  oneOf,
  string,
  Struct,
  terminated,
  u16,
  u32,
} from "bitwright";

const text = field(string(), terminated(0));
const letter = field(string("ascii"), count(1));
const lengthWithItself = byteLength(i32, { plus: -4 });

class StartupBody {
  @u16 major = 3;
  @u16 minor = 0;
  @mapOf(text, text) @terminated(0) parameters!: Map<string, string>;
}

/** The first message of a client, which alone has no type. */
export class Startup extends Struct {
  @field(StartupBody) @lengthWithItself body!: StartupBody;
}

export class Query {
  @text sql!: string;
}

export class Terminate {}

export class ClientMessage extends Struct {
  @letter type!: string;
  @oneOf("type", { Q: Query, X: Terminate }, bytes) @lengthWithItself body!: Query | Terminate | Uint8Array;
}

export class Column {
  @text name!: string;
  @u32 table = 0;
  @i16 attribute = 0;
  @u32 dataType!: number;
  @i16 size = -1;
  @i32 modifier = -1;
  @i16 format = 0;
}

export class RowDescription {
  @array(Column) @count(i16) columns!: Column[];
}

export class DataRow {
  /** In the text format. NULL is `undefined`. */
  @array(field(string(), count(i32, { absent: -1 }))) @count(i16) values!: (string | undefined)[];
}

export class CommandComplete {
  @text tag!: string;
}

export class ErrorResponse {
  @mapOf(letter, text) @terminated(0) fields!: Map<string, string>;
}

export class ReadyForQuery {
  @letter status!: string;
}

export class ServerMessage extends Struct {
  @letter type!: string;

  @oneOf(
    "type",
    { D: DataRow, T: RowDescription, C: CommandComplete, E: ErrorResponse, Z: ReadyForQuery },
    bytes,
  )
  @lengthWithItself
  body!: DataRow | RowDescription | CommandComplete | ErrorResponse | ReadyForQuery | Uint8Array;
}
