// A GTFS-Realtime feed, from bytes or JSON to plain data.
import bindings from 'gtfs-realtime-bindings';
import { badInput, messageOf } from '../../base/errors.ts';
import { isObject, parseJson } from '../../formats/json.ts';
import { decodeText } from '../../formats/text.ts';

const { FeedMessage } = bindings.transit_realtime;

// The message as plain data, with enums by name. Only the fields that are used are listed.
export interface Descriptor {
  tripId?: string;
  routeId?: string;
  directionId?: number;
  startTime?: string;
  startDate?: string;
  scheduleRelationship?: string | number;
}
export interface Event {
  time?: number;
  delay?: number;
}
export interface Translated {
  translation?: { text?: string; language?: string }[];
}
export interface UpdateMessage {
  trip?: Descriptor;
  delay?: number;
  stopTimeUpdate?: {
    stopSequence?: number;
    stopId?: string;
    arrival?: Event;
    departure?: Event;
    scheduleRelationship?: string;
  }[];
}
export interface AlertMessage {
  activePeriod?: { start?: number; end?: number }[];
  informedEntity?: {
    agencyId?: string;
    routeId?: string;
    routeType?: number;
    directionId?: number;
    trip?: Descriptor;
    stopId?: string;
  }[];
  cause?: string;
  effect?: string;
  severityLevel?: string;
  url?: Translated;
  headerText?: Translated;
  descriptionText?: Translated;
}
interface Message {
  header?: { incrementality?: string; timestamp?: number };
  entity?: { id?: string; isDeleted?: boolean; tripUpdate?: UpdateMessage; alert?: AlertMessage }[];
}

function camelCased(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(camelCased);
  if (value === 'DELETED') return 'CANCELED';
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, inner]) => [
      key.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase()),
      camelCased(inner),
    ]),
  );
}

/** Protocol buffers, or their JSON form, as bytes or already parsed. */
export function decodeMessage(input: unknown): Message {
  // A binary feed starts with the tag of its header, which is also a line feed, and then a length that may be "{".
  const isJson =
    input instanceof Uint8Array &&
    /^[\s\xef\xbb\xbf]*\{\s*"/.test(Buffer.from(input.subarray(0, 64)).toString('latin1'));
  const source = isJson ? parseJson(decodeText(input).text) : input;
  try {
    const feed =
      source instanceof Uint8Array ? FeedMessage.decode(source) : FeedMessage.fromObject(camelCased(source) as object);
    if (!feed.header) throw new Error('it has no header');
    return FeedMessage.toObject(feed, { enums: String, longs: Number });
  } catch (error) {
    throw badInput(`This is not a GTFS-Realtime feed: ${messageOf(error)}.`);
  }
}
