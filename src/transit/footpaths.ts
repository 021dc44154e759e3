import { getOrMake } from '../base/collections.ts';
import { distanceKm } from '../geo/distance.ts';
import type { Catalog } from './catalog.ts';
import { type StopRecord, TRANSFER, type TransferRecord } from './model.ts';
import { type RuledWalk, type WalkList, Walks } from './search/walks.ts';

/** A stop as seen from one line or trip that a transfer rule singles out there, or from all the others. */
interface Node {
  readonly stop: number;
  readonly lineId: string | null;
  readonly tripId: string | null;
}

/** Rules by one stop and then the other, the most specific first. */
type RuleIndex = Map<number, Map<number, TransferRecord[]>>;

function matches(node: Node, lineId: string | null, tripId: string | null): boolean {
  return tripId !== null ? node.tripId === tripId : lineId === null || node.lineId === lineId;
}

function secondsOf(rule: TransferRecord): number | null {
  return rule.type === TRANSFER.FORBIDDEN ? Infinity : rule.seconds;
}

/**
 * The nodes of the search and the walks between them. The first nodes are the catalog's platforms. A line or trip that
 * a transfer rule names gets a node of its own at that stop, which turns the rule into a plain walk.
 */
export class Footpaths {
  private readonly catalog: Catalog;
  private readonly nodes: Node[];
  private readonly numbers: Map<string, number>;
  /** By stop, its further nodes under "line:id" or "trip:id". */
  private readonly extras = new Map<number, Map<string, number>>();
  private readonly singledTrips = new Set<string>();
  private readonly rulesOut: RuleIndex = new Map();
  private readonly rulesIn: RuleIndex = new Map();

  constructor(catalog: Catalog) {
    this.catalog = catalog;
    this.nodes = catalog.platforms().map((_, stop) => ({ stop, lineId: null, tripId: null }));
    this.numbers = new Map(catalog.platforms().map((stop, number) => [stop.localId, number]));
    const rules = [...catalog.data.transfers.values()].filter((rule) => rule.type <= TRANSFER.FORBIDDEN);
    rules.sort((a, b) => this.specificity(b) - this.specificity(a) || (a.localId < b.localId ? -1 : 1));
    for (const rule of rules) this.addRule(rule);
  }

  get nodeCount(): number {
    return this.nodes.length;
  }

  /** Takes a node of any layer of a search through via stops. */
  stopOf(node: number): StopRecord {
    return this.catalog.platforms()[this.nodes[node % this.nodes.length].stop];
  }

  /** The node of a stop for a vehicle, or with no line and trip, for someone on foot. */
  nodeAt(stopId: string, lineId: string | null = null, tripId: string | null = null): number {
    const stop = this.numbers.get(stopId) as number;
    const extras = this.extras.get(stop);
    if (!extras) return stop;
    return (tripId && extras.get(`trip:${tripId}`)) || (lineId && extras.get(`line:${lineId}`)) || stop;
  }

  /** Every node of the stop whose plain node is given. */
  nodesOf(stop: number): number[] {
    return [stop, ...(this.extras.get(stop)?.values() ?? [])];
  }

  singlesOut(tripId: string): boolean {
    return this.singledTrips.has(tripId);
  }

  /** The walks out of each node and into each, for any `maxWalkKm` up to `radiusKm`. */
  walks(radiusKm: number): { out: Walks; in: Walks } {
    const out = new Walks(this.nodeCount, (node) => this.list(node, radiusKm, false));
    if (this.rulesOut.size === 0) return { out, in: out };
    return { out, in: new Walks(this.nodeCount, (node) => this.list(node, radiusKm, true)) };
  }

  /** The order of the GTFS reference: trips before lines before neither. Then platforms come before stations. */
  private specificity(rule: TransferRecord): number {
    const side = (stopId: string | null, lineId: string | null, tripId: string | null): number =>
      (tripId ? 9 : lineId ? 3 : 0) + Number(this.numbers.has(stopId ?? ''));
    return side(rule.fromStopId, rule.fromLineId, rule.fromTripId) + side(rule.toStopId, rule.toLineId, rule.toTripId);
  }

  private addRule(rule: TransferRecord): void {
    const add = (index: RuleIndex, a: number, b: number): number =>
      getOrMake(
        getOrMake(index, a, () => new Map()),
        b,
        () => [],
      ).push(rule);
    const targets = this.addSide(rule.toStopId, rule.toLineId, rule.toTripId);
    for (const from of this.addSide(rule.fromStopId, rule.fromLineId, rule.fromTripId)) {
      for (const to of targets) {
        add(this.rulesOut, from, to);
        add(this.rulesIn, to, from);
      }
    }
  }

  /** The stops that one side of a rule names, each given a node for the line or trip. */
  private addSide(stopId: string | null, lineId: string | null, tripId: string | null): number[] {
    const { catalog, nodes } = this;
    const named = catalog.data.stops.get(stopId ?? '');
    const stops = (named ? catalog.platformsOf(named) : []).map(
      (platform) => this.numbers.get(platform.localId) as number,
    );
    if (lineId === null && tripId === null) return stops;
    if (tripId !== null) this.singledTrips.add(tripId);
    const line = tripId === null ? lineId : (catalog.branchOfTrip(tripId)?.lineId ?? null);
    for (const stop of stops) {
      const extras = getOrMake(this.extras, stop, () => new Map());
      getOrMake(
        extras,
        tripId === null ? `line:${lineId}` : `trip:${tripId}`,
        () => nodes.push({ stop, lineId: line, tripId }) - 1,
      );
    }
    return stops;
  }

  private list(node: number, radiusKm: number, inward: boolean): WalkList {
    const here = this.nodes[node];
    const platforms = this.catalog.platforms();
    const near = this.catalog.platformIndex().within(platforms[here.stop], radiusKm);
    const partners = (inward ? this.rulesIn : this.rulesOut).get(here.stop);
    const ruledTo = new Set([node]);
    const ruled: RuledWalk[] = [];
    let changeSeconds = 0;
    for (const stop of new Set([here.stop, ...(partners?.keys() ?? [])])) {
      for (const other of this.nodesOf(stop)) {
        const [from, to] = inward ? [this.nodes[other], here] : [here, this.nodes[other]];
        const rule = partners
          ?.get(stop)
          ?.find((r) => matches(from, r.fromLineId, r.fromTripId) && matches(to, r.toLineId, r.toTripId));
        const seconds = rule ? secondsOf(rule) : null;
        if (other === node) changeSeconds = seconds ?? 0;
        else if (rule || stop === here.stop) {
          ruledTo.add(other);
          ruled.push({ to: other, km: distanceKm(platforms[here.stop], platforms[stop]), seconds });
        }
      }
    }
    const all =
      this.extras.size === 0
        ? near
        : near.flatMap(({ index, km }) => this.nodesOf(index).map((other) => ({ index: other, km })));
    return { near: all.filter(({ index }) => !ruledTo.has(index)), ruled, changeSeconds };
  }
}
