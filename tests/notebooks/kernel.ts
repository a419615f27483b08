/** Runs cells in a real `deno jupyter` kernel, over Jupyter's wire protocol on loopback. */
import { createHmac, randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { Dealer, Subscriber } from "npm:zeromq@6.8.0";

/** The kernel may send a cell's output after it says that it is idle, so a cell ends only after this much silence. */
const QUIET_MS = 120;
const TIMEOUT_MS = 120_000;

export interface Message {
  type: string;
  content: Record<string, unknown>;
}

/** Ports that were free a moment ago. */
function freePorts(count: number): number[] {
  const listeners = Array.from({ length: count }, () => Deno.listen({ hostname: "127.0.0.1", port: 0 }));
  return listeners.map((listener) => {
    listener.close();
    return listener.addr.port;
  });
}

/** The messages that each cell gave rise to. */
export async function runCells(cells: string[], cwd: string): Promise<Message[][]> {
  const [shell_port, iopub_port, stdin_port, control_port, hb_port] = freePorts(5), key = randomUUID();
  const ports = { shell_port, iopub_port, stdin_port, control_port, hb_port }, file = Deno.makeTempFileSync();
  Deno.writeTextFileSync(
    file,
    JSON.stringify({ ip: "127.0.0.1", transport: "tcp", signature_scheme: "hmac-sha256", key, ...ports }),
  );
  const args = ["jupyter", "--quiet", "--kernel", "--conn", file];
  const kernel = new Deno.Command(Deno.execPath(), { args, cwd, env: { NO_COLOR: "1" }, stdin: "null", stdout: "null" })
    .spawn();
  const shell = new Dealer({ linger: 0 }), iopub = new Subscriber({ linger: 0 });
  const received = new Map<string, Message[]>();
  let exited = false;
  const status = kernel.status.then(() => exited = true);

  const send = async (msg_type: string, content: object): Promise<Message[]> => {
    const header = {
      msg_id: randomUUID(),
      session: key,
      username: "",
      date: new Date().toISOString(),
      msg_type,
      version: "5.3",
    };
    const parts = [header, {}, {}, content].map((part) => JSON.stringify(part)), messages: Message[] = [];
    received.set(header.msg_id, messages);
    await shell.send(["<IDS|MSG>", createHmac("sha256", key).update(parts.join("")).digest("hex"), ...parts]);
    return messages;
  };
  // It polls, because under Deno zeromq's `receiveTimeout` crashes and a pending `receive` can miss its wake-up.
  const readUntilQuiet = async (): Promise<void> => {
    for (let heard = Date.now(); Date.now() - heard < QUIET_MS;) {
      await sleep(10);
      for (; iopub.readable; heard = Date.now()) {
        const parts = (await iopub.receive()).map(String), start = parts.indexOf("<IDS|MSG>") + 2;
        const [header, parent, , content] = parts.slice(start, start + 4).map((part) => JSON.parse(part));
        received.get(parent.msg_id)?.push({ type: header.msg_type, content });
      }
    }
  };
  const waitFor = async (done: () => boolean, poke?: () => Promise<unknown>): Promise<void> => {
    for (const deadline = Date.now() + TIMEOUT_MS; !done(); await readUntilQuiet()) {
      if (exited || Date.now() > deadline) {
        throw new Error(`The kernel ${exited ? "exited" : "did not answer in time"}.`);
      }
      await poke?.();
    }
  };

  try {
    shell.connect(`tcp://127.0.0.1:${shell_port}`);
    iopub.connect(`tcp://127.0.0.1:${iopub_port}`);
    iopub.subscribe();
    // What is published before the subscription takes hold is lost, so ask until something arrives.
    await waitFor(() => [...received.values()].some(({ length }) => length > 0), () => send("kernel_info_request", {}));
    const results: Message[][] = [];
    for (const code of cells) {
      const request = {
        code,
        silent: false,
        store_history: true,
        user_expressions: {},
        allow_stdin: false,
        stop_on_error: true,
      };
      const messages = await send("execute_request", request);
      await waitFor(() => messages.some(({ content }) => content.execution_state === "idle"));
      results.push(messages);
    }
    await readUntilQuiet();
    return results;
  } finally {
    shell.close();
    iopub.close();
    if (!exited) kernel.kill();
    await status;
    Deno.removeSync(file);
  }
}
