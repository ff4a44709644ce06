import {
  alignAfter,
  alignBefore,
  array,
  at,
  bitOrder,
  BitSlice,
  byteLength,
  checksum,
  count,
  derive,
  field,
  flag,
  fromBytes,
  leb128,
  oneOf,
  origin,
  seek,
  toBytes,
  tuple,
  u16,
  u8,
  uint,
  update,
} from "bitwright";
import { crc } from "bitwright/checksums";
import { describeEngines, errorOf, fromHex, toHex } from "../support/engines";

describeEngines("features that meet", () => {
  test("a short list of lsb unions is incomplete, wherever its last whole item ends", () => {
    const type = field(array(oneOf(uint(2), { 0: uint(3) })), count(3), bitOrder("lsb"));
    expect(errorOf(() => fromBytes(type, new BitSlice(fromHex("00"))))).toMatchObject({
      kind: "incomplete",
      path: "[1]",
    });
  });

  test("a value that lies over a pointer must agree with the offset that the pointer gets", () => {
    class Overlap {
      @u8 @at(u8) far!: number;
      @u8 @at(0) same!: number;
    }
    expect(toHex(toBytes(Overlap, { far: 7, same: 1 }))).toBe("01 07");
    expect(errorOf(() => toBytes(Overlap, { far: 7, same: 0 })).kind).toBe("invalid-value");
  });

  test("offsets on the wire are given in one order, whether the targets that hold them stay or move", () => {
    const pointingTo = (target) => {
      class Named {
        @u8 offset;
        @field(target) @at("offset") target;
      }
      return Named;
    };
    const Inner = pointingTo(u8);
    const type = tuple(pointingTo(field(u8, at(u8))), pointingTo(field(Inner, at(u8))));
    const value = update(type, [{ target: 1 }, { offset: 2, target: { target: 2 } }] as never);
    expect(update(type, structuredClone(value))).toEqual(value);
    expect(fromBytes(type, toBytes(type, value)).value).toEqual(value);
  });

  test("update() settles where a target that stays is aligned to one that moves", () => {
    class Inner {
      @u16 offset = 0;
      @field(u16, alignBefore(4)) @at("offset") aligned = 7;
    }
    class Outer {
      @u8 @seek({ from: "end", bytes: -1 }) offset;
      @field(Inner) @at("offset") inner = new Inner();
    }
    const value = update(Outer, new Outer());
    expect(fromBytes(Outer, toBytes(Outer, value)).value).toEqual(value);
  });

  test("a flag that update() has yet to derive leaves the bit order open", () => {
    class Flagged {
      @flag @derive(() => true) isSet;
    }
    const type = field(Flagged, alignAfter(1), bitOrder("lsb"));
    expect(toHex(toBytes(type, update(type, new Flagged())))).toBe("01");
  });

  test("a target may share a byte with lsb fields that end within it", () => {
    @bitOrder("lsb")
    class Shared {
      @u8 offset!: number;
      @uint(1) bit!: number;
      @u8 @at("offset") whole!: number;
    }
    const { value } = fromBytes(Shared, fromHex("01 b4"));
    expect(update(Shared, value)).toEqual({ offset: 1, bit: 0, whole: 0xb4 });
    expect(toHex(toBytes(Shared, value))).toBe("01 b4");
  });

  test("an error lies at one place, whatever an earlier attempt has learnt of a footer", () => {
    class List {
      @u8 n = 0;
      @array(u16) @count("n") items = [1];
    }
    class Footed {
      @u8 @seek({ from: "end", bytes: -1 }) offset = 0;
      @field(List) @at("offset") list = new List();
    }
    const type = field(Footed, origin, byteLength(leb128));
    // Generated code leaves the window to the walker once it has met the seek.
    toBytes(type, update(type, new Footed()));
    expect(errorOf(() => toBytes(type, new Footed()))).toMatchObject({ path: "list.items", bitOffset: 16 });
  });

  test("a checksum over a pointer holds where named and on-wire pointers mix", () => {
    class Mixed {
      @u8 @at(u8) first!: number;
      @u8 @checksum(crc({ width: 8, poly: 7 }), { to: "first", verify: true }) sum!: number;
      @u8 offset!: number;
      @u8 @at("offset") second!: number;
    }
    const value = update(Mixed, { first: 1, second: 2 } as Mixed);
    expect(fromBytes(Mixed, toBytes(Mixed, value)).value).toEqual(value);
  });
});
