// A TLS record with a ClientHello (RFC 8446, 5.1 and 4.1.2), its server name (RFC 6066, 3) and its protocols (RFC 7301, 3.1).
import {
  array,
  assert,
  assertEq,
  byteLength,
  bytes,
  count,
  field,
  ifLeft,
  magic,
  oneOf,
  string,
  Struct,
  u8,
  u16,
  u24,
} from "bitwright";

const [HANDSHAKE, CLIENT_HELLO, HOST_NAME] = [22, 1, 0];

export class ServerNames {
  @array(field(string("ascii"), magic([HOST_NAME]), count(u16))) @byteLength(u16) hosts!: string[];
}

export class Protocols {
  @array(field(string("latin1"), count(u8))) @byteLength(u16) names!: string[];
}

export class Extension {
  @u16 type!: number;
  @oneOf("type", { 0: ServerNames, 16: Protocols }, bytes) @byteLength(u16) data!:
    ServerNames | Protocols | Uint8Array;
}

export class ClientHello {
  @u16 version = 0x0303;
  @bytes @count(32) random!: Uint8Array;
  @bytes @count(u8) @assert((id) => id.length <= 32) sessionId: Uint8Array = new Uint8Array(0);
  @array(u16) @byteLength(u16) cipherSuites!: number[];
  @array(u8) @byteLength(u8) compressionMethods = [0];
  /** Before TLS 1.3 a hello may end without them. */
  @array(Extension) @byteLength(u16) @ifLeft extensions?: Extension[];
}

export class Handshake {
  @u8 @assertEq(CLIENT_HELLO) type!: number;
  @field(ClientHello) @byteLength(u24) hello!: ClientHello;
}

/** A hello that is split over several records has to be joined first, and read as a `Handshake`. */
export class HelloRecord extends Struct {
  @u8 @assertEq(HANDSHAKE) contentType!: number;
  @u16 version = 0x0301;
  @field(Handshake) @byteLength(u16) handshake!: Handshake;
}
