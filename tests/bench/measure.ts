// @ts-nocheck tests carry no annotations
// Timing, the Python peers, and the floor.

/** The best time of at least 3 runs, and up to 15 within a second. */
export function time(work) {
  const times = [];
  let answer;
  while (times.length < 3 || times.length < 15 && times.reduce((a, b) => a + b) < 1000) {
    const start = performance.now();
    answer = work();
    times.push(performance.now() - start);
  }
  return { ms: Math.min(...times), answer };
}

const PYTHON = [Deno.env.get("PYTHON"), "python3", "/usr/bin/python3"].find((command) => {
  try {
    return command && new Deno.Command(command, { args: ["-c", "import sklearn"] }).outputSync().success;
  } catch {
    return false;
  }
});

export const MISSING_PYTHON = PYTHON ? undefined : "scikit-learn and NumPy were skipped. Install them with " +
  "`apt-get install python3-sklearn` or `pip install scikit-learn`, or set PYTHON to a Python that has them.";

/** Runs a function of peers.py on the same bytes. */
export function python(peer, y, p, width) {
  if (!PYTHON) return undefined;
  const folder = Deno.makeTempDirSync();
  try {
    for (const [name, values] of Object.entries({ y, p })) {
      const type = values.constructor.name.replace("Array", "").toLowerCase();
      Deno.writeFileSync(
        `${folder}/${name}.${type}`,
        new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
      );
    }
    const args = [`${import.meta.dirname}/peers.py`, folder, peer, String(width)];
    return JSON.parse(
      new TextDecoder().decode(new Deno.Command(PYTHON, { args, stderr: "inherit" }).outputSync().stdout),
    );
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

/** A loop that only reads each array. Each gets a function of its own, which then has seen one type. */
export function floor(...arrays) {
  const loops = arrays.map(() =>
    new Function("a", `let sum = 0; for (let i = 0; i < a.length; i++) sum ^= a[i]; return sum; // ${Math.random()}`)
  );
  return time(() => loops.map((loop, index) => loop(arrays[index])));
}
