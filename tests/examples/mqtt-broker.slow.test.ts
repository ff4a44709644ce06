import { randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import { fromBytes } from "bitwright";
import { decode } from "bitwright/stream";
import { dial, exchange } from "../../bench/services/load";
import { mqttLoad } from "../../bench/services/mqtt-loads";
import { MAX_FILTERS, startBroker } from "../../examples/mqtt-broker/broker";
import { Connect, encodePacket, Packet, PacketType } from "../../examples/mqtt-broker/packets";
import { isTopicFilter, matches } from "../../examples/mqtt-broker/topics";
import { describeEngines, fromHex, toHex } from "../support/engines";
import { useFolder } from "../support/folders";
import { isInstalled, run } from "../support/programs";
import { describeIf } from "../support/shared";
import { logRecorder, withServiceScript } from "./services";

const MEGABYTE = 2 ** 20;
const PING = fromHex("c000");
const ACCEPTED = "20 02 00 00";

function connectPacket(login = {}) {
  const body = new Connect();
  Object.assign(body.login, login);
  return encodePacket(PacketType.Connect, body);
}
const publishPacket = (topic, payload = Uint8Array.of(1)) =>
  encodePacket(PacketType.Publish, { topic, payload });
const subscribePacket = (filters) =>
  encodePacket(PacketType.Subscribe, { id: 1, subscriptions: filters.map((filter) => ({ filter, qos: 1 })) });

let broker, recorder;
beforeEach(async () => {
  recorder = logRecorder();
  broker = await startBroker({ port: 0, log: recorder.log, patienceMs: 60_000 });
});
afterEach(() => broker.close());

/** A connected client, subscribed to `filters`. It reads only when it is asked for the next packet. */
async function subscriber(filters, login = {}, port = broker.port) {
  const socket = dial(port);
  const packets = decode(Packet, socket);
  const next = async () => (await packets.next()).value as Packet;
  socket.write(Buffer.concat([connectPacket(login), subscribePacket(filters)]));
  await next();
  return { socket, next, ack: (await next()).body };
}

test.each([
  ["a/b", "a/b", true],
  ["a/b", "a", false],
  ["a", "a/b", false],
  ["a/+", "a/", true],
  ["a/+", "a", false],
  ["a/+/#", "a", false],
  ["a/#", "a", true],
  ["+/+", "/b", true],
  ["#", "$SYS/x", false],
  ["$SYS/#", "$SYS/x", true],
])("the filter %s against %s is %s", (filter, topic, expected) => {
  expect(matches(filter.split("/"), topic.split("/"))).toBe(expected);
});

test.each(["", "a+", "a/#/b", "a#"])("%j is not a filter", (filter) =>
  expect(isTopicFilter(filter)).toBe(false),
);

describeEngines("the MQTT broker", () => {
  test("packets have the standard's bytes", () => {
    const hex = "10 13 00 04 4d 51 54 54 04 c2 00 3c 00 01 63 00 01 75 00 01 70";
    const login = {
      keepAliveSeconds: 60,
      clientId: "c",
      hasUserName: true,
      userName: "u",
      hasPassword: true,
      password: fromHex("70"),
    };
    expect(toHex(connectPacket(login))).toBe(hex);
    expect(fromBytes(Packet, fromHex(hex)).value.body).toMatchObject({ login });
    expect(toHex(publishPacket("a", new Uint8Array(318)).subarray(0, 6))).toBe("30 c1 02 00 01 61");
  });

  test("it delivers every good message, with one in ten malformed", async () => {
    expect(await mqttLoad(100)({ port: broker.port, rounds: 20, withMalformed: true })).toBe(180);
    expect(recorder.lines).toHaveLength(20);
  });

  test("a message arrives once however many filters match, and not after unsubscribing", async () => {
    const { socket, next, ack } = await subscriber(["a/+", "a/#"]);
    expect(ack).toEqual({ id: 1, results: [0, 0] });
    const unsubscribe = encodePacket(PacketType.Unsubscribe, { id: 9, filters: ["a/+", "a/#"] });
    socket.write(
      Buffer.concat([publishPacket("b"), publishPacket("a/b"), unsubscribe, publishPacket("a/b"), PING]),
    );
    expect([await next(), await next(), await next()]).toMatchObject([
      { body: { topic: "a/b" } },
      { type: PacketType.UnsubscribeAck, body: 9 },
      { type: PacketType.PingAck },
    ]);
  });

  test.each([
    ["0000", "Packet.type"],
    ["c100", "the flags do not suit the type"],
    ["c00100", "leaves 1 byte unread"],
    ["3600", "a quality of service is 0, 1 or 2"],
    ["3205 000161 0001", "only 0 is served"],
    ["3003 000123", "has no + or #"],
    ["8202 0001", "may not be empty"],
    ["30 ffffffff01", "overflows"],
    ["30 80808001", "limits.frameBytes"],
    ["d000", "PingAck out of turn"],
    [toHex(connectPacket()), "Connect out of turn"],
  ])("%s ends that connection only", async (hex, complaint) => {
    const other = await subscriber(["#"]);
    const socket = dial(broker.port);
    socket.write(
      Buffer.concat([connectPacket(), publishPacket("before"), fromHex(hex), publishPacket("after")]),
    );
    expect(toHex(Buffer.concat(await socket.toArray()))).toBe(ACCEPTED);
    expect(recorder.lines).toEqual([expect.stringContaining(complaint)]);
    other.socket.write(PING);
    expect([await other.next(), await other.next()]).toMatchObject([
      { body: { topic: "before" } },
      { type: PacketType.PingAck },
    ]);
  });
});

test("a client must begin with an acceptable CONNECT", async () => {
  expect(toHex(await exchange(broker.port, PING))).toBe("");
  expect(toHex(await exchange(broker.port, connectPacket({ cleanSession: false })))).toBe("20 02 00 02");
  expect(toHex(await exchange(broker.port, connectPacket().with(8, 5)))).toBe("20 02 00 01");
});

test("filters past the limits are refused", async () => {
  const { ack } = await subscriber([
    "x".repeat(2000),
    ...Array.from({ length: MAX_FILTERS + 1 }, (_, i) => `${i}`),
    "0",
  ]);
  expect(ack).toEqual({ id: 1, results: [0x80, ...new Array(MAX_FILTERS).fill(0), 0x80, 0] });
});

test("a will is published when a client goes silent, but not after DISCONNECT", async () => {
  const { next } = await subscriber(["#"]);
  const will = (willTopic) => ({ hasWill: true, willTopic, willPayload: fromHex("00") });
  await exchange(broker.port, connectPacket(will("polite")), fromHex("e000"));
  dial(broker.port)
    .resume()
    .write(connectPacket({ ...will("silent"), keepAliveSeconds: 1 }));
  expect((await next()).body).toMatchObject({ topic: "silent" });
  expect(await recorder.next()).toContain("sent no message in 1500 ms");
});

test("a second client with the same identifier takes over", async () => {
  const first = await subscriber(["#"], { clientId: "twin" });
  await subscriber(["#"], { clientId: "twin" });
  expect(await first.next()).toBeUndefined();
});

describe("back-pressure", () => {
  // More than the kernel's socket buffers hold.
  const flood = () => new Array(64).fill(publishPacket("flood", new Uint8Array(MEGABYTE)));

  test("a slow subscriber loses nothing", async () => {
    expect(await mqttLoad(MEGABYTE, 2)({ port: broker.port, rounds: 3, withMalformed: false })).toBe(30);
  });

  test("a subscriber that stops reading holds the publisher back, until it is dropped", async () => {
    await broker.close();
    broker = await startBroker({ port: 0, log: recorder.log, patienceMs: 3000 });
    const packets = [connectPacket(), ...flood(), PING];
    const stalled = await subscriber(["#"]);
    expect(toHex(await exchange(broker.port, ...packets))).toBe(`${ACCEPTED} d0 00`);
    // Had the broker queued the flood, the ping would have been answered before this was logged.
    expect(recorder.lines).toEqual([expect.stringContaining("did not read what it was sent")]);
    stalled.socket.destroy();
  });
});

describeIf(isInstalled("mosquitto_pub"), "mosquitto_pub", "the MQTT broker and mosquitto's clients", () => {
  const path = useFolder();
  const client = (program, port, ...args) =>
    run(program, "-h", "127.0.0.1", "-p", port, "-V", "311", ...args);

  /** Publishes until the subscriber, which cannot say when it is ready, has had one message. */
  async function relay(port, filter, ...publishArguments) {
    let received;
    client("mosquitto_sub", port, "-t", filter, "-C", 1, "-W", 50, "-F", "%t %x").then(
      (result) => (received = result),
    );
    while (!received) expect((await client("mosquitto_pub", port, ...publishArguments)).status).toBe(0);
    return received.stdout;
  }

  test("npm run mqtt-broker relays a message", () =>
    withServiceScript("mqtt-broker", async (port) =>
      expect(await relay(port, "home/+/heat", "-t", "home/küche/heat", "-m", "21")).toBe(
        "home/küche/heat 3231\n",
      ),
    ));

  test("an empty message is relayed, from a client with a password and a will", async () => {
    expect(
      await relay(broker.port, "#", "-t", "a", "-n", "-u", "me", "-P", "pass", "--will-topic", "gone"),
    ).toBe("a \n");
  });

  test("a message of 1 MB arrives whole", async () => {
    const payload = randomBytes(MEGABYTE);
    writeFileSync(path("payload"), payload);
    const output = await relay(broker.port, "big", "-t", "big", "-f", path("payload"));
    expect(output === `big ${payload.toString("hex")}\n`).toBe(true);
  });

  test("another version of the protocol is told so", async () => {
    const { stderr } = await client("mosquitto_pub", broker.port, "-V", "31", "-t", "a", "-n");
    expect(stderr).toContain("unacceptable protocol version");
  });
});
