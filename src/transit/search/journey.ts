import type { Journey, Query, Ride } from './query.ts';
import type { Pattern } from './timeline.ts';

/** Tells what a search found forwards in time, whichever way its timeline runs. `reached` is on that timeline's clock. */
export function journeyOf({ time, timeline }: Query, reached: number, rides: Ride[], paths: number[][]): Journey {
  if (!timeline.backward) return { departure: time, arrival: reached, rides, paths };
  const unmirror = (ride: Ride): Ride => {
    const { nodes, tripCount } = timeline.patterns.find((pattern) => pattern.id === ride.pattern) as Pattern;
    return {
      pattern: ride.pattern,
      trip: ride.trip < 0 ? -1 : tripCount - 1 - ride.trip,
      board: nodes.length - 1 - ride.alight,
      alight: nodes.length - 1 - ride.board,
      departure: -ride.arrival,
      arrival: -ride.departure,
    };
  };
  const forwards = paths.map((path) => path.reverse()).reverse();
  return { departure: -reached, arrival: -time, rides: rides.map(unmirror).reverse(), paths: forwards };
}
