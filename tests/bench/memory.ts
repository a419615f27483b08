// @ts-nocheck tests carry no annotations
// Peak resident memory and time of the command line on label files of 10M and 100M rows. Needs GNU time, and 1 GB of disk.
import pl from "npm:nodejs-polars@0.25.2";
import { seededUniform } from "../../metrics/interval/random.ts";

const MILLION = 1_000_000, random = seededUniform(0), folder = Deno.makeTempDirSync();
const truth = Int32Array.from({ length: MILLION }, () => random() ** 3 * 100);
const guess = truth.map((label) => random() < 0.8 ? label : random() * 100);
const million = pl.DataFrame([pl.Series("y", truth).cast(pl.Int64), pl.Series("p", guess).cast(pl.Int64)]);
const named = million.select(
  ...["y", "p"].map((name) => pl.concatString([pl.lit("class_"), pl.col(name)], "").alias(name)),
);
const weighted = million.withColumn(pl.col("p").add(1).div(8).cast(pl.Float64).alias("w"));

const FILES = [
  ["Parquet, integers", million, "parquet", []],
  ["Parquet, text", named, "parquet", []],
  ["Parquet, weighted", weighted, "parquet", ["--sample-weight", "w"]],
  ["CSV, integers", million, "csv", []],
];

try {
  console.log("| file | rows | peak memory | time |\n| --- | --- | --- | --- |");
  for (const [name, frame, format, flags] of FILES) {
    for (const millions of [10, 100]) {
      const path = `${folder}/labels.${format}`,
        whole = pl.concat(Array(millions).fill(frame), { rechunk: false, how: "vertical" });
      if (format === "csv") whole.writeCSV(path);
      else whole.writeParquet(path, { compression: "snappy" });
      const main = new URL("../../metrics/cli/main.ts", import.meta.url).href;
      const args = [
        "-f",
        "%M %e",
        Deno.execPath(),
        "run",
        "-A",
        main,
        path,
        "--references",
        "y",
        "--predictions",
        "p",
        ...flags,
      ];
      const { success, stderr } = new Deno.Command("/usr/bin/time", { args }).outputSync();
      const report = new TextDecoder().decode(stderr).trim();
      if (!success) throw new Error(report);
      const [kilobytes, seconds] = report.split("\n").at(-1).split(" ");
      console.log(`| ${name} | ${millions}M | ${Math.round(kilobytes / 1024)} MB | ${(+seconds).toFixed(1)} s |`);
    }
  }
} finally {
  Deno.removeSync(folder, { recursive: true });
}
