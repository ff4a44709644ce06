import { once } from "node:events";
import { type AddressInfo, connect, createServer } from "node:net";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setImmediate as turn } from "node:timers/promises";
import { at, bitOrder, bits, bool, bytes, count, field, tuple, u8, u16, uint } from "bitwright";
import { decode, Decoder, DecodeStream, EncodeStream } from "bitwright/stream";
import { describeEngines, fromHex, toHex } from "../support/engines";

async function collect(source) {
  const values = [];
  try {
    for await (const value of source) values.push(value);
  } catch (error) {
    return { values, error };
  }
  return { values };
}

const streamOf = (items) =>
  new ReadableStream({
    start(controller) {
      for (const item of items) controller.enqueue(item);
      controller.close();
    },
  });

/** A source without an end, which tells how it was used. */
function endless(chunk) {
  const seen = { pulls: 0, isCancelled: false };
  const pull = (controller) => (seen.pulls++, controller.enqueue(chunk));
  return { seen, stream: new ReadableStream({ pull, cancel: () => void (seen.isCancelled = true) }) };
}

async function settle() {
  for (let i = 0; i < 20; i++) await turn();
}

describeEngines("streams", () => {
  describe.each([
    ["decode", (type, stream) => decode(type, stream)],
    ["DecodeStream", (type, stream) => stream.pipeThrough(new DecodeStream(type))],
  ])("%s", (_, through) => {
    test("gives the values of any cut", async () => {
      expect(await collect(through(u16, streamOf(["00", "", "01 00 02 00", "03"].map(fromHex))))).toEqual({
        values: [1, 2, 3],
      });
    });

    test("gives a slow consumer the values before a bad one, and then the error", async () => {
      const values = through(bool, streamOf([fromHex("01 00 01 07 01")]));
      await settle();
      expect(await collect(values)).toMatchObject({
        values: [true, false, true],
        error: { kind: "parse", bitOffset: 24 },
      });
    });

    test("reports an end in the middle of a value", async () => {
      expect(await collect(through(u16, streamOf([fromHex("00 01 00")])))).toMatchObject({
        values: [1],
        error: { kind: "incomplete" },
      });
    });

    test("passes on the source's own error", async () => {
      const error = new Error("unplugged");
      expect(
        await collect(through(u8, new ReadableStream({ pull: (controller) => controller.error(error) }))),
      ).toEqual({ values: [], error });
    });

    test("pulls no more than is taken, and closes the source on an early exit", async () => {
      const { seen, stream } = endless(fromHex("01"));
      for await (const value of through(u8, stream)) {
        await settle();
        expect([value, seen.pulls < 8]).toEqual([1, true]);
        break;
      }
      await settle();
      expect(seen.isCancelled).toBe(true);
    });

    test("closes the source on an error", async () => {
      const { seen, stream } = endless(fromHex("07"));
      expect((await collect(through(bool, stream))).error.kind).toBe("parse");
      await settle();
      expect(seen.isCancelled).toBe(true);
    });
  });

  test("decode takes one chunk", async () => {
    for (const chunk of [Uint8Array.of(0, 5), Uint8Array.of(0, 5).buffer])
      expect(await collect(decode(u16, chunk))).toEqual({ values: [5] });
  });

  test("decode takes a plain list of chunks", async () => {
    expect(await collect(decode(u16, [fromHex("00"), fromHex("05").buffer]))).toEqual({ values: [5] });
  });

  test.each([
    [field(uint(12), bitOrder("msb")), [0xabc, 0xdef, 0x123], "ab cd ef 12 30"],
    [field(uint(12), bitOrder("lsb")), [0xabc, 0xdef, 0x123], "bc fa de 23 01"],
    [uint(3), [7, 0, 7], "e3 80"],
    [field(u8, at(u8)), [7, 8], "01 07 01 08"],
  ])("EncodeStream joins values to the bit (%#)", async (type, values, hex) => {
    const chunks = await collect(streamOf(values).pipeThrough(new EncodeStream(type)));
    expect(toHex(Buffer.concat(chunks.values))).toBe(hex);
  });

  test("EncodeStream sends the values before a bad one, and then its offset in the stream", async () => {
    const chunks = streamOf([1, 2, -1]).pipeThrough(new EncodeStream(u16));
    await settle();
    const { values, error } = await collect(chunks);
    expect([values.map(toHex), error.kind, error.bitOffset]).toEqual([
      ["00 01", "00 02"],
      "invalid-value",
      32,
    ]);
  });

  test("values cross a socket through stream.pipeline", async () => {
    const values = Array.from({ length: 300 }, (_, i) => i);
    const server = createServer().listen(0, "127.0.0.1");
    await once(server, "listening");
    const client = connect((server.address() as AddressInfo).port, "127.0.0.1");
    const [socket] = await once(server, "connection");
    server.close();
    const [, received] = await Promise.all([
      pipeline(Readable.from(values), new EncodeStream(u16) as never, client),
      pipeline(socket, new DecodeStream(u16) as never, collect),
    ]);
    expect(received).toEqual({ values });
  });
});

describeEngines("the writer of a DecodeStream", () => {
  const open = (type, options?) => {
    const { readable, writable } = new DecodeStream(type, options);
    return [readable.getReader(), writable.getWriter()] as const;
  };
  const kindOf = (promise) =>
    promise.then(
      ({ value } = {}) => value ?? "resolves",
      (error) => error.kind,
    );

  test("learns at the close that the last value is cut off", async () => {
    const [reader, writer] = open(u16);
    const steps = [reader.read(), writer.write(fromHex("01")), writer.close()];
    expect(await Promise.all(steps.map(kindOf))).toEqual(["incomplete", "resolves", "incomplete"]);
  });

  test("does so without waiting for the reader, who still gets the values before it", async () => {
    const [reader, writer] = open(u16);
    const steps = [reader.read(), writer.write(fromHex("00 01 00 02 00")), writer.close()];
    expect(await Promise.all(steps.map(kindOf))).toEqual([1, "resolves", "incomplete"]);
    expect([await kindOf(reader.read()), await kindOf(reader.read())]).toEqual([2, "incomplete"]);
  });

  test("is refused a bad chunk", async () => {
    const [reader, writer] = open(bool);
    const steps = [reader.read(), writer.write(fromHex("07")), writer.closed];
    expect(await Promise.all(steps.map(kindOf))).toEqual(["parse", "parse", "parse"]);
  });

  test("leaves a context for the reader to change between values", async () => {
    const ctx = { width: 8 };
    const [reader, writer] = open(
      field(
        u16,
        bits(() => ctx.width),
      ),
      { ctx },
    );
    await Promise.all([reader.read(), writer.write(fromHex("01 00 02")), writer.close()]);
    ctx.width = 16;
    expect([await reader.read(), await reader.read()]).toEqual([{ done: false, value: 2 }, { done: true }]);
  });
});

describeEngines("a value whose buffer is transferred", () => {
  const Frame = tuple(u8, field(bytes, count(u8)));
  function takeAndTransfer(values) {
    const { buffer } = values.next().value[1];
    structuredClone(buffer, { transfer: [buffer] });
  }

  test("makes the unread bytes an error that advises copy", () => {
    const values = new Decoder(Frame).push(fromHex("01010a 02010b 03010c"))[Symbol.iterator]();
    takeAndTransfer(values);
    expect(() => values.next()).toThrow(/copy: true/);
  });

  test("does no harm if none were unread, or with copy", () => {
    for (const [first, options] of [
      ["01010a", {}],
      ["01010a 0201", { copy: true }],
    ] as const) {
      const decoder = new Decoder(Frame, options).push(fromHex(first));
      takeAndTransfer(decoder[Symbol.iterator]());
      expect([...decoder.push(fromHex("01010a 02010b").subarray(fromHex(first).length))]).toEqual([
        [2, fromHex("0b")],
      ]);
    }
  });
});

describeEngines("the reader of a DecodeStream", () => {
  /** How `reader.closed` stands once `count` values of `hex` are read and the writer has stopped, in either order. */
  async function closedAfter(hex, count, stop, options?) {
    const outcomes = new Set();
    for (const early of new Set([Math.min(count, 1), count])) {
      const { readable, writable } = new DecodeStream(u16, options);
      const [reader, writer] = [readable.getReader(), writable.getWriter()];
      let outcome = "pending";
      reader.closed.then(
        () => (outcome = "closed"),
        (error) => (outcome = error.kind ?? error),
      );
      if (hex) void writer.write(fromHex(hex));
      for (let i = 0; i < early; i++) expect((await reader.read()).value).toBe(i + 1);
      await writer[stop]("unplugged").catch(() => {});
      for (let i = early; i < count; i++) expect((await reader.read()).value).toBe(i + 1);
      await settle();
      outcomes.add(outcome);
    }
    return [...outcomes].join();
  }

  test.each([
    ["", 0, "close", "closed"],
    ["", 0, "abort", "unplugged"],
    ["0001 0002", 2, "close", "closed"],
    ["0001 0002", 2, "abort", "unplugged"],
    ["0001 0002", 1, "close", "pending"],
    ["0001 0002", 1, "abort", "pending"],
  ])("with %j, %i reads and %s(), finds `closed` %s", async (hex, count, stop, outcome) => {
    expect(await closedAfter(hex, count, stop)).toBe(outcome);
    expect(await closedAfter(hex, count, stop, { ctx: {} })).toBe(outcome);
  });

  test("learns of a last value that is cut off without asking for it", async () => {
    expect(await closedAfter("0001 0002 00", 2, "close")).toBe("incomplete");
    expect(await closedAfter("0001 0002 00", 2, "abort")).toBe("unplugged");
  });
});
