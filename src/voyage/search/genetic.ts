// NSGA-II (Deb and others) over routes and their speeds, for the front of fuel against arrival time.

import { cumsum, leastIndex } from 'd3-array';
import type { OnProgress } from '../../base/progress.ts';
import { distanceKm } from '../../geo/distance.ts';
import { Random } from '../random.ts';
import type { GeneticOptions } from '../request.ts';
import { between, moved, offsetKm } from '../world/lines.ts';
import { arrivalOf, fuelOf, type Passage, sail, subdivided } from './passage.ts';
import { type Mark, markAt, type Sailor } from './sailor.ts';

const LEGS = 16;
const TRIES_PER_CHILD = 4;

interface Member {
  readonly passage: Passage;
  readonly fuelKg: number;
  readonly arriveAt: number;
  /** How long after the latest arrival. */
  readonly lateness: number;
  rank: number;
  room: number;
}

function dominates(a: Member, b: Member): boolean {
  if (a.lateness !== b.lateness) return a.lateness < b.lateness;
  return a.fuelKg <= b.fuelKg && a.arriveAt <= b.arriveAt && (a.fuelKg < b.fuelKg || a.arriveAt < b.arriveAt);
}

/** The best `count` by front, and within a front those with most room round them. */
function survivors(members: readonly Member[], count: number): Member[] {
  let rest = [
    ...new Map(
      members.map((member) => [`${member.fuelKg.toPrecision(7)} ${Math.round(member.arriveAt)}`, member]),
    ).values(),
  ];
  const kept: Member[] = [];
  for (let rank = 0; rest.length > 0 && kept.length < count; rank++) {
    const pool = rest;
    const front = pool
      .filter((member) => !pool.some((other) => dominates(other, member)))
      .sort((a, b) => a.arriveAt - b.arriveAt);
    const [first, last] = [front[0], front[front.length - 1]];
    front.forEach((member, i) => {
      const [before, after] = [front[i - 1], front[i + 1]];
      member.rank = rank;
      member.room =
        before && after
          ? (after.arriveAt - before.arriveAt) / (last.arriveAt - first.arriveAt) +
            (before.fuelKg - after.fuelKg) / (first.fuelKg - last.fuelKg)
          : Infinity;
    });
    kept.push(...front.toSorted((a, b) => b.room - a.room || 0).slice(0, count - kept.length));
    rest = pool.filter((member) => !front.includes(member));
  }
  return kept;
}

class Breeder {
  private readonly random: Random;
  private readonly speeds: readonly number[];

  constructor(random: Random, speeds: readonly number[]) {
    this.random = random;
    this.speeds = speeds;
  }

  /** One parent up to a mark, and the other from near there; or that one's speeds on the first one's way. */
  cross(a: readonly Mark[], b: readonly Mark[]): readonly Mark[] {
    const [stagesA, stagesB] = [a, b].map((marks) => cumsum(marks, (mark) => +mark.isFixed));
    const nearest = (i: number): number =>
      leastIndex(b.keys(), (k) => (stagesB[k] === stagesA[i] ? distanceKm(a[i], b[k]) : Infinity)) ?? 0;
    const cut = this.random.below(a.length - 1);
    if (this.random.next() < 0.3)
      return a.map((mark, i) => (i < cut ? mark : { ...mark, speedMps: b[nearest(i)].speedMps }));
    const spliced = [...a.slice(0, cut + 1), ...b.slice(nearest(cut) + 1)];
    return this.random.next() < 0.3 ? this.cross(spliced, a) : spliced;
  }

  /** Changes a run of marks: shifts it sideways, straightens it, or gives it another speed. */
  mutate(marks: readonly Mark[]): readonly Mark[] {
    const { random, speeds } = this;
    const first = random.below(marks.length - 1);
    const last = first + 1 + random.below(marks.length - 1 - first);
    const choice = random.next();
    if (speeds.length > 1 && choice < 0.4) {
      const [by, all] = [random.next() < 0.5 ? -1 : 1, random.next() < 0.3];
      return marks.map((mark, i) =>
        all || (i >= first && i < last)
          ? { ...mark, speedMps: speeds[speeds.indexOf(mark.speedMps) + by] ?? mark.speedMps }
          : mark,
      );
    }
    const [east, north] = offsetKm(marks[first], marks[last]);
    const [size, pull] = [0.15 * random.normal() * random.next(), random.next()];
    return marks.map((mark, i) => {
      if (i <= first || i >= last || mark.isFixed) return mark;
      const share = (i - first) / (last - first);
      const bulge = size * Math.sin(Math.PI * share);
      const point =
        choice < 0.75
          ? moved(mark, north * bulge, -east * bulge)
          : between(mark, between(marks[first], marks[last], share), pull);
      return markAt(point, mark.speedMps, mark.notBefore);
    });
  }
}

export interface Evolution {
  /** Earliest arrival first. */
  readonly front: Passage[];
  /** The population of each generation, from the first. */
  readonly generations: Passage[][];
}

/** `seeds` are routes that can be sailed. They are never lost unless something beats them. */
export function evolve(
  sailor: Sailor,
  seeds: readonly Passage[],
  deadline: number,
  options: GeneticOptions,
  onProgress?: OnProgress,
): Evolution {
  const { seed = 1, population: size = 32, generations: count = 40, offspring = size } = options;
  const { waters, vessel, scaleKm } = sailor.crew;
  const random = new Random(seed);
  const breeder = new Breeder(random, vessel.speedsMps);
  const departAt = seeds[0].times[0];
  const memberOf = (passage: Passage): Member => {
    const arriveAt = arrivalOf(passage);
    return { passage, fuelKg: fuelOf(passage), arriveAt, lateness: Math.max(0, arriveAt - deadline), rank: 0, room: 0 };
  };
  const tested = new WeakMap<Mark, Mark>();
  const born = (marks: readonly Mark[]): Member[] => {
    for (let i = 1; i < marks.length; i++) {
      if (tested.get(marks[i - 1]) !== marks[i] && waters.refusal(marks[i - 1], marks[i])) return [];
      tested.set(marks[i - 1], marks[i]);
    }
    const passage = sail(sailor, marks, departAt);
    return passage.cause ? [] : [memberOf(passage)];
  };
  const brood = (wanted: number, make: () => readonly Mark[]): Member[] => {
    const children: Member[] = [];
    for (let tries = 0; children.length < wanted && tries < wanted * TRIES_PER_CHILD; tries++)
      children.push(...born(make()));
    return children;
  };

  const shapes = seeds.map(({ marks }) => subdivided(marks, scaleKm / LEGS));
  const steady = shapes.flatMap((marks) =>
    vessel.speedsMps.flatMap((speedMps) => born(marks.map((mark) => ({ ...mark, speedMps })))),
  );
  const varied = brood(size, () => breeder.mutate(breeder.mutate(shapes[random.below(shapes.length)])));
  let population = survivors([...seeds.map(memberOf), ...steady, ...varied], size);
  const generations = [population.map((member) => member.passage)];
  const parent = (): readonly Mark[] => {
    const [a, b] = [population[random.below(population.length)], population[random.below(population.length)]];
    return (a.rank < b.rank || (a.rank === b.rank && a.room >= b.room) ? a : b).passage.marks;
  };
  for (let generation = 1; generation <= count; generation++) {
    onProgress?.(generation / (count + 1), 'Breeding routes');
    const children = brood(offspring, () =>
      breeder.mutate(random.next() < 0.6 ? breeder.cross(parent(), parent()) : parent()),
    );
    population = survivors([...population, ...children], size);
    generations.push(population.map((member) => member.passage));
  }
  const front = population.filter((member) => member.rank === 0).sort((a, b) => a.arriveAt - b.arriveAt);
  return { front: front.map((member) => member.passage), generations };
}
