/**
 * The quick way out of Polars. `toTypedArray()` hands a column over value by value, while writing it as Arrow copies
 * its bytes at once, and a typed array can view those.
 */
import { type Series, typeOf } from "./polars.ts";

/** Below this many values, writing costs more than it saves. */
const WRITE_FROM = 4096;

/** Arrow pads a buffer to a multiple of this, and ends a stream with eight bytes. */
const PADDING = 64;
const END_OF_STREAM = 8;

interface ArrayType {
  new (buffer: ArrayBufferLike, offset: number, length: number): ArrayLike<unknown>;
  BYTES_PER_ELEMENT: number;
}

const ARRAY_TYPES: Record<string, ArrayType> = {
  Int8: Int8Array,
  Int16: Int16Array,
  Int32: Int32Array,
  Int64: BigInt64Array,
  UInt16: Uint16Array,
  UInt32: Uint32Array,
  UInt64: BigUint64Array,
  Float32: Float32Array,
  Float64: Float64Array,
};

/** A numeric column that has no null. */
export function typedValues(series: Series): ArrayLike<unknown> {
  const Type = ARRAY_TYPES[typeOf(series)];
  return (Type && series.length >= WRITE_FROM ? viewStream(series, Type) : undefined) ?? series.toTypedArray();
}

/** Nothing, unless the stream is a schema and one batch whose body is just the values. */
function viewStream(series: Series, Type: ArrayType): ArrayLike<unknown> | undefined {
  const column = series.chunkLengths().length > 1 ? series.rechunk() : series;
  const bytes = column.alias("values").toFrame().writeIPCStream();
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  // A message starts with a marker and the length of its header.
  const skipHeader = (at: number): number => at + 8 + view.getInt32(at + 4, true);
  const body = skipHeader(skipHeader(0));
  const padding = bytes.length - END_OF_STREAM - body - series.length * Type.BYTES_PER_ELEMENT;
  const offset = bytes.byteOffset + body;
  const isJustValues = padding >= 0 && padding < PADDING && offset % Type.BYTES_PER_ELEMENT === 0;
  return isJustValues ? new Type(bytes.buffer, offset, series.length) : undefined;
}
