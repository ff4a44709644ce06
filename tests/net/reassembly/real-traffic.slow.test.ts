import { readFileSync, writeFileSync } from "node:fs";
import { readCapture } from "bitwright/net";
import { postgres, SslRequest } from "../../../examples/formats/postgres";
import { mqtt, PacketType } from "../../../examples/mqtt-broker/packets";
import { withServiceScript } from "../../examples/services";
import { useFolder } from "../../support/folders";
import { COMMAND, isInstalled, run, success } from "../../support/programs";
import { describeIf } from "../../support/shared";
import { complaintsOfTshark, fieldsByTshark } from "./judge";
import { canCapture, captured, POSTGRES, withPostgres } from "./loopback";
import { messagesIn } from "./wire";

const path = useFolder();

/** More than a segment has even on the loopback interface. */
const LONG = 100_000;

/** The messages of a file, none of which is an error. */
async function messagesOf(name, protocol) {
  const { messages, warnings } = await messagesIn(readCapture([readFileSync(path(name))]), protocol);
  expect([warnings, messages.filter(({ error }) => error)]).toEqual([[], []]);
  return messages.map(({ value, fromClient }) => ({ fromClient, ...(value as { type?; body?; answer? }) }));
}

async function edit(module, name, port, filter) {
  const command = (verb) => `"$0" ${COMMAND.join(" ")} ${verb} ${module} ${name} --tcp ${port}`;
  const line = `set -o pipefail; ${command("decode")} "$1" | jq "$3" | ${command("encode")} --update - > "$2"`;
  expect(await run("bash", "-c", line, process.execPath, path("in.pcap"), path("out.pcap"), filter)).toEqual(
    success(""),
  );
}

/** Every occurrence of a field in the edited file, in which tshark finds nothing to complain of. */
function judged(port, dissector, field) {
  const decodeAs = ["-d", `tcp.port==${port},${dissector}`];
  expect(complaintsOfTshark(path("out.pcap"), ...decodeAs)).toBe("");
  return fieldsByTshark(path("out.pcap"), [field], ...decodeAs).flatMap(([text]) =>
    text ? text.split(",") : [],
  );
}

const hasTools = canCapture() && ["tshark", "jq", "psql", "mosquitto_pub"].every(isInstalled) && POSTGRES;

describeIf(hasTools, "tcpdump on lo, tshark, jq, mosquitto_pub or PostgreSQL", "real traffic", () => {
  test(
    "psql and PostgreSQL",
    () =>
      withPostgres(async (port) => {
        const queries = [`select repeat('é', ${LONG}) as long union all select null`, "select nothing"];
        const target = `host=127.0.0.1 port=${port} user=ada dbname=postgres sslmode=prefer gssencmode=disable client_encoding=UTF8`;
        const capture = await captured(port, () =>
          run("psql", "-X", target, ...queries.flatMap((sql) => ["-c", sql])),
        );
        writeFileSync(path("in.pcap"), capture);
        const protocol = { ...postgres, tcp: port };
        const messages = await messagesOf("in.pcap", protocol);
        expect(messages.slice(0, 3)).toMatchObject([
          { body: expect.any(SslRequest) },
          { answer: "N" },
          { body: { major: 3 } },
        ]);
        expect(messages.map(({ type = "" }) => type).join("")).toMatch(/^RS+KZQTDDCZQEZX$/);
        expect(messages.filter(({ type }) => type === "D").map(({ body }) => body.values)).toEqual([
          ["é".repeat(LONG)],
          [undefined],
        ]);

        await edit(
          "examples/formats/postgres.ts",
          "postgres",
          port,
          'if .value.type == "Q" then .value.body.sql += " -- longer" else . end',
        );
        const longer = queries.map((sql) => `${sql} -- longer`);
        for (const [i, { body }] of messages.filter(({ type }) => type === "Q").entries())
          body.sql = longer[i];
        expect(await messagesOf("out.pcap", protocol)).toEqual(messages);
        expect(judged(port, "pgsql", "pgsql.length")).toEqual(
          expect.arrayContaining(longer.map((sql) => `${Buffer.byteLength(sql) + 5}`)),
        );
      }),
    120_000,
  );

  test(
    "mosquitto_pub and the example broker",
    () =>
      withServiceScript("mqtt-broker", async (port) => {
        const payloads = ["21", "x".repeat(LONG)];
        const capture = await captured(port, async () => {
          for (const payload of payloads)
            expect(
              await run("mosquitto_pub", "-h", "127.0.0.1", "-p", port, "-t", "home/heat", "-m", payload),
            ).toEqual(success(""));
        });
        writeFileSync(path("in.pcap"), capture);
        const messages = await messagesOf("in.pcap", { ...mqtt, tcp: port });
        const session = ["Connect", "ConnectAck", "Publish", "Disconnect"];
        expect(messages.map(({ type }) => PacketType[type])).toEqual([...session, ...session]);
        expect(messages.flatMap(({ body }) => (body.topic ? `${Buffer.from(body.payload)}` : []))).toEqual(
          payloads,
        );

        await edit(
          "examples/mqtt-broker/packets.ts",
          "Packet",
          port,
          'if .value.type == 3 then .value.body.topic += "/kitchen" else . end',
        );
        expect(judged(port, "mqtt", "mqtt.topic")).toEqual(["home/heat/kitchen", "home/heat/kitchen"]);
      }),
    120_000,
  );
});
