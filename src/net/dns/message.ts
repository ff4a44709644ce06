// DNS messages (RFC 1035, 4.1), as a UDP datagram holds them.
import { array, bits, count, field, firstOf, flag, readAll, Struct, u16 } from "../..";
import { NO_BYTES, orBytes, rest } from "../layers/layer";
import { compressed } from "./compressed";
import { name } from "./name";
import { DnsClass, DnsRecord, DnsType } from "./record";

/** The usual values of `DnsMessage.responseCode`. Those from 16 need an OPT record. */
export enum ResponseCode {
  NoError = 0,
  FormatError = 1,
  ServerFailure = 2,
  NameError = 3,
  NotImplemented = 4,
  Refused = 5,
  NameExists = 6,
  RecordSetExists = 7,
  NoRecordSet = 8,
  NotAuthoritative = 9,
  NotInZone = 10,
  BadVersion = 16,
  BadCookie = 23,
}

/** The first 12 bytes of a message. */
export class DnsHeader extends Struct {
  @u16 id = 0;
  @flag isResponse = false;
  @bits(4) opcode = 0;
  @flag authoritative = false;
  @flag truncated = false;
  @flag recursionDesired = false;
  @flag recursionAvailable = false;
  @flag reserved = false;
  @flag authenticData = false;
  @flag checkingDisabled = false;
  @bits(4) responseCode: number = ResponseCode.NoError;
  @u16 questionCount = 0;
  @u16 answerCount = 0;
  @u16 authorityCount = 0;
  @u16 additionalCount = 0;
}

/** What a message asks. */
export class DnsQuestion extends Struct {
  /** As in a zone file, without the last dot: `www.example.com`, `a\.b\032c.example`, or `.` for the root. */
  @name name!: string;
  @u16 type!: number;
  @u16 class: number = DnsClass.Internet;
}

/** A message up to its records. */
@compressed
export class DnsPreamble extends Struct {
  @field(DnsHeader) header = new DnsHeader();
  @array(DnsQuestion) @count("header.questionCount") questions: DnsQuestion[] = [];
}

/** OPT has the upper bits where other records have the top of their TTL (RFC 6891, 6.1.3). */
function wholeCode(header: DnsHeader, records: readonly DnsRecord[]): number {
  const upper = (records.find(({ type }) => type === DnsType.OPT)?.ttl ?? 0) >>> 24;
  return upper * 16 + header.responseCode;
}

/** A DNS message. A new or edited one is written with its names compressed, and any other as it was read. */
export class DnsMessage extends DnsPreamble {
  @array(DnsRecord) @count("header.answerCount") answers: DnsRecord[] = [];
  @array(DnsRecord) @count("header.authorityCount") authorities: DnsRecord[] = [];
  @array(DnsRecord) @count("header.additionalCount") additionals: DnsRecord[] = [];

  /** The records of all three sections. */
  get records(): DnsRecord[] {
    return [...this.answers, ...this.authorities, ...this.additionals];
  }

  /** The four bits of the header, below the eight of the OPT record if there is one. */
  get responseCode(): number {
    return wholeCode(this.header, this.additionals);
  }
}

/** A message that is cut short or damaged among its records: those before that place, and then bytes. */
export class PartialDnsMessage extends DnsPreamble {
  @array(orBytes(DnsRecord)) @readAll records!: (DnsRecord | Uint8Array)[];
}

/** As much as can be read of a datagram that is not exactly one message. */
export class Dns extends Struct {
  @firstOf(DnsMessage, PartialDnsMessage, DnsHeader) message!: DnsMessage | PartialDnsMessage | DnsHeader;
  @rest trailer = NO_BYTES;

  get header(): DnsHeader {
    return this.message instanceof DnsHeader ? this.message : this.message.header;
  }

  get questions(): DnsQuestion[] {
    return this.message instanceof DnsHeader ? [] : this.message.questions;
  }

  /** Those of all three sections that are whole. */
  get records(): DnsRecord[] {
    const records: object[] = this.message instanceof DnsHeader ? [] : this.message.records;
    return records.filter((record) => record instanceof DnsRecord);
  }

  /** As that of a `DnsMessage`, as far as the records are whole. */
  get responseCode(): number {
    return wholeCode(this.header, this.records);
  }
}
