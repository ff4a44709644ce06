import { createSocket } from "node:dgram";
import { once } from "node:events";
import { fromBytes, toBytes } from "bitwright";
import { DnsClass, DnsMessage, DnsQuestion, DnsRecord, DnsType, ResponseCode } from "bitwright/net";
import { dnsOverTcp, dnsOverUdp } from "../../bench/services/dns-loads";
import { dial, exchange } from "../../bench/services/load";
import { answer } from "../../examples/dns-server/answer";
import { DnsFrame, startDnsServer } from "../../examples/dns-server/server";
import { EXAMPLE_ZONE, Zone } from "../../examples/dns-server/zone";
import { describeEngines, fromHex, toHex } from "../support/engines";
import { isInstalled, run, runScript } from "../support/programs";
import { describeIf } from "../support/shared";
import { logRecorder, withServiceScript } from "./services";

const queryFor = (name) => DnsMessage.create({ questions: [DnsQuestion.create({ name, type: DnsType.A })] });

let server, recorder;
const start = (options = {}) =>
  startDnsServer({ port: 0, zone: EXAMPLE_ZONE, log: recorder.log, patienceMs: 60_000, ...options });
async function restart(options) {
  await server.close();
  server = await start(options);
}
beforeEach(async () => {
  recorder = logRecorder();
  server = await start();
});
afterEach(() => server.close());

/** Sends datagrams in order, and gives the first reply. */
async function firstReply(...datagrams) {
  const socket = createSocket("udp4").bind(0, "127.0.0.1");
  for (const datagram of datagrams) socket.send(datagram, server.port, "127.0.0.1");
  const [reply] = await once(socket, "message");
  socket.close();
  return reply;
}

describeEngines("the DNS server", () => {
  test.each([
    ["UDP", dnsOverUdp],
    ["TCP", dnsOverTcp],
  ])("answers every good query over %s, with one in ten malformed", async (_, load) => {
    expect(await load({ port: server.port, rounds: 8, withMalformed: true })).toBe(72);
    expect(recorder.lines).toHaveLength(8);
  });

  test("garbage ends that connection only", async () => {
    const frame = toBytes(DnsFrame, queryFor("ns.example.test"));
    const good = dial(server.port);
    good.write(frame.subarray(0, 7));
    const bad = dial(server.port);
    bad.write("GET / HTTP/1.1\r\n\r\n");
    expect(await bad.toArray()).toEqual([]);
    expect(recorder.lines).toEqual([expect.stringContaining("limits.frameBytes")]);
    const reply = Buffer.concat(await good.end(frame.subarray(7)).toArray());
    expect(fromBytes(DnsFrame, reply).value.answers[0].data).toBe("192.0.2.53");
  });
});

test("a malformed datagram gets FORMERR, and is explained on request", async () => {
  await restart({ explain: true });
  expect(toHex(await firstReply(fromHex("beef 0100 0001 0000 0000 0000 c00c")))).toBe(
    "be ef 81 01 00 00 00 00 00 00 00 00",
  );
  expect(recorder.lines).toEqual([expect.stringMatching(/questionCount[^]*an earlier name/)]);
});

test("a response, a scrap and an oversized datagram get no reply", async () => {
  const query = queryFor("example.test").toBytes();
  const response = query.with(2, 0x80);
  const reply = await firstReply(
    response,
    response.subarray(0, 14),
    new Uint8Array(3),
    new Uint8Array(5000),
    query.with(1, 7),
  );
  expect(DnsMessage.fromBytes(reply).value.header.id).toBe(7);
  expect(recorder.lines).toHaveLength(4);
});

test("a client that stops mid-query is dropped, whether it hangs up or waits", async () => {
  await exchange(server.port, fromHex("0020 00"));
  expect(await recorder.next()).toContain("needs 32 bytes, 1 left");
  await restart({ patienceMs: 20 });
  await dial(server.port).toArray();
  expect(await recorder.next()).toContain("sent no message in 20 ms");
});

test("a loop of aliases is a server failure, and a query without a question is malformed", () => {
  const name = "loop.example.test";
  const zone = new Zone([EXAMPLE_ZONE.soa, DnsRecord.create({ name, type: DnsType.CNAME, data: name })]);
  expect(answer(zone, queryFor(name)).header.responseCode).toBe(ResponseCode.ServerFailure);
  expect(answer(zone, new DnsMessage()).header.responseCode).toBe(ResponseCode.FormatError);
});

test("the DO bit is copied, and the class ANY is answered", () => {
  const query = DnsMessage.create({
    questions: [{ name: "WWW.example.test", type: DnsType.A, class: DnsClass.Any }],
    additionals: [{ name: ".", type: DnsType.OPT, class: 1232, ttl: 0x8000, data: new Uint8Array() }],
  });
  const { header, answers, additionals } = answer(EXAMPLE_ZONE, query);
  expect([header.responseCode, answers.at(-1)!.data, additionals[0].ttl]).toEqual([0, "192.0.2.1", 0x8000]);
});

test("the script reports a bad or busy port", async () => {
  expect(await runScript("dns-server", "--port", "dns")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("is not a port"),
  });
  expect(await runScript("dns-server", "--port", server.port)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("EADDRINUSE"),
  });
});

describeIf(isInstalled("dig"), "dig", "the DNS server and dig", () => {
  const dig = async (words, port = server.port) =>
    (await run("dig", "-r", "@127.0.0.1", "-p", port, "+time=30", ...words.split(" "))).stdout;

  describe.each(["+notcp", "+tcp"])("%s", (transport) => {
    test.each([
      ["example.test A", "192.0.2.1"],
      ["ExAmPlE.test AAAA", "2001:db8::1"],
      ["example.test MX", "10 mail.example.test."],
      ["example.test TXT", '"served by" "bitwright"'],
      ["example.test NS", "ns.example.test."],
      ["example.test SOA", "ns.example.test. hostmaster.example.test. 1 7200 900 1209600 300"],
      ["www.example.test A", "example.test.\n192.0.2.1"],
    ])("%s", async (words, expected) => {
      expect(await dig(`${transport} +short ${words}`)).toBe(`${expected}\n`);
    });
  });

  test.each([
    ["missing.example.test", /NXDOMAIN[^]*aa rd; QUERY: 1, ANSWER: 0, AUTHORITY: 1/],
    ["ns.example.test MX", /NOERROR[^]*ANSWER: 0, AUTHORITY: 1/],
    ["text.example.test", /NOERROR[^]*ANSWER: 0, AUTHORITY: 1/],
    ["example.test ANY", /NOERROR[^]*ANSWER: 6/],
    ["other.test", /REFUSED/],
    [String.raw`a\.example.test`, /REFUSED/],
    ["+opcode=status example.test", /NOTIMP/],
    ["+edns=1 +noednsnegotiation example.test", /BADVERS/],
    ["+noedns example.test", /ANSWER: 1, AUTHORITY: 0, ADDITIONAL: 0/],
    ["long.text.example.test TXT", /Truncated, retrying in TCP mode[^]*"h{250}"/],
  ])("%s", async (words, expected) => {
    expect(await dig(words)).toMatch(expected);
  });

  test("npm run dns-server serves", () =>
    withServiceScript("dns-server", async (port) =>
      expect(await dig("+short example.test", port)).toBe("192.0.2.1\n"),
    ));
});
